"""Finds the catalogue's other ways to write some of a query's words: joined, split, in digits or in full."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from search.language import numerals
from search.language.lexicon import Lexicon
from search.language.words import STOP_WORDS, fold

# A longer query is a description, and no title.
MAX_QUERY_WORDS = 12
MAX_RUN = 6
MAX_REWORDINGS = 8
MIN_PART = 3
# A lone "seven" does not ask for every seventh volume.
MIN_LONE_DIGITS = 3


class Rewording(NamedTuple):
    """Other words for those of a query from `start` up to `end`."""

    start: int
    end: int
    words: tuple[str, ...]

    def apply(self, typed: Sequence[str]) -> list[str]:
        """Return the query's words with this change made."""
        return [*typed[: self.start], *self.words, *typed[self.end :]]


def find_rewordings(lexicon: Lexicon, typed: Sequence[str]) -> list[Rewording]:
    """Return the rewordings of a query's words that the catalogue has, the longest first."""
    if len(typed) > MAX_QUERY_WORDS:
        return []
    runs = {
        (start, end): fold("".join(typed[start:end]))
        for start in range(len(typed))
        for end in range(start + 1, min(start + MAX_RUN, len(typed)) + 1)
    }
    candidates = [
        Rewording(*run, tuple(text.split()))
        for key, text in lexicon.name_index.wordings(runs.values())
        for run, joined in runs.items()
        if joined == key
    ]
    candidates += [
        Rewording(*run, spelled) for run, joined in runs.items() for spelled in numerals.spelled_out(joined)
    ]
    found = [each for each in candidates if _is_meant(lexicon, typed, each)]
    found += [*_joined(lexicon, typed, runs), *_split(lexicon, typed), *_in_full(lexicon, typed)]
    return sorted(dict.fromkeys(found), key=lambda each: each.start - each.end)[:MAX_REWORDINGS]


def _is_meant(lexicon: Lexicon, typed: Sequence[str], rewording: Rewording) -> bool:
    """Return whether a rewording is worth trying. A number must be in a title with another of the words."""
    run = typed[rewording.start : rewording.end]
    if list(rewording.words) == list(run):
        return False
    before, after = fold("".join(run)), fold("".join(rewording.words))
    if before == after:
        return before not in STOP_WORDS
    others = {*typed[: rewording.start], *typed[rewording.end :]}
    if not others and min(len(before), len(after)) < MIN_LONE_DIGITS:
        return False
    beside = {form for word in (others - STOP_WORDS or others) for form in lexicon.spellings(word)}
    return lexicon.name_index.has_phrase(rewording.words, beside)


def _joined(lexicon: Lexicon, typed: Sequence[str], runs: dict[tuple[int, int], str]) -> Iterator[Rewording]:
    """Yield "snowman" for "snow man", "abc" for "a b c" and "20000" for "20 000"."""
    joinable = {
        (start, end): joined
        for (start, end), joined in runs.items()
        if end - start > 1 and (len(joined) == end - start > 2 or STOP_WORDS.isdisjoint(typed[start:end]))
    }
    for folded, word in lexicon.accented(joinable.values()) if joinable else ():
        yield from (Rewording(*run, (word,)) for run, joined in joinable.items() if joined == folded)


def _split(lexicon: Lexicon, typed: Sequence[str]) -> Iterator[Rewording]:
    """Yield "harry potter" for "harrypotter", if no title or name has the word as typed."""
    for position, word in enumerate(typed):
        if len(word) >= 2 * MIN_PART and not lexicon.has(word):
            for cut in range(MIN_PART, len(word) - MIN_PART + 1):
                if lexicon.name_index.has_phrase(parts := (word[:cut], word[cut:])):
                    yield Rewording(position, position + 1, parts)


def _in_full(lexicon: Lexicon, typed: Sequence[str]) -> Iterator[Rewording]:
    """Yield "huckleberry finn" for "huck finn". Only a query that is as short as a name is read so."""
    if len(typed) > 4:
        return
    for position, (word, following) in enumerate(pairwise(typed)):
        if len(word) >= MIN_PART and STOP_WORDS.isdisjoint((word, following)):
            for longer in lexicon.name_index.lengthened(word, following):
                if len(longer) >= len(word) + MIN_PART:
                    yield Rewording(position, position + 2, (longer, following))
