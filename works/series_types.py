"""Tells a story's series, such as Discworld, from a publisher's, such as Penguin Classics.

Records seldom say which a series is. So each sign in the data adds or takes away points, and a series with
more than none is a story's. A librarian's word overrules them all. A series is judged when it is first asked
about, from the directory alone, and the answer is kept for as long as the snapshot is open.
"""

import re
import tomllib
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from statistics import median
from weakref import WeakKeyDictionary

import numpy as np

from graph import fields
from graph import vocabulary as v
from graph.directory.layout import ROLE, Numbers
from graph.directory.read import Directory
from graph.fields import Field
from graph.kinds import Kind
from graph.rdf.terms import Text
from graph.text.labels import sort_key

# A longer series is judged by this many of its works.
MAX_SAMPLE = 60
# Few stories run to so many parts.
MAX_LOW_NUMBER = 40
MIN_HIGH_NUMBER = 100
# A work with this many editions is in the series of several publishers.
MIN_REPRINTED = 4
MIN_COMPLETE = 5
MIN_WORD_LENGTH = 3


@dataclass(frozen=True)
class Verdict:
    """What the data says of one series."""

    is_story: bool
    # The character whom it is named after, by number in the directory.
    hero: int | None = None
    # Whether a librarian or a source has said that it is a publisher's.
    is_stated_publishers: bool = False


_verdicts: WeakKeyDictionary[Directory, dict[int, Verdict]] = WeakKeyDictionary()


def verdict(directory: Directory, series: int) -> Verdict:
    """Judge a series, which is given by its number in the directory."""
    known = _verdicts.setdefault(directory, {})
    if series not in known:
        known[series] = _judge(directory, series)
    return known[series]


def is_story_series(directory: Directory, series: int) -> bool:
    """Return whether a series is a story's, and not a publisher's."""
    return verdict(directory, series).is_story


def story_series(directory: Directory, numbers: Numbers) -> Numbers:
    """Return those of the things that are a story's series, in the order given."""
    series = directory.only(numbers, Kind.SERIES)
    return series.compress([is_story_series(directory, each) for each in series.tolist()])


def _judge(directory: Directory, series: int) -> Verdict:
    stated = {entry.iri for entry in directory.entries(directory.targets(series, fields.SERIES_TYPE))}
    if v.PUBLISHER_SERIES in stated:
        return Verdict(is_story=False, is_stated_publishers=True)
    evidence = _Evidence(directory, series)
    is_story = v.STORY_SERIES in stated or evidence.points(v.AUTHOR_SERIES in stated) > 0
    return Verdict(is_story, evidence.hero if is_story else None)


class _Evidence:
    """The name and numbering of a series, and what its works have in common."""

    def __init__(self, directory: Directory, series: int) -> None:
        members = directory.links_to(series, fields.SERIES)
        members = members[directory.kinds[members["source"]] == Kind.WORK]
        works = np.unique(members["source"])
        self._numbers = sorted(set(members["value"][~np.isnan(members["value"])].tolist()))
        self._size = len(works)
        # The sample is by name, since the directory's numbers depend on the order of imports.
        sample = directory.by_name(works, "fi")[:: len(works) // MAX_SAMPLE + 1]
        self._works: list[int] = sample.tolist()
        self._editions: list[int] = directory.things["editions"][sample].tolist()
        links = directory.links_from(sample)

        def count(field: Field) -> Counter[int]:
            return Counter(links["target"][links["role"] == ROLE[field]].tolist())

        self._authors = count(fields.AUTHORS)
        self._characters = count(fields.CHARACTERS)
        self._publishers = count(fields.PUBLISHERS)
        non_fiction = directory.by_iri(v.NON_FICTION)
        self._non_fiction = count(fields.FORM)[non_fiction.number] if non_fiction else 0
        self._authored = len(np.unique(links["source"][links["role"] == ROLE[fields.AUTHORS]]))
        # The directory's sort keys are the things' names in lower case, without punctuation.
        self._names = directory.sort_keys(np.array([series, *self._works, *self._commonest_names()]))
        self._name = " ".join(sorted(set(self._names[series])))
        self._words = {word for word in self._name.split() if _is_telling(word)}
        heroes = [each for each in self._in_most_works(self._characters) if self._shares_word(each)]
        self.hero = min(heroes, key=lambda each: self._names[each][0], default=None)

    def points(self, has_author_heading: bool) -> float:
        """Add up the signs. Those of a story's series are positive, and those of a publisher's negative."""
        authors = self._in_most_works(self._authors)
        top_author = max(self._authors.values(), default=0)
        has_one_author = top_author >= 0.75 * self._authored
        top_character = max(self._characters.values(), default=0)
        middle_number = median(self._numbers) if self._numbers else 0
        is_numbered_closely = len(self._numbers) > 1 and middle_number <= 2 * self._size
        # A catalogue has only some of a publisher's numbers, but readers ask for every part of a story.
        is_complete = len(self._numbers) >= MIN_COMPLETE and self._numbers == [
            *range(1, len(self._numbers) + 1)
        ]
        signs = (
            (4.0, self.hero is not None),
            (2.0, self._is_in_titles()),
            (2.0, has_one_author and is_numbered_closely),
            (2.0, is_complete),
            (1.5, has_author_heading),
            (1.5, bool(_pattern("stories").search(self._name))),
            (1.0, top_character > 1 and top_character >= 0.75 * len(self._works)),
            (1.0, bool(self._numbers) and middle_number <= MAX_LOW_NUMBER),
            (0.5, has_one_author),
            (-2.0, 2 * self._non_fiction > len(self._works)),
            (-2.0, bool(self._editions) and median(self._editions) >= MIN_REPRINTED),
            (-2.0, self._authored > 1 and top_author <= self._authored / 2),
            (-3.0, middle_number >= MIN_HIGH_NUMBER),
            (-3.0, bool(_pattern("publishers").search(self._name))),
            (-3.0, any(map(self._shares_word, self._in_most_works(self._publishers)))),
            (-5.0, self.hero is None and any(map(self._is_named_after, authors))),
        )
        return sum(points for points, holds in signs if holds)

    def _commonest_names(self) -> Iterable[int]:
        for counts in (self._authors, self._characters, self._publishers):
            yield from self._in_most_works(counts)

    def _in_most_works(self, counts: Counter[int]) -> list[int]:
        return [thing for thing, count in counts.items() if 2 * count >= len(self._works)]

    def _words_of(self, thing: int) -> set[str]:
        return {word for name in self._names[thing] for word in name.split()}

    def _shares_word(self, thing: int) -> bool:
        return not self._words.isdisjoint(self._words_of(thing))

    def _is_named_after(self, author: int) -> bool:
        """Return whether the name has two of the author's names, or the only one that is no initial."""
        names = {word for word in self._words_of(author) if _is_telling(word)}
        return bool(names) and len(names & self._words) >= min(2, len(names))

    def _is_in_titles(self) -> bool:
        """Return whether most titles have the name of the series, as Harry Potter's do."""
        titled = sum(self._words <= self._words_of(work) for work in self._works)
        return bool(self._words) and 2 * titled > len(self._works)


def _is_telling(word: str) -> bool:
    return len(word) >= MIN_WORD_LENGTH and not _pattern("ignored").fullmatch(word)


@cache
def _pattern(list_name: str) -> re.Pattern[str]:
    """Return a pattern that finds a word of the named list, in any language, in a sort key."""
    languages = tomllib.loads(Path(__file__).with_name("series_words.toml").read_text(encoding="utf-8"))
    entries = [entry for lists in languages.values() for entry in lists.get(list_name, ())]
    words = (r"\S*".join(re.escape(sort_key(Text(part))) for part in entry.split("*")) for entry in entries)
    return re.compile(rf"(?<!\S)(?:{'|'.join(words)})(?!\S)")
