"""The facets of a search as the page and the API give them: values with their names and counts."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from graph.access.localized import LocalizedCatalogue, Ref
from graph.rdf.terms import Text
from search import facets, traits
from search.answer import Answer
from search.facet_counts import facet_counts
from search.facets import Facet
from search.offered import Offered
from search.selection import Choice

SHOWN = 8
MAX_SHOWN = 100
MAX_INDENT = 3


@dataclass(frozen=True)
class Value:
    """One value of a facet, with the number of results that have it. `id` is how a URL spells it."""

    id: str
    ref: Ref
    count: int
    chosen: bool = False
    # How many of the values shown are above it in a hierarchy.
    depth: int = 0


@dataclass(frozen=True)
class Group:
    """A facet with the values to show. `has_more` says that it has others too."""

    facet: Facet
    values: list[Value]
    has_more: bool

    @property
    def has_choice(self) -> bool:
        """Whether the reader has chosen one of the values shown."""
        return any(value.chosen for value in self.values)


def groups(answer: Answer, size: int = SHOWN, expanded: str = "") -> list[Group]:
    """Return each facet with its `size` commonest values, or with up to MAX_SHOWN if it is `expanded`."""
    localized, selection = answer.localized, answer.selection
    offered = localized.catalogue.cached(Offered)
    sizes = {facet: MAX_SHOWN if facet.name == expanded else size for facet in selection.facets}
    # One more than is shown tells whether there are more.
    limits = {facet: limit + 1 + offered.margin(facet) for facet, limit in sizes.items()}
    counts = facet_counts(answer, limits)
    chosen = {(choice.facet, choice.value) for choice in selection.choices if not choice.excluded}
    for facet, found in counts.items():
        if facet.routes:
            upper_levels = offered.upper_levels(facet)
            helpful = [(id, count) for id, count in found if id not in upper_levels or (facet, id) in chosen]
            counts[facet] = helpful[: sizes[facet] + 1 + offered.keyword_margin(facet)]
    thing_ids = [id for facet, found in counts.items() if facet.routes for id, _count in found]
    refs = _refs_by_id(localized, thing_ids)
    result = []
    for facet, found in counts.items():
        values = []
        for id, count in _in_order(facet, found):
            ref = refs.get(id) if facet.routes else _plain_name(facet, id)
            if ref:
                values.append(Value(id, ref, count, chosen=(facet, id) in chosen))
        shown = values
        if facet.routes:
            noise = offered.noise(facet, [value.ref for value in values])
            values = [value for value in values if value.chosen or value.id not in noise]
            shown = _nested(localized, values[: sizes[facet]])
        result.append(Group(facet, shown, has_more=len(values) > len(shown)))
    return result


def choice_name(localized: LocalizedCatalogue, choice: Choice) -> Ref:
    """Return the name of a chosen value. One that is unknown is named as the URL spells it."""
    if choice.facet.routes:
        name = _refs_by_id(localized, [choice.value]).get(choice.value)
    else:
        name = _plain_name(choice.facet, choice.value)
    return name or Ref(Text(choice.value))


def _in_order(facet: Facet, counts: list[tuple[str, int]]) -> list[tuple[str, int]]:
    """Put things from the commonest, lengths from the shortest, and decades from the latest."""
    if facet.routes:
        return counts
    if facet is facets.LENGTH:
        return sorted(counts, key=lambda pair: facets.LENGTHS[pair[0]])
    return sorted(counts, key=lambda pair: -int(pair[0]))


def _plain_name(facet: Facet, id: str) -> Ref | None:
    """Name a value that is not a thing in the catalogue: a trait, a length or a decade."""
    if facet is facets.HAS:
        return Ref(Text(traits.wording(id)))
    if facet is facets.LENGTH:
        return Ref(Text(_length_name(id))) if id in facets.LENGTHS else None
    return Ref(Text(f"{id}–{int(id) + 9}")) if id.lstrip("-").isdecimal() else None


def _length_name(id: str) -> str:
    low, _dash, high = id.partition("-")
    if high:
        return _("%(least)s–%(most)s pages") % {"least": max(int(low), 1), "most": high}
    return _("over %(least)s pages") % {"least": int(low) - 1}


def _refs_by_id(localized: LocalizedCatalogue, ids: list[str]) -> dict[str, Ref]:
    entries = localized.directory.by_ids(ids).values()
    return {ref.thing.id: ref for ref in localized.refs_by_number(entry.number for entry in entries)}


def _nested(localized: LocalizedCatalogue, values: list[Value]) -> list[Value]:
    """Put each value under the nearest broader one that is shown. Siblings come commonest first."""
    numbers = {value.ref.thing.number for value in values}
    above = {number: numbers.intersection(localized.directory.above(number)) for number in numbers}
    children: dict[int | None, list[Value]] = defaultdict(list)
    for value in sorted(values, key=lambda value: (-value.count, value.ref.label)):
        number = value.ref.thing.number
        # In a cycle, each is above the other, and neither is nested.
        ancestors = [other for other in above[number] if number not in above[other]]
        nearest = max(ancestors, key=lambda other: (len(above[other]), other), default=None)
        children[nearest].append(value)

    def descendants(parent: int | None, depth: int) -> Iterator[Value]:
        for child in children[parent]:
            yield replace(child, depth=min(depth, MAX_INDENT))
            yield from descendants(child.ref.thing.number, depth + 1)

    return list(descendants(None, 0))
