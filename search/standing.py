"""A thing's standing among equal matches: books before other works, and then the best known first.

An engine can only add up fixed scores. So the standing is indexed as words in `marks`, and each has a score.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from graph import fields
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from graph.kinds import Kind
from graph.text.languages import PORTAL_LANGUAGES
from search.expressions import Terms
from web.best_known import works_in_language

# Prominence has no upper limit, so it is squeezed into levels. This much of it is half-way up.
LEVEL_BITS = 7
MIDDLE_PROMINENCE = 8.0
# The levels that are added for a thing that the reader can read.
IN_READERS_LANGUAGE = 64
# Being no omnibus, retelling, study or non-book is worth more than all the rest.
ORIGINAL = 2**LEVEL_BITS + IN_READERS_LANGUAGE
MAX_LEVELS = 2 * ORIGINAL

# Each word with its worth in levels, at the position of its bit in a standing.
_MARKS = (
    *((f"level{bit}", 2**bit) for bit in range(LEVEL_BITS)),
    ("original", ORIGINAL),
    *((f"readin{language}", IN_READERS_LANGUAGE) for language in PORTAL_LANGUAGES),
)


def layout() -> object:
    """Return what the indexed words depend on."""
    return [mark for mark, _ in _MARKS], MIDDLE_PROMINENCE


def standings(directory: Directory) -> NDArray[np.int32]:
    """Return the standing of every thing, as bits that `marks` turns into words."""
    things = directory.things
    has_prominence = np.isin(directory.kinds, (Kind.WORK, Kind.AUTHOR))
    points = np.where(has_prominence, things["prominence"], 2 * np.log2(1.0 + things["works"]))
    found: NDArray[np.int32] = (2**LEVEL_BITS * points / (points + MIDDLE_PROMINENCE)).astype(np.int32)
    flags = [~(things["derived"] | things["non_book"]), *_readable(directory)]
    for bit, flag in enumerate(flags, LEVEL_BITS):
        found[flag] |= 1 << bit
    return found


def _readable(directory: Directory) -> list[NDArray[np.bool_]]:
    """Mark, for each of the portal's languages, all things but the works that are only in other ones."""
    in_any_language = directory.sources(directory.all(Kind.LANGUAGE), fields.LANGUAGES, kind=Kind.WORK)
    masks = []
    for tag in PORTAL_LANGUAGES:
        mask = np.ones(len(directory.kinds), bool)
        mask[in_any_language] = False
        mask[works_in_language(directory, tag)] = True
        masks.append(mask)
    return masks


def changed(before: Directory, now: Directory) -> Numbers:
    """Return the things whose standing has changed, as a new book changes that of its author's others."""
    old = standings(before)
    return np.flatnonzero(old != standings(now)[: len(old)]).astype(np.int32)


@cache
def marks(standing: int) -> str:
    """Return the words that are indexed for a standing."""
    return " ".join(mark for bit, (mark, _) in enumerate(_MARKS) if standing >> bit & 1)


@cache
def bonuses(language: str, level_score: float) -> tuple[Terms, ...]:
    """Return the expressions that give a thing `level_score` for each level, for a reader of the language."""
    others = {f"readin{each}" for each in PORTAL_LANGUAGES if each != language}
    return tuple(
        Terms("marks", (mark,), levels * level_score) for mark, levels in _MARKS if mark not in others
    )
