"""Compares two things side by side, so that a librarian can decide whether to merge them."""

from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from editor import form_specs
from editor.forms import rows, value_labels
from editor.forms.rows import FormRow
from graph.access.localized import LocalizedCatalogue
from graph.directory.read import Entry
from graph.fields import Field, Input
from graph.kinds import Kind
from web.cards import Card, cards

MAX_VALUES = 8
MAX_VALUE_LENGTH = 200


class ComparisonRow(NamedTuple):
    """One field's heading, and its values on each side."""

    heading: StrOrPromise
    left: list[str]
    right: list[str]

    @property
    def differs(self) -> bool:
        return self.left != self.right


@dataclass(frozen=True)
class Comparison:
    """Two things, the table of their fields, and the reason for suspecting them if a queue found them."""

    one: Card
    other: Card
    rows: list[ComparisonRow]
    reason: StrOrPromise

    @property
    def must_choose_name(self) -> bool:
        """Whether the two have different names, so that a merge can keep only one."""
        return self.one.ref.label != self.other.ref.label


def _value_label(localized: LocalizedCatalogue, field: Field, row: FormRow) -> str:
    if not row.link:
        label = ""
    elif spec := value_labels.helper_spec(field):
        label = value_labels.helper_label(localized, row.link, spec)
    else:
        label = localized.ref(row.link).name
    return ", ".join(part for part in (label, row.text) if part)[:MAX_VALUE_LENGTH]


def _column(localized: LocalizedCatalogue, entry: Entry) -> list[tuple[StrOrPromise, list[str]]]:
    """Return one side of the table: the heading and values of each field, and then the linked works."""
    spec = form_specs.of_kind(entry.kind)
    column: list[tuple[StrOrPromise, list[str]]] = []
    for field, stored in rows.read(localized, entry.iri, spec).items():
        if field.input is Input.PICTURE:
            continue
        values = list(dict.fromkeys(_value_label(localized, field, row) for row in list(stored)[:MAX_VALUES]))
        if len(stored) > MAX_VALUES:
            values.append("…")
        column.append((spec.label_of(field), values))

    works = localized.directory.sources(entry.number, kind=Kind.WORK)
    titles = [ref.label for ref in localized.refs_by_number(works[:MAX_VALUES])]
    if len(works) > MAX_VALUES:
        titles.append(f"… ({len(works)})")
    column.append((_("Linked works"), titles))
    return column


def compare(localized: LocalizedCatalogue, one: int, other: int, reason: StrOrPromise = "") -> Comparison:
    """Compare two things of one kind, given by directory number. Fields that neither has are left out."""
    first, second = cards(localized, [one, other])
    columns = zip(_column(localized, first.ref.thing), _column(localized, second.ref.thing), strict=True)
    table = [
        ComparisonRow(heading, left, right) for (heading, left), (_heading, right) in columns if left or right
    ]
    return Comparison(first, second, table, reason)
