"""Find the pairs that are worth scoring, without comparing every thing with every other."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import product

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import Jaro

from ingest.linking.scorer import MIN_NAME, Profile

# Names are compared if they begin or end alike. A block with more pairs is split by one more letter.
FIRST_LETTERS = 3
MAX_PAIRS = 250_000
# Of the near spellings of one name, only the best are followed.
MAX_SPELLINGS = 20
# More namesakes than this are looked up by position, parent or year, and not scored one by one.
MAX_NAMESAKES = 30


def candidates(ours: Sequence[Profile], theirs: Sequence[Profile]) -> Iterator[tuple[Profile, list[Profile]]]:
    """Yield each of our things with those of theirs that have the same or nearly the same name."""
    theirs_by_key: dict[str, list[Profile]] = defaultdict(list)
    for profile in theirs:
        for key in (*profile.keys, *_abbreviation_keys(profile)):
            theirs_by_key[key].append(profile)
    our_keys = {key for profile in ours for key in profile.keys}
    their_keys = {key for profile in theirs for key in profile.keys}
    spellings = near_spellings(our_keys, their_keys)
    context_indexes: dict[str, dict[object, list[Profile]]] = {}
    for profile in ours:
        found: dict[Profile, None] = {}
        keys = {
            *profile.keys,
            *_abbreviation_keys(profile),
            *(spelling for key in profile.keys for spelling in spellings.get(key, ())),
        }
        for key in keys:
            namesakes = theirs_by_key.get(key, [])
            if len(namesakes) > MAX_NAMESAKES:
                if key not in context_indexes:
                    context_indexes[key] = _index_by_context(namesakes)
                index = context_indexes[key]
                namesakes = [
                    each for context in _contexts_to_search(profile) for each in index.get(context, ())
                ]
            found.update(dict.fromkeys(namesakes))
        yield profile, list(found)


def near_spellings(ours: Collection[str], theirs: Collection[str]) -> dict[str, list[str]]:
    """Map each of our names to those of theirs that are nearly but not quite the same, the nearest first."""
    found: dict[str, dict[str, float]] = defaultdict(dict)
    for from_end in (False, True):
        for rows, columns in _blocks(ours, theirs, FIRST_LETTERS, from_end):
            scores = process.cdist(rows, columns, scorer=Jaro.similarity, score_cutoff=MIN_NAME)
            matches = np.nonzero(scores)
            for row, column, value in zip(
                matches[0].tolist(), matches[1].tolist(), scores[matches].tolist(), strict=True
            ):
                if value < 1:
                    found[rows[row]][columns[column]] = value
    return {
        key: sorted(near, key=lambda name: (-near[name], name))[:MAX_SPELLINGS] for key, near in found.items()
    }


def _blocks(
    ours: Iterable[str], theirs: Iterable[str], letters: int, from_end: bool
) -> Iterator[tuple[list[str], list[str]]]:
    """Yield groups of our and their names that have the same first (or last) `letters` letters."""
    blocks: dict[str, tuple[list[str], list[str]]] = defaultdict(lambda: ([], []))
    part = slice(-letters, None) if from_end else slice(letters)
    for side, keys in enumerate((ours, theirs)):
        for key in keys:
            blocks[key[part]][side].append(key)
    for rows, columns in blocks.values():
        if len(rows) * len(columns) > MAX_PAIRS:
            yield from _blocks(rows, columns, letters + 1, from_end)
        elif rows and columns:
            yield rows, columns


def _abbreviation_keys(profile: Profile) -> set[str]:
    """Return the keys that an abbreviated name shares with the full one: initial, surname and year.

    They hold a space, which no name's own key does.
    """
    years = [year for year in (profile.thing.born, profile.thing.died) if year]
    return {
        f"{name[0][0]} {name[-1]} {year}" for name in profile.name_words if len(name) > 1 for year in years
    }


def _index_by_context(namesakes: Iterable[Profile]) -> dict[object, list[Profile]]:
    """Index namesakes by what may tell them apart.

    A context is a year of birth or death, a cell of one degree on the map, or a tuple of an ancestor's name,
    whether that ancestor is a parent, and whether the thing has coordinates.
    """
    index = defaultdict(list)
    for profile in namesakes:
        thing = profile.thing
        contexts: set[object] = {year for year in (thing.born, thing.died) if year}
        contexts.update((math.floor(north), math.floor(east) % 360) for north, east in thing.points)
        for level, keys in enumerate(profile.ancestor_keys):
            contexts.update((key, level < profile.parent_count, bool(thing.points)) for key in keys)
        for context in contexts:
            index[context].append(profile)
    return index


def _contexts_to_search(profile: Profile) -> Iterator[object]:
    """Yield the contexts of `_index_by_context` under which a match for this thing could be."""
    thing = profile.thing
    yield from (year + offset for year in (thing.born, thing.died) if year for offset in (-1, 0, 1))
    for (north, east), north_step, east_step in product(thing.points, (-1, 0, 1), (-1, 0, 1)):
        yield math.floor(north) + north_step, (math.floor(east) + east_step) % 360
    # Where both sides have coordinates, those have found the neighbours already.
    has_coordinates = (False,) if thing.points else (False, True)
    for level, keys in enumerate(profile.ancestor_keys):
        # Our parent may be any ancestor of theirs, but a higher ancestor of ours must be their parent.
        is_their_parent = (True, False) if level < profile.parent_count else (True,)
        yield from product(keys, is_their_parent, has_coordinates)
