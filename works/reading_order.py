"""The order in which to read a story's series, and a work's place in its series.

Everything here takes and returns numbers in the directory.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from graph import fields
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from graph.kinds import Kind
from works.series_types import story_series, verdict

# Numbers are trusted if there are at least this many different ones for each numbered work. There are fewer
# where publishers have each numbered the series in their own way.
MIN_DISTINCT_NUMBERS = 0.6
# The share of a series' years that may be wrong, as a reprint's year is.
WRONG_YEARS = 0.1
_UNKNOWN_YEAR = 9999


@dataclass(frozen=True)
class ReadingOrder:
    """The works of a series in the order to read them, as two arrays of the same length."""

    works: Numbers
    # Each work's number in the series, or NaN.
    parts: NDArray[np.float32]
    # How many of the works are the story. Omnibuses, retellings and the like come after them.
    story_length: int

    def part_of(self, work: int) -> float | None:
        """Return a work's number in the series, or None if it has none."""
        parts = self.parts[self.works == work].tolist()
        # The array's precision would make 2.0999999 of 2.1.
        return next((round(part, 2) for part in parts if not math.isnan(part)), None)

    def numbered(self, part: float) -> Numbers:
        """Return the works that have this number in the series, which is usually one or none."""
        return self.works.compress(self.parts == np.float32(part))

    def before(self, work: int) -> Numbers:
        """Return the parts of the story that come before a work, in order."""
        return self._beside(work)[0]

    def after(self, work: int) -> Numbers:
        """Return the parts of the story that follow a work, in order."""
        return self._beside(work)[1]

    def _beside(self, work: int) -> tuple[Numbers, Numbers]:
        works, parts = self.works[: self.story_length], self.parts[: self.story_length]
        for position in np.flatnonzero(works == work):
            # Another work of the same number is the same part again.
            is_other = parts != parts[position]
            steps = np.arange(len(works)) - position
            return works.compress(is_other & (steps < 0)), works.compress(is_other & (steps > 0))
        return works[:0], works[:0]


def catalogued_parts(directory: Directory, series: int) -> dict[int, float]:
    """Map each work of a series to its lowest number in it, or to NaN."""
    links = directory.links_to(series, fields.SERIES)
    links = links[directory.kinds[links["source"]] == Kind.WORK]
    # NaN sorts last, and the last value of a key stays.
    links = links[np.argsort(links["value"])[::-1]]
    return dict(zip(links["source"].tolist(), links["value"].tolist(), strict=True))


def reading_order(directory: Directory, series: int, language: str) -> ReadingOrder:
    """Sort the works of a series by their numbers, or by their years where numbers lack or disagree."""
    parts = _parts(directory, series)
    by_year = directory.by_year(np.array(list(parts), np.int32), language)
    things = directory.things[by_year]
    is_extra = things["derived"] | things["non_book"]
    # One that has a number to itself is a part all the same.
    all_parts = np.array([parts[work] for work in by_year.tolist()])
    is_extra &= np.isnan(all_parts) | np.isin(all_parts, all_parts[~is_extra])
    # A series of nothing but retellings or films is a story of its own.
    is_extra &= not is_extra.all()
    story, extras = by_year[~is_extra].tolist(), by_year[is_extra].tolist()
    numbers = [parts[work] for work in story if not math.isnan(parts[work])]
    if len(set(numbers)) < MIN_DISTINCT_NUMBERS * len(numbers):
        parts = dict.fromkeys(parts, math.nan)
    years = dict(zip(by_year.tolist(), things["year"].tolist(), strict=True))
    placed, left_over = order_by_number(story, parts, years)
    works = [*placed, *left_over, *extras]
    return ReadingOrder(
        np.array(works, np.int32), np.array([parts[work] for work in works], np.float32), len(placed)
    )


def order_by_number(
    by_year: list[int], parts: dict[int, float], years: dict[int, int]
) -> tuple[list[int], list[int]]:
    """Order works by number, and return them with the unnumbered ones that found no place among them.

    An unnumbered work goes where a number is missing, if its year fits there. `years` has 0 for unknown.
    """
    numbered = sorted((work for work in by_year if not math.isnan(parts[work])), key=parts.__getitem__)
    numbered_years = np.array([years[work] for work in numbered])
    # Slot n is just before the nth numbered work. Where no number is missing, the story is taken to be whole.
    has_gap = np.diff([0.0, *(parts[work] for work in numbered)]) > 1
    open_slots = np.flatnonzero(np.append(has_gap, has_gap.any() or len(numbered) < 2))
    slots: dict[int, float] = {work: position + 0.5 for position, work in enumerate(numbered)}
    left_over = []
    for work in by_year:
        if work in slots:
            continue
        # In each slot, how many of the numbered works would be on the wrong side of this one.
        year = years[work] or _UNKNOWN_YEAR
        newer, older = numbered_years > year, (numbered_years > 0) & (numbered_years < year)
        misfits = np.append(0, newer.cumsum()) + older.sum() - np.append(0, older.cumsum())
        fitting = open_slots[misfits[open_slots] <= misfits.min() + WRONG_YEARS * len(numbered)]
        if len(fitting):
            # Where the years do not decide, the last slot disturbs the numbered works least.
            slots[work] = min(fitting[::-1].tolist(), key=misfits.__getitem__)
        else:
            left_over.append(work)
    return sorted(slots, key=slots.__getitem__), left_over


def _parts(directory: Directory, series: int) -> dict[int, float]:
    """Return the works of a series with their numbers. A twin's number stands in for a missing one."""
    parts = catalogued_parts(directory, series)
    for twin in twins(directory, series):
        for work, part in catalogued_parts(directory, twin).items():
            if work in parts and math.isnan(parts[work]):
                parts[work] = part
    return parts


def twins(directory: Directory, series: int) -> list[int]:
    """Return the other names of a story's series, as "A Hercule Poirot mystery" is one of "Poirot".

    Twins are named after one character, and share at least half of the smaller one's works. The largest is
    first.
    """
    hero = verdict(directory, series).hero
    if hero is None:
        return []
    works = directory.sources(series, fields.SERIES, kind=Kind.WORK)
    found = []
    for other in _largest_first(directory, directory.targets(works, fields.SERIES)):
        if other != series and verdict(directory, other).hero == hero:
            theirs = directory.sources(other, fields.SERIES, kind=Kind.WORK)
            if 2 * len(np.intersect1d(works, theirs)) >= min(len(works), len(theirs)):
                found.append(other)
    return found


def series_of(directory: Directory, work: int) -> list[int]:
    """Return the story's series that a work is in, the largest first. Of twins, only the largest is there."""
    return _without_twins(directory, _largest_first(directory, directory.targets(work, fields.SERIES)))


def series_named_after(directory: Directory, character: int) -> list[int]:
    """Return the story's series that are named after a character, the largest first and without twins."""
    works = directory.sources(character, fields.CHARACTERS, kind=Kind.WORK)
    stories = _largest_first(directory, directory.targets(works, fields.SERIES))
    return _without_twins(directory, [each for each in stories if verdict(directory, each).hero == character])


def _without_twins(directory: Directory, candidates: list[int]) -> list[int]:
    chosen: list[int] = []
    hidden: set[int] = set()
    for series in candidates:
        if series not in hidden:
            chosen.append(series)
        hidden.update(twins(directory, series) if series != candidates[-1] else ())
    return chosen


def next_in_series(directory: Directory, work: int, language: str) -> Numbers:
    """Return the works that follow this one, in the first of its story's series that goes on."""
    for series in series_of(directory, work):
        if len(following := reading_order(directory, series, language).after(work)):
            return following
    return np.array([], np.int32)


def _largest_first(directory: Directory, series: Numbers) -> list[int]:
    """Return those of the series that are a story's, by their number of works and then by name."""
    stories = directory.by_name(story_series(directory, series), "fi")
    return list(stories[np.argsort(-directory.things["works"][stories], kind="stable")].tolist())
