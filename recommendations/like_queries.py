"""Answers a search such as "like Gone Girl". Search reaches it through `graph.extensions.similar_works`."""

from collections.abc import Sequence

from graph.access.localized import LocalizedCatalogue
from recommendations.similar import pick_works

MAX_WORKS = 40
WORKS_PER_AUTHOR = 2


def similar_works(localized: LocalizedCatalogue, works: Sequence[int], more: Sequence[int]) -> list[int]:
    """Return the works that are most like the given ones, favouring the subjects in `more`."""
    picks = pick_works(localized, works, MAX_WORKS, per_author=WORKS_PER_AUTHOR, more=more)
    return [pick.number for pick in picks]
