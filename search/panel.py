"""The facets of a search as a reader or a client sees them: values with names, counts and links."""

from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from graph.access.localized import LocalizedCatalogue, Ref
from graph.rdf.terms import Text
from search import facets, traits
from search.facets import Facet
from search.searcher import Searcher
from search.selection import Choice, Selection

SHOWN = 8
MAX_SHOWN = 100
MAX_INDENT = 3


@dataclass(frozen=True)
class Value:
    id: str
    ref: Ref
    count: int
    chosen: bool = False
    # How many of the values shown are above it in a hierarchy.
    depth: int = 0


@dataclass(frozen=True)
class Group:
    facet: Facet
    values: list[Value]
    has_more: bool

    @property
    def has_choice(self) -> bool:
        return any(value.chosen for value in self.values)


def groups(searcher: Searcher, selection: Selection, size: int = SHOWN, expanded: str = "") -> list[Group]:
    sizes = {facet: MAX_SHOWN if facet.name == expanded else size for facet in selection.facets}
    counts = searcher.facet_counts(selection, {facet: each + 1 for facet, each in sizes.items()})
    refs = _refs(
        searcher.localized, [id for facet, found in counts.items() if facet.routes for id, _ in found]
    )
    chosen = {(choice.facet, choice.value) for choice in selection.choices if not choice.excluded}
    made = []
    for facet, found in counts.items():
        shown = found[: sizes[facet]]
        if facet is facets.LENGTH:
            shown = sorted(found, key=lambda pair: facets.LENGTHS[pair[0]])
        elif not facet.routes:
            shown = sorted(found, key=lambda pair: -int(pair[0]))
        values = [
            Value(id, ref, count, (facet, id) in chosen)
            for id, count in shown
            if (ref := refs.get(id) if facet.routes else _range_name(facet, id))
        ]
        made.append(
            Group(
                facet,
                _nested(searcher.localized, values) if facet.routes else values,
                len(found) > len(shown),
            )
        )
    return made


def choosing(selection: Selection, facet: Facet, value: Value) -> Selection:
    """The selection after a click on the value."""
    if facet.field == facets.DECADE.field:
        first = int(value.id)
        least = first if selection.year_from is None else max(first, selection.year_from)
        most = first + 9 if selection.year_to is None else min(first + 9, selection.year_to)
        return replace(selection, year_from=least, year_to=most)
    choice = Choice(facet, value.id)
    return (
        selection.without(choice)
        if value.chosen
        else replace(selection, choices=(*selection.choices, choice))
    )


def choice_name(localized: LocalizedCatalogue, choice: Choice) -> Ref:
    found = (
        _refs(localized, [choice.value]).get(choice.value)
        if choice.facet.routes
        else _range_name(choice.facet, choice.value)
    )
    return found or Ref(Text(choice.value))


def _range_name(facet: Facet, id: str) -> Ref | None:
    if facet is facets.HAS:
        return Ref(Text(traits.wording(id)))
    if facet is not facets.LENGTH:
        return Ref(Text(f"{id}–{int(id) + 9}")) if id.lstrip("-").isdecimal() else None
    if id not in facets.LENGTHS:
        return None
    least, _dash, most = id.partition("-")
    wording = _("%(least)s–%(most)s pages") if most else _("over %(least)s pages")
    return Ref(Text(wording % {"least": max(int(least), 1) if most else int(least) - 1, "most": most}))


def _refs(localized: LocalizedCatalogue, ids: list[str]) -> dict[str, Ref]:
    entries = localized.directory.by_ids(ids).values()
    return {ref.thing.id: ref for ref in localized.listed(entry.number for entry in entries)}


def _nested(localized: LocalizedCatalogue, values: list[Value]) -> list[Value]:
    """Each value under the nearest broader one that is shown; otherwise the commonest first."""
    numbers = {value.ref.thing.number for value in values}
    above = {number: numbers.intersection(localized.directory.above(number)) for number in numbers}
    children: dict[int | None, list[Value]] = {}
    for value in sorted(values, key=lambda value: (-value.count, value.ref.label)):
        number = value.ref.thing.number
        # In a cycle, each is above the other, and neither is nested.
        parents = [other for other in above[number] if number not in above[other]]
        children.setdefault(max(parents, key=lambda n: (len(above[n]), n), default=None), []).append(value)

    def below(parent: int | None, depth: int) -> list[Value]:
        return [
            each
            for child in children.get(parent, ())
            for each in (
                replace(child, depth=min(depth, MAX_INDENT)),
                *below(child.ref.thing.number, depth + 1),
            )
        ]

    return below(None, 0)
