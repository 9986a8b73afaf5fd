"""Chooses a few subjects that sum up many works, for an author's page and the home page.

The commonest subjects would not do. They are words such as "fiction", which nearly every book has, and they
come in several spellings, such as "sci fi" and "science fiction".
"""

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from graph.access.localized import LocalizedCatalogue, Ref
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from graph.fields import Field
from graph.kinds import Kind
from web.subject_names import is_shelf, is_vague, without_twins

# How many of the best scoring subjects are looked at.
CANDIDATES = 100
# Two subjects say the same if they share more than this part of the books that either has.
MAX_OVERLAP = 0.45
# Overlap among fewer books than this is chance.
MIN_OVERLAPPING = 10
# Subjects that are named in another language are left out if there are this many in the reader's.
ENOUGH_IN_LANGUAGE = 4


def telling_subjects(
    localized: LocalizedCatalogue,
    works: Numbers,
    roles: Sequence[Field],
    count: int,
    *,
    weights: NDArray[np.float64] | None = None,
    min_works: int = 1,
    is_unwanted: Callable[[Ref], bool] | None = None,
) -> list[Ref]:
    """Return up to `count` subjects that many of the works have, but not most of the catalogue.

    `weights` has how much each work counts, by its number. A subject needs `min_works` of the works.
    """
    candidates = localized.refs_by_number(
        _best_scoring(localized.directory, works, roles, weights, min_works)
    )
    candidates = [
        ref
        for ref in candidates
        if not (is_vague(ref) or is_shelf(localized.directory, ref) or (is_unwanted and is_unwanted(ref)))
    ]
    readable = [ref for ref in candidates if ref.text.language in ("", localized.language)]
    if len(readable) >= ENOUGH_IN_LANGUAGE:
        candidates = readable
    return _without_synonyms(localized.directory, candidates, roles, count)


def _best_scoring(
    directory: Directory,
    works: Numbers,
    roles: Sequence[Field],
    weights: NDArray[np.float64] | None,
    min_works: int,
) -> Numbers:
    """Rank subjects by their weight among the works, times the square of their rarity in the catalogue."""
    links = directory.links_from(works, *roles)
    subjects, which, counts = np.unique(links["target"], return_inverse=True, return_counts=True)
    found = counts if weights is None else np.bincount(which, weights[links["source"]], len(subjects))
    all_works = np.count_nonzero(directory.kinds == Kind.WORK)
    rarity = np.log1p(all_works / np.maximum(directory.things["works"][subjects], 1))
    order = np.lexsort((directory.things["rank_fi"][subjects], -found * rarity**2))
    return subjects[order[counts[order] >= min_works][:CANDIDATES]]


def _without_synonyms(
    directory: Directory, candidates: list[Ref], roles: Sequence[Field], count: int
) -> list[Ref]:
    """Take the first `count` subjects that differ from the earlier ones, both in name and in their books."""
    chosen: dict[Ref, Numbers] = {}
    for ref in without_twins(directory, candidates):
        if len(chosen) == count:
            break
        books = directory.sources(ref.thing.number, *roles)
        if not any(_say_the_same(books, others) for others in chosen.values()):
            chosen[ref] = books
    return list(chosen)


def _say_the_same(first: Numbers, second: Numbers) -> bool:
    shared = len(np.intersect1d(first, second, assume_unique=True))
    return shared >= MIN_OVERLAPPING and shared > MAX_OVERLAP * (len(first) + len(second) - shared)
