"""The lines of a change, as a reader of the history sees them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from editor.overrides.history import Line
from graph import fields
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue
from graph.rdf.terms import digest
from graph.text.labels import built_in_label

_LABELS = {field.name: field.label for field in fields.ALL} | {
    "checked": gettext_lazy("Checked by a librarian"),
    "merged": gettext_lazy("Merged with"),
    "apart": gettext_lazy("Not the same as"),
    "accepted": gettext_lazy("Accepted link"),
    "rejected": gettext_lazy("Rejected link"),
}


class Named(NamedTuple):
    label: str
    url: str = ""


class Value(NamedTuple):
    came: bool
    link: Named
    text: str
    language: str


@dataclass
class ThingDiff:
    thing: Named
    fields: list[tuple[StrOrPromise, list[Value]]]


def named(localized: LocalizedCatalogue, iri: str, then: str) -> Named:
    """What a thing was called at the time, and where it is now."""
    if iri == v.TRUE:
        return Named(_("yes"))
    if built_in := built_in_label(iri, localized.language):
        then = built_in.text
    if not (entry := localized.find(digest(iri)) if iri else None):
        return Named(then)
    ref = localized.ref(entry.iri)
    # If it still has that name, the reader's own language will do as well.
    is_still = any(name.text == then for name in localized.graph.texts(entry.iri, *fields.NAME.terms))
    return Named(ref.name if is_still else then, ref.url)


def diff(localized: LocalizedCatalogue, lines: Sequence[Line]) -> list[ThingDiff]:
    localized.prefetch(iri for line in lines for iri in (line.thing, line.link) if iri)
    things: dict[tuple[str, str], dict[str, list[Value]]] = {}
    for line in lines:
        value = Value(line.came, named(localized, line.link, line.link_label), line.text, line.language)
        things.setdefault((line.thing, line.thing_label), {}).setdefault(line.field, []).append(value)
    return [
        ThingDiff(
            named(localized, *thing),
            [
                (_LABELS.get(name, name), sorted(values, key=lambda each: each.came))
                for name, values in found.items()
            ],
        )
        for thing, found in things.items()
    ]
