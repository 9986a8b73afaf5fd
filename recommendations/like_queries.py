"""Answers a search such as "like Gone Girl". Search reaches it through `graph.extensions.similar_works`."""

from collections.abc import Sequence

from graph.access.localized import LocalizedCatalogue
from recommendations.similar import pick_works
from works.reading_order import reading_order, series_of

MAX_WORKS = 40
WORKS_PER_AUTHOR = 2


def similar_works(localized: LocalizedCatalogue, works: Sequence[int], more: Sequence[int]) -> list[int]:
    """Return the works that are most like the given ones, favouring the subjects in `more`.

    The first part of a series stands for its later ones, since that is where a new reader begins.
    """
    picks = pick_works(localized, works, MAX_WORKS, per_author=WORKS_PER_AUTHOR, more=more)
    return list(dict.fromkeys(_first_part(localized, pick.number) for pick in picks))


def _first_part(localized: LocalizedCatalogue, work: int) -> int:
    for series in series_of(localized.directory, work):
        order = reading_order(localized.directory, series, localized.language)
        if len(first := order.numbered(1)) and (order.part_of(work) or 0) > 1:
            return int(first[0])
    return work
