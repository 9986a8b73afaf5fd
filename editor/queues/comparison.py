"""Two things side by side."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from editor import form_specs, work_decisions
from editor.forms import rows, value_labels
from editor.forms.rows import FormRow
from graph.access.localized import LocalizedCatalogue
from graph.directory.read import Entry
from graph.fields import Field, Input
from graph.kinds import Kind
from web.cards import Card, cards

MAX_VALUES = 8
MAX_LETTERS = 200


@dataclass(frozen=True)
class Comparison:
    one: Card
    other: Card
    # A heading, and each side's values.
    rows: list[tuple[StrOrPromise, Sequence[str], Sequence[str]]]
    reason: StrOrPromise
    # Whether records decide the name, so that it does not matter which is kept.
    is_recorded: bool


def _shown(localized: LocalizedCatalogue, field: Field, row: FormRow) -> str:
    held = value_labels.held_in(field)
    label = row.link and (
        value_labels.helper_label(localized, row.link, held) if held else localized.ref(row.link).name
    )
    return ", ".join(filter(None, (label, row.text)))[:MAX_LETTERS]


def _side(localized: LocalizedCatalogue, entry: Entry) -> list[tuple[StrOrPromise, list[str]]]:
    sort = form_specs.of_kind(entry.kind)
    side: list[tuple[StrOrPromise, list[str]]] = []
    for field, stored in rows.read(localized, entry.iri, sort).items():
        values = [_shown(localized, field, row) for row in list(stored)[:MAX_VALUES]]
        if field.input is not Input.PICTURE:
            side.append(
                (sort.label_of(field), list(dict.fromkeys(values)) + ["…"] * (len(stored) > MAX_VALUES))
            )
    works = localized.directory.sources(entry.number, kind=Kind.WORK)
    titles = [ref.label for ref in localized.listed(works[:MAX_VALUES])]
    heading = _("Linked works")
    return [*side, (heading, titles + [f"… ({len(works)})"] * (len(works) > MAX_VALUES))]


def compare(localized: LocalizedCatalogue, one: int, other: int, reason: StrOrPromise = "") -> Comparison:
    first, second = cards(localized, [one, other])
    sides = zip(_side(localized, first.ref.thing), _side(localized, second.ref.thing), strict=True)
    table = [(heading, ones, others) for (heading, ones), (_same, others) in sides if ones or others]
    is_recorded = all(
        work_decisions.recorded_editions(localized, card.ref.thing.iri) for card in (first, second)
    )
    return Comparison(first, second, list(table), reason, is_recorded)
