"""Groups the stored lines of a change by thing and field, for display in the history."""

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

_FIELD_LABELS = {field.name: field.label for field in fields.ALL} | {
    "checked": gettext_lazy("Checked by a librarian"),
    "merged": gettext_lazy("Merged with"),
    "took_over": gettext_lazy("Took over from the withdrawn"),
    "left": gettext_lazy("Contributions left on it"),
    "apart": gettext_lazy("Not the same as"),
    "accepted": gettext_lazy("Accepted link"),
    "rejected": gettext_lazy("Rejected link"),
}


class ThingLink(NamedTuple):
    """A thing's label, and the URL of its page if it has one."""

    label: str
    url: str = ""


class ChangedValue(NamedTuple):
    """A value that a change added or removed: a link, a text, or both."""

    is_added: bool
    link: ThingLink
    text: str
    language: str

    @property
    def separator(self) -> str:
        """What goes between the link and the text, as in "Yellow Library, 3"."""
        return ", " if self.link.label and self.text else ""


@dataclass
class ThingDiff:
    """What a change did to one thing: each field's label, with its removed values before its added ones."""

    thing: ThingLink
    fields: list[tuple[StrOrPromise, list[ChangedValue]]]
    has_heading: bool


def link_to(localized: LocalizedCatalogue, iri: str, old_label: str) -> ThingLink:
    """Return a link to a thing's present page, labelled with the name that it had at the time."""
    if iri == v.TRUE:
        return ThingLink(_("yes"))
    if built_in := built_in_label(iri, localized.language):
        old_label = built_in.text
    entry = localized.find(digest(iri)) if iri else None
    if not entry:
        return ThingLink(old_label)
    ref = localized.ref(entry.iri)
    # A merged thing has the names of both sides, so only the old label tells which of them was meant.
    if entry.iri in localized.directory.aliases.others:
        return ThingLink(old_label, ref.url)
    # If it still has that name, its name in the reader's own language will do as well.
    names = localized.graph.texts(entry.iri, *fields.NAME.terms)
    has_same_name = any(name.text == old_label for name in names)
    return ThingLink(ref.name if has_same_name else old_label, ref.url)


def build_diff(
    localized: LocalizedCatalogue, lines: Sequence[Line], title: str | None = None
) -> list[ThingDiff]:
    """Return a diff for each thing that the lines mention.

    `title` is the name that the page shows above the diff. If it names the only thing, that gets no heading.
    """
    localized.prefetch(iri for line in lines for iri in (line.thing, line.link) if iri)
    values_by_thing: dict[tuple[str, str], dict[str, list[ChangedValue]]] = {}
    for line in lines:
        link = link_to(localized, line.link, line.link_label)
        values_by_field = values_by_thing.setdefault((line.thing, line.thing_label), {})
        values_by_field.setdefault(line.field, []).append(
            ChangedValue(line.came, link, line.text, line.language)
        )

    diffs = []
    for (iri, label), values_by_field in values_by_thing.items():
        thing = link_to(localized, iri, label)
        changed_fields = [
            (_FIELD_LABELS.get(name, name), sorted(values, key=lambda value: value.is_added))
            for name, values in values_by_field.items()
        ]
        has_heading = len(values_by_thing) > 1 or thing.label != title
        diffs.append(ThingDiff(thing, changed_fields, has_heading))
    return diffs
