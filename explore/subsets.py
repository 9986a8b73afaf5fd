"""A search's hits as an array, and the searches that parts of them stand for.

Facets are followed by the routes that the search index is built by, so a count here is the count there.
"""

from dataclasses import dataclass, replace
from functools import cached_property, reduce
from operator import add
from typing import Any

import numpy as np
from django.urls import reverse
from numpy.typing import NDArray
from scipy import sparse

from explore.index import facts
from graph import fields
from graph.catalogue import Catalogue
from graph.directory.hierarchy import Matrix
from graph.directory.layout import Numbers
from graph.directory.routes import Hop, Route, reach, step
from graph.kinds import Kind
from search import facets, traits
from search.facets import Facet
from search.language.query import parse
from search.searcher import Searcher
from search.selection import KINDS, MAX_CHOICES, Choice, Selection

Mask = NDArray[np.bool_]

MAX_REMEMBERED = 32
# A link adds up to this many choices, and must stay within what the search page reads.
MAX_ADDED = 4


@dataclass(frozen=True)
class Values:
    """A facet's values for all things of a kind."""

    # The number of the value in each column.
    numbers: Numbers
    # Row i marks the values that the i:th thing is found under, broader ones included.
    found: Matrix
    # The same for the values that it names itself.
    named: Matrix


class Population:
    """All works, or all people, of one snapshot."""

    def __init__(self, catalogue: Catalogue, kind: Kind) -> None:
        self.kind = kind
        self.directory = directory = catalogue.directory
        everyone = directory.all(kind)
        self.numbers = everyone[directory.stands_for[everyone] == everyone]
        self.years = directory.things["year"][self.numbers].astype(np.int32)
        self.facts = facts(catalogue)[self.numbers]
        self.hits: dict[object, Mask] = {}
        self._values: dict[Facet, Values] = {}

    def values(self, facet: Facet) -> Values:
        if facet not in self._values:
            directory = self.directory
            plain = (replace(route, upwards=False) for route in facet.routes)
            direct = reduce(add, (reach(directory, self.numbers, route) for route in plain))
            used = np.flatnonzero(np.bincount(direct.indices)).astype(np.int32)
            direct, above = direct[:, used], directory.ancestors[used]
            reached = np.unique(above.indices)
            numbers = reached[(directory.stands_for[reached] == reached) & (directory.kinds[reached] > 0)]
            same = sparse.csr_array(
                (np.ones(len(used), bool), (np.arange(len(used)), directory.stands_for[used])), above.shape
            )
            self._values[facet] = Values(numbers, direct @ above[:, numbers], direct @ same[:, numbers])
        return self._values[facet]

    def with_ids(self, ids: list[str]) -> Mask:
        ordered, places = self._by_id
        wanted = np.array(ids, ordered.dtype)
        at = np.searchsorted(ordered, wanted).clip(max=len(ordered) - 1)
        mask = np.zeros(len(ordered), bool)
        if len(ordered):
            mask[places[at[ordered[at] == wanted]]] = True
        return mask

    def having(self, value: str) -> Mask:
        """Those that `has=value` finds."""
        year = self.facts["translation_year"]
        if (decade := traits.decade_in(value)) is not None:
            return np.asarray((year != 0) & (year // 10 * 10 == decade))
        columns = {
            traits.YEAR: self.years,
            traits.TRANSLATION: self.facts["is_translated"],
            traits.TRANSLATION_YEAR: year,
            traits.ORIGINAL_PAGES: self.facts["original_pages"],
            traits.TRANSLATED_PAGES: self.facts["translated_pages"],
        }
        if value in columns:
            return np.asarray(columns[value] != 0)
        for facet in facets.BY_KIND[self.kind]:
            if facet.routes and traits.of_facet(facet) == value:
                return np.asarray(np.diff(self.values(facet).found.indptr) > 0)
        return np.zeros(len(self.numbers), bool)

    def choosing(self, facet: Facet, value: str) -> Mask:
        if facet is facets.HAS:
            return self.having(value)
        if facet is facets.LENGTH:
            pages = self.facts["pages"]
            lengths = np.array(list(facets.LENGTHS)) == value
            return np.asarray((pages > 0) & lengths[np.searchsorted(list(facets.LENGTHS.values()), pages)])
        directory = self.directory
        mask = np.zeros(len(directory.kinds), bool)
        entry = directory.by_id(value)
        if not entry:
            return np.asarray(mask[self.numbers])
        for route in facet.routes:
            ends = directory.with_narrower(entry.number)
            for hop in reversed(route.hops):
                ends = step(directory, ends, hop, reverse=True)[1]
            mask[ends] = True
        return np.asarray(mask[self.numbers])

    @cached_property
    def authors(self) -> Matrix:
        return reach(self.directory, self.numbers, Route((Hop((fields.AUTHORS,)),)))

    @cached_property
    def _by_id(self) -> tuple[NDArray[np.bytes_], NDArray[np.intp]]:
        places = np.argsort(self.facts["id"])
        return self.facts["id"][places], places


def _populations(catalogue: Catalogue) -> dict[Kind, Population]:
    return {}


class Subset:
    """The works, or the people, that a selection finds."""

    def __init__(self, searcher: Searcher, selection: Selection) -> None:
        self.searcher, self.localized = searcher, searcher.localized
        choices = selection.choices[: MAX_CHOICES - MAX_ADDED]
        self.selection = replace(selection, choices=choices, sort="relevance")
        (kind,), kept = KINDS[selection.kind], self.localized.catalogue.keep(_populations)
        if kind not in kept:
            kept[kind] = Population(self.localized.catalogue, kind)
        self.all = kept[kind]
        self.mask = self._matching_text() & self._matching_choices()
        self.count = int(self.mask.sum())
        self._search = reverse("search")

    def _matching_text(self) -> Mask:
        if not self.selection.text:
            return np.ones(len(self.all.numbers), bool)
        expression = self.searcher.ranker.expression(parse(self.selection.text), self.selection.widened())
        if (mask := self.all.hits.get(expression)) is None:
            if len(self.all.hits) >= MAX_REMEMBERED:
                self.all.hits.clear()
            mask = self.all.hits[expression] = self.all.with_ids(self.searcher.all_ids(expression))
        return mask

    def _matching_choices(self) -> Mask:
        selection, years = self.selection, self.all.years
        mask = np.ones(len(years), bool)
        if selection.year_from is not None:
            mask &= (years != 0) & (years >= selection.year_from)
        if selection.year_to is not None:
            mask &= (years != 0) & (years <= selection.year_to)
        alternatives: dict[Facet, Any] = {}
        for facet, value, excluded in selection.choices:
            found = self.all.choosing(facet, value)
            if facet.either and not excluded:
                alternatives[facet] = alternatives.get(facet, False) | found
            else:
                mask &= ~found if excluded else found
        return reduce(np.logical_and, alternatives.values(), mask)

    def linkable(self, facet: Facet) -> Mask:
        """The values that a link can narrow to. Beside a chosen alternative, another would widen instead."""
        numbers, directory = self.all.values(facet).numbers, self.localized.directory
        chosen = [each.value for each in self.selection.choices if each.facet is facet and not each.excluded]
        if not (facet.either and chosen):
            return np.ones(len(numbers), bool)
        return np.isin(
            numbers, directory.with_narrower([e.number for e in directory.by_ids(chosen).values()])
        )

    def url(self, *choices: Choice, years: tuple[int, int] | None = None) -> str:
        """The search for those of the subset that also answer to the choices and the years."""
        selection = self.selection
        replaced = {choice.facet for choice in choices if choice.facet.either}
        kept = [choice for choice in selection.choices if choice.excluded or choice.facet not in replaced]
        selection = replace(selection, choices=tuple(dict.fromkeys([*kept, *choices])))
        if years:
            least = years[0] if selection.year_from is None else max(years[0], selection.year_from)
            most = years[1] if selection.year_to is None else min(years[1], selection.year_to)
            selection = replace(selection, year_from=least, year_to=most)
        return self._search + selection.url


def has(value: str) -> Choice:
    return Choice(facets.HAS, value)


def lacks(value: str) -> Choice:
    return Choice(facets.HAS, value, excluded=True)


def totals(matrix: Matrix, mask: Mask) -> NDArray[np.int64]:
    """For each column, how many of the masked rows mark it."""
    return np.bincount(matrix.indices[np.repeat(mask, np.diff(matrix.indptr))], minlength=matrix.shape[1])


def grouping(keys: NDArray[np.int32], mask: Mask) -> tuple[list[int], Matrix]:
    """The keys of the masked rows, and a matrix whose row i marks the rows that have the i:th of them."""
    rows = np.flatnonzero(mask)
    distinct, groups = np.unique(keys[rows], return_inverse=True)
    members = sparse.csr_array((np.ones(len(rows), np.int32), (groups, rows)), (len(distinct), len(keys)))
    return distinct.tolist(), members
