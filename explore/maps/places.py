"""Which places a map shows, and how many works or people each stands for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from numpy.typing import NDArray

from explore.index import load_facts
from explore.subsets import Subset, count_by_column
from graph import fields
from graph.access.localized import LocalizedCatalogue, Ref
from graph.catalogue import Catalogue
from graph.directory.layout import Numbers
from graph.directory.read import Entry
from graph.kinds import Kind
from search import facets
from search.selection import Choice


class MapDefinition(NamedTuple):
    """One of the large maps: whether it counts works or people, and by which facet of places."""

    title: StrOrPromise
    kind: Kind
    facet: facets.Facet


# The key is the last part of the map's address. The first is the section's front page.
MAPS = {
    "stories": MapDefinition(_("Where stories are set"), Kind.WORK, facets.ALL["place"]),
    "born": MapDefinition(_("Where authors were born"), Kind.AUTHOR, facets.ALL["birthplace"]),
    "lived": MapDefinition(_("Where authors have lived"), Kind.AUTHOR, facets.ALL["lived_in"]),
}
_PLACE_FIELDS = {
    Kind.WORK: (fields.PLACES,),
    Kind.AUTHOR: (fields.BIRTHPLACE, fields.LIVED_IN, fields.STUDIED_IN, fields.DEATHPLACE),
}


@dataclass(frozen=True)
class ListedPlace:
    """A place in the list under a map, with the search that finds its works or people."""

    ref: Ref
    count: int
    url: str
    is_located: bool


@dataclass(frozen=True)
class Places:
    """The places of one map, the most important first. Some may have no coordinates."""

    numbers: Numbers
    # Zero on the small maps, which count nothing.
    counts: NDArray[np.int64]
    # Returns the address that a place's marker leads to.
    url: Callable[[Ref], str]

    def __len__(self) -> int:
        return len(self.numbers)

    def count_unlocated(self, localized: LocalizedCatalogue) -> int:
        """Return how many of the places have no coordinates."""
        return int((~is_located(localized, self.numbers)).sum())

    def describe(self, localized: LocalizedCatalogue, positions: Sequence[int]) -> list[ListedPlace]:
        """Return the places at these positions, for one page of the list under a map."""
        numbers = self.numbers[list(positions)]
        counts = self.counts[list(positions)].tolist()
        located = is_located(localized, numbers).tolist()
        return [
            ListedPlace(ref, count, self.url(ref), has_coordinates)
            for ref, count, has_coordinates in zip(
                localized.refs_by_number(numbers), counts, located, strict=True
            )
        ]


def is_located(localized: LocalizedCatalogue, numbers: Numbers) -> NDArray[np.bool_]:
    """Return, for each of the places, whether it has coordinates."""
    return np.asarray(~np.isnan(load_facts(localized.catalogue)["latitude"][numbers]))


def filled_maps(catalogue: Catalogue) -> list[str]:
    """Return the keys of the large maps that have a marker when nothing is filtered out."""
    directory = catalogue.directory
    located = np.flatnonzero(~np.isnan(load_facts(catalogue)["latitude"])).astype(np.int32)
    shown = directory.with_narrower(located)
    return [
        key
        for key, each in MAPS.items()
        if len(directory.books(directory.sources(shown, *_fields_of(each.facet), kind=each.kind)))
    ]


def _fields_of(facet: facets.Facet) -> list[fields.Field]:
    return [field for field, own_facet in facets.BY_FIELD.items() if own_facet == facet]


def _with_located_parents(localized: LocalizedCatalogue, numbers: Numbers) -> Numbers:
    """Add, for each place with no coordinates, the nearest larger place that has them."""
    parents = localized.directory.parents
    seen = level = numbers
    while len(unlocated := level[~is_located(localized, level)]):
        above = [parent for number in unlocated.tolist() for parent in parents.get(number, ())]
        level = np.setdiff1d(np.array(above, np.int32), seen)
        seen = np.concatenate([seen, level])
    return np.union1d(numbers, seen[is_located(localized, seen)])


def places_of_subset(subset: Subset, facet: facets.Facet) -> Places:
    """Return the places that the subset links to directly, those with the largest counts first.

    As in search, the count of a place includes the places within it.
    """
    localized, values = subset.localized, subset.population.values(facet)
    direct = values.numbers[count_by_column(values.direct, subset.mask) > 0]
    is_shown = np.isin(values.numbers, _with_located_parents(localized, direct)) & subset.linkable(facet)
    numbers = values.numbers[is_shown]
    counts = count_by_column(values.with_broader, subset.mask)[is_shown]
    order = np.lexsort((localized.directory.things[f"rank_{localized.language}"][numbers], -counts))
    return Places(numbers[order], counts[order], lambda ref: subset.url(Choice(facet, ref.thing.id)))


def places_of_entry(localized: LocalizedCatalogue, entry: Entry) -> Places:
    """Return the places of a small map: a place itself, or those of a work or a person.

    All of them have coordinates.
    """
    directory, numbers = localized.directory, np.array([], np.int32)
    if entry.kind is Kind.PLACE:
        numbers = np.array([entry.number], np.int32)
    elif entry.kind in _PLACE_FIELDS:
        numbers = directory.targets(entry.number, *_PLACE_FIELDS[entry.kind])
    numbers = np.unique(numbers)
    if not is_located(localized, numbers).all():
        numbers = _with_located_parents(localized, numbers)
        numbers = numbers[is_located(localized, numbers)]
    # The most exact first: a town says more than its country.
    numbers = numbers[np.argsort(directory.things["works"][numbers], kind="stable")]
    return Places(numbers, np.zeros(len(numbers), np.int64), lambda ref: ref.url)
