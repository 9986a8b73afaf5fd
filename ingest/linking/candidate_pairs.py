"""Finding the pairs that are worth scoring, without comparing all with all."""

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
    bearers: dict[str, list[Profile]] = defaultdict(list)
    for profile in theirs:
        for key in (*profile.keys, *_initials(profile)):
            bearers[key].append(profile)
    near = spellings(
        {key for each in ours for key in each.keys}, {key for each in theirs for key in each.keys}
    )
    crowds: dict[str, dict[object, list[Profile]]] = {}
    for profile in ours:
        found: dict[Profile, None] = {}
        keys = {
            *profile.keys,
            *_initials(profile),
            *(other for key in profile.keys for other in near.get(key, ())),
        }
        for key in keys:
            namesakes = bearers.get(key, [])
            if len(namesakes) > MAX_NAMESAKES:
                if key not in crowds:
                    crowds[key] = _by_context(namesakes)
                namesakes = [each for context in _sought(profile) for each in crowds[key].get(context, ())]
            found.update(dict.fromkeys(namesakes))
        yield profile, list(found)


def spellings(ours: Collection[str], theirs: Collection[str]) -> dict[str, list[str]]:
    """For each of our names, those of theirs that are nearly the same."""
    found: dict[str, dict[str, float]] = defaultdict(dict)
    for from_end in (False, True):
        for rows, columns in _blocks(ours, theirs, FIRST_LETTERS, from_end):
            scores = process.cdist(rows, columns, scorer=Jaro.similarity, score_cutoff=MIN_NAME)
            at = np.nonzero(scores)
            for row, column, value in zip(at[0].tolist(), at[1].tolist(), scores[at].tolist(), strict=True):
                if value < 1:
                    found[rows[row]][columns[column]] = value
    return {
        key: sorted(near, key=lambda name: (-near[name], name))[:MAX_SPELLINGS] for key, near in found.items()
    }


def _blocks(
    ours: Iterable[str], theirs: Iterable[str], letters: int, from_end: bool
) -> Iterator[tuple[list[str], list[str]]]:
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


def _initials(profile: Profile) -> set[str]:
    """Keys that an abbreviated name shares with the full one. They hold a space, which no name's key does."""
    years = [year for year in (profile.thing.born, profile.thing.died) if year]
    return {f"{name[0][0]} {name[-1]} {year}" for name in profile.words if len(name) > 1 for year in years}


def _by_context(namesakes: Iterable[Profile]) -> dict[object, list[Profile]]:
    index = defaultdict(list)
    for profile in namesakes:
        thing = profile.thing
        contexts: set[object] = {year for year in (thing.born, thing.died) if year}
        contexts.update((math.floor(north), math.floor(east) % 360) for north, east in thing.points)
        for level, keys in enumerate(profile.above):
            contexts.update((key, level < profile.direct, bool(thing.points)) for key in keys)
        for context in contexts:
            index[context].append(profile)
    return index


def _sought(profile: Profile) -> Iterator[object]:
    thing = profile.thing
    yield from (year + off for year in (thing.born, thing.died) if year for off in (-1, 0, 1))
    for (north, east), up, right in product(thing.points, (-1, 0, 1), (-1, 0, 1)):
        yield math.floor(north) + up, (math.floor(east) + right) % 360
    # Where both sides have coordinates, those have found the neighbours already.
    located = (False,) if thing.points else (False, True)
    for level, keys in enumerate(profile.above):
        yield from product(keys, (True, False) if level < profile.direct else (True,), located)
