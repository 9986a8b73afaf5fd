"""The hits of a search as a mask over arrays, and the searches that find parts of them.

Facets are followed by the same routes that the search index is built by, so a count that is made here
equals the number of hits on the search page.
"""

import re
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, reduce
from operator import add
from typing import Any
from urllib.parse import quote_plus

import numpy as np
from django.urls import reverse
from django.utils.http import urlencode
from numpy.typing import NDArray
from scipy import sparse

from explore.index import load_facts
from graph import fields
from graph.catalogue import Catalogue
from graph.directory.hierarchy import Matrix
from graph.directory.layout import Numbers
from graph.directory.routes import Hop, Route, reach, step
from graph.kinds import Kind
from search import facets, traits
from search.answer import Answer, Match
from search.facets import Facet
from search.searcher import Searcher
from search.selection import KINDS, MAX_CHOICES, NON_BOOKS, Choice, Selection

Mask = NDArray[np.bool_]

MAX_CACHED_SEARCHES = 32
# A link adds up to this many choices, and must stay within what the search page reads.
MAX_ADDED_CHOICES = 4

_ESCAPED = re.compile(r"\W+")


@dataclass(frozen=True)
class FacetValues:
    """The values of one facet for a whole population, as matrices with a row for each thing."""

    # The directory number of the value in each column.
    numbers: Numbers
    # Row i marks the values that search finds thing i under: its own, and all that are broader.
    with_broader: Matrix
    # Row i marks only the values that thing i links to itself.
    direct: Matrix


class Population:
    """All works, or all people, of one snapshot, as arrays with a row for each.

    A mask is an array of booleans over those rows.
    """

    def __init__(self, catalogue: Catalogue, kind: Kind) -> None:
        self.kind = kind
        self.directory = directory = catalogue.directory
        self.numbers = directory.all(kind)
        self.years = directory.things["year"][self.numbers].astype(np.int32)
        self.is_non_book = directory.things["non_book"][self.numbers]
        self.facts = load_facts(catalogue)[self.numbers]
        # The mask that each recent search expression gave.
        self.cached_searches: dict[object, Mask] = {}
        self._values: dict[Facet, FacetValues] = {}

    def values(self, facet: Facet) -> FacetValues:
        """Return the facet's matrices, which are made when they are first needed."""
        if facet not in self._values:
            self._values[facet] = self._read_values(facet)
        return self._values[facet]

    def _read_values(self, facet: Facet) -> FacetValues:
        directory = self.directory
        routes = (replace(route, upwards=False) for route in facet.routes)
        links = reduce(add, (reach(directory, self.numbers, route) for route in routes))
        targets = np.flatnonzero(np.bincount(links.indices)).astype(np.int32)
        links = links[:, targets]
        # Both of these have a row for each target, and a column for each thing in the directory.
        ancestors = directory.ancestors[targets]
        themselves = sparse.csr_array(
            (np.ones(len(targets), bool), (np.arange(len(targets)), targets)),
            ancestors.shape,
        )
        reached = np.unique(ancestors.indices)
        numbers = reached[directory.kinds[reached] > 0]
        return FacetValues(
            numbers, with_broader=links @ ancestors[:, numbers], direct=links @ themselves[:, numbers]
        )

    def with_ids(self, ids: list[str]) -> Mask:
        """Return the mask of the things that have these IDs. Unknown IDs are ignored."""
        sorted_ids, rows = self._sorted_ids
        wanted = np.array(ids, sorted_ids.dtype)
        positions = np.searchsorted(sorted_ids, wanted).clip(max=len(sorted_ids) - 1)
        mask = np.zeros(len(sorted_ids), bool)
        if len(sorted_ids):
            is_present = sorted_ids[positions] == wanted
            mask[rows[positions[is_present]]] = True
        return mask

    def having(self, value: str) -> Mask:
        """Return the mask of the things that the search filter `has=VALUE` finds."""
        year = self.facts["translation_year"]
        if (decade := traits.decade_in(value)) is not None:
            return np.asarray((year != 0) & (year // 10 * 10 == decade))
        columns = {
            traits.YEAR: self.years,
            NON_BOOKS.value: self.is_non_book,
            traits.FIRST_YEAR: self.facts["is_first_year"],
            traits.TRANSLATION: self.facts["is_translated"],
            traits.TRANSLATION_YEAR: year,
            traits.ORIGINAL_PAGES: self.facts["original_pages"],
            traits.TRANSLATED_PAGES: self.facts["translated_pages"],
        }
        if value in columns:
            return np.asarray(columns[value] != 0)
        for facet in facets.BY_KIND[self.kind]:
            if facet.routes and traits.of_facet(facet) == value:
                return np.asarray(np.diff(self.values(facet).with_broader.indptr) > 0)
        return np.zeros(len(self.numbers), bool)

    def matching(self, facet: Facet, value: str) -> Mask:
        """Return the mask of the things that choosing this value of the facet finds."""
        if facet is facets.HAS:
            return self.having(value)
        if facet is facets.LENGTH:
            pages = self.facts["pages"]
            is_chosen_band = np.array(list(facets.LENGTHS)) == value
            bands = np.searchsorted(list(facets.LENGTHS.values()), pages)
            return np.asarray((pages > 0) & is_chosen_band[bands])
        directory = self.directory
        mask = np.zeros(len(directory.kinds), bool)
        entry = directory.by_id(value)
        if not entry:
            return np.asarray(mask[self.numbers])
        # Walk each route backwards, from the value to the things that have it.
        for route in facet.routes:
            ends = directory.with_narrower(entry.number)
            for hop in reversed(route.hops):
                ends = step(directory, ends, hop, reverse=True)[1]
            mask[ends] = True
        return np.asarray(mask[self.numbers])

    @cached_property
    def authors(self) -> Matrix:
        """A matrix whose row i marks the authors of work i, by their numbers in the directory."""
        return reach(self.directory, self.numbers, Route((Hop((fields.AUTHORS,)),)))

    @cached_property
    def _sorted_ids(self) -> tuple[NDArray[np.bytes_], NDArray[np.intp]]:
        """The IDs in order, and the row of each."""
        rows = np.argsort(self.facts["id"])
        return self.facts["id"][rows], rows


def _populations(catalogue: Catalogue) -> dict[Kind, Population]:
    """Make the dict in which a snapshot caches its populations."""
    return {}


class Subset:
    """The works, or the people, that a search finds, as a mask over their population."""

    def __init__(self, searcher: Searcher, selection: Selection) -> None:
        self.localized = searcher.localized
        choices = selection.choices[: MAX_CHOICES - MAX_ADDED_CHOICES]
        self.selection = replace(selection, choices=choices, sort="relevance", prefers_books=True)
        self.answer = Answer(searcher, self.selection, Match.BEST)
        (kind,) = KINDS[selection.kind]
        populations = self.localized.catalogue.cached(_populations)
        if kind not in populations:
            populations[kind] = Population(self.localized.catalogue, kind)
        self.population = populations[kind]
        self.mask = self._matching_text() & self._matching_choices()
        self.count = int(self.mask.sum())
        # A table has hundreds of links. Browsers escape the letters outside ASCII, which would triple them.
        text = _ESCAPED.sub(lambda found: quote_plus(found[0]), selection.text)
        self._search_url = reverse("search") + (f"?q={text}&" if text else "?")

    @property
    def is_filtered(self) -> bool:
        """Whether the reader has given search words, facet values or years."""
        return bool(self.selection.text or self.selection.is_narrowed)

    def _matching_text(self) -> Mask:
        if not self.selection.text:
            return np.ones(len(self.population.numbers), bool)
        unfiltered = replace(self.selection.widened(), prefers_books=False)
        expression = self.answer.expression(unfiltered)
        cache = self.population.cached_searches
        mask = cache.get(expression)
        if mask is None:
            if len(cache) >= MAX_CACHED_SEARCHES:
                cache.clear()
            mask = cache[expression] = self.population.with_ids(self.answer.searcher.all_ids(expression))
        return mask

    def _matching_choices(self) -> Mask:
        selection, years = self.selection, self.population.years
        mask = np.ones(len(years), bool)
        if selection.hides_non_books:
            mask &= ~self.population.having(NON_BOOKS.value)
        if selection.year_from is not None:
            mask &= (years != 0) & (years >= selection.year_from)
        if selection.year_to is not None:
            mask &= (years != 0) & (years <= selection.year_to)
        alternatives: dict[Facet, Any] = {}
        for facet, value, excluded in selection.choices:
            found = self.population.matching(facet, value)
            if facet.any_of and not excluded:
                alternatives[facet] = alternatives.get(facet, False) | found
            else:
                mask &= ~found if excluded else found
        return reduce(np.logical_and, alternatives.values(), mask)

    def linkable(self, facet: Facet) -> Mask:
        """Return which of the facet's values a link can narrow the subset to.

        Where a facet's values are alternatives and one is chosen, adding another would widen the search.
        Then only the chosen values and those within them can be linked.
        """
        numbers, directory = self.population.values(facet).numbers, self.localized.directory
        chosen = [each.value for each in self.selection.choices if each.facet is facet and not each.excluded]
        if not (facet.any_of and chosen):
            return np.ones(len(numbers), bool)
        chosen_numbers = [entry.number for entry in directory.by_ids(chosen).values()]
        return np.isin(numbers, directory.with_narrower(chosen_numbers))

    def url(self, *choices: Choice, years: tuple[int, int] | None = None) -> str:
        """Return the address of a search for the subset, narrowed to the choices and the range of years."""
        selection = self.selection
        replaced = {choice.facet for choice in choices if choice.facet.any_of}
        remaining = [
            choice for choice in selection.choices if choice.excluded or choice.facet not in replaced
        ]
        narrowed = replace(selection, text="", choices=tuple(dict.fromkeys([*remaining, *choices])))
        if years:
            narrowed = narrowed.within_years(*years)
        return self._search_url + "&".join(map(_encode_parameter, narrowed.parameters))


@lru_cache(maxsize=2000)
def _encode_parameter(parameter: tuple[str, str]) -> str:
    """Cached, because the hundreds of links in a table are made of a few dozen parameters."""
    return urlencode([parameter])


def has(value: str) -> Choice:
    """Return the search filter that requires a piece of data, such as a year or a translation."""
    return Choice(facets.HAS, value)


def lacks(value: str) -> Choice:
    """Return the search filter that is the opposite of `has`."""
    return Choice(facets.HAS, value, excluded=True)


def count_by_column(matrix: Matrix, mask: Mask) -> NDArray[np.int64]:
    """Return, for each column of the matrix, how many of the rows in the mask mark it."""
    return np.bincount(matrix.indices[np.repeat(mask, np.diff(matrix.indptr))], minlength=matrix.shape[1])


def group_rows(keys: NDArray[np.int32], mask: Mask) -> tuple[list[int], Matrix]:
    """Group the rows in the mask by their keys, such as decades.

    Return the distinct keys in order, and a matrix whose row i marks the members of group i.
    """
    rows = np.flatnonzero(mask)
    distinct, groups = np.unique(keys[rows], return_inverse=True)
    members = sparse.csr_array((np.ones(len(rows), np.int32), (groups, rows)), (len(distinct), len(keys)))
    return distinct.tolist(), members
