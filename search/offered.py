"""Which values of a facet help a reader to choose. The others can still be chosen in a URL."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from graph import fields
from graph.access.localized import Ref
from graph.catalogue import Catalogue
from graph.kinds import Kind
from graph.subjects import wording
from graph.subjects.genres import genre_named
from search import facets
from search.facets import Facet

# A concept is offered if at least this share of the things under it are given that very concept.
MIN_DIRECT_SHARE = 0.2
# How many more values are counted than are shown, since some of them will not be offered.
MAX_PASSED_OVER = 300
# As many as the commonest keywords may hold of readers' shelves and of second names for a genre.
MAX_NOISY_KEYWORDS = 40

_THEME = facets.BY_FIELD[fields.THEMES]


class Offered:
    """What a snapshot's facets offer. Get it with `catalogue.cached(Offered)`."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._directory = catalogue.directory
        self._upper_levels: dict[Facet, frozenset[str]] = {}
        self._is_theme = self._uses(fields.THEMES) > 0

    def margin(self, facet: Facet) -> int:
        """Return how many values to count besides those that are to be shown."""
        return min(len(self.upper_levels(facet)), MAX_PASSED_OVER) + self.keyword_margin(facet)

    def keyword_margin(self, facet: Facet) -> int:
        """Return how many of those must be named, to see whether they are noise."""
        return MAX_NOISY_KEYWORDS if facet is _THEME else 0

    def upper_levels(self, facet: Facet) -> frozenset[str]:
        """Return the IDs of the concepts that only gather narrower ones, such as "abstract objects".

        Places are not among them: a country is a good choice even if every book names only its town.
        """
        if not facet.routes:
            return frozenset()
        if facet not in self._upper_levels:
            directory = self._directory
            direct = self._uses(*{field for route in facet.routes for field in route.hops[-1].fields})
            in_all = direct @ directory.ancestors
            is_upper = (directory.kinds == Kind.CONCEPT) & (direct < MIN_DIRECT_SHARE * in_all)
            self._upper_levels[facet] = frozenset(
                entry.id for entry in directory.entries(np.flatnonzero(is_upper))
            )
        return self._upper_levels[facet]

    def noise(self, facet: Facet, refs: Iterable[Ref]) -> set[str]:
        """Return the IDs of the free keywords that are no subjects, or that mean what an earlier one does."""
        noise, meanings = set(), set()
        for ref in refs:
            if facet is _THEME and ref.thing.kind is Kind.CONCEPT and not self._is_theme[ref.thing.number]:
                meaning = _meaning(ref.label)
                if wording.is_no_subject(ref.label) or wording.is_shelf(ref.label) or meaning in meanings:
                    noise.add(ref.thing.id)
                meanings.add(meaning)
        return noise

    def _uses(self, *roles: fields.Field) -> NDArray[np.int64]:
        """Return how many links of these fields lead to each thing."""
        directory = self._directory
        targets = directory.links_to(directory.all(Kind.CONCEPT), *roles)["target"]
        return np.bincount(targets, minlength=len(directory.kinds))


def _meaning(keyword: str) -> str:
    """Return a key that is the same for a genre's names, and for "vampire" and "vampires"."""
    genre = genre_named(keyword, loosely=True)
    return genre.iri if genre else "".join(sorted(keyword.lower().split())).removesuffix("s")
