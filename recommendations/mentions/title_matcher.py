"""Finding the titles of works in running text. A doubtful mention is left out."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from search.language import morphology
from search.language.words import GAP, STOP_WORDS, WORD

# How many words away from a title its author's name is still evidence.
NEAR = 12
MIN_COINED_LENGTH = 7
MAX_SENTENCE_LENGTH = 400

_LITTLE = (STOP_WORDS - {"book", "books", "kirja", "bok", "set"}) | {"his", "her", "my", "no"}
_WORD_FOR_A_BOOK = re.compile(
    r"novels?|novella|book|play|poem|story|classic|masterpiece|\w*roman(?:en)?|boken|pjäsen|dikten"
    r"|\w*(?:romaani|teos|teokse|näytelmä|klassik|novelli|kokoelma|kirja(?!ili|llis|st|i[mn]))\w*"
)
_CASE_ENDING = re.compile(r"(?:ss|st|ll|lt|n|t)?[aä]|lle|ksi|[aeiouyäö]?n|s")
# A stop after an initial or a short abbreviation ends no sentence.
_SENTENCE_END = re.compile(r"(?<!\b\w)(?<!\b[DMS][rt])(?<!\bMrs)[.!?…]+[\"”’»)]*\s+(?=[^a-zåäö])|\n+")
_OPENING, _CLOSING = "\"“”„«»'‘’_*", "\"“”«»'’_*"


@dataclass(frozen=True)
class Mention:
    work: int
    sentence: str
    # Where the title stands in the sentence.
    start: int
    end: int


@lru_cache(maxsize=200_000)
def _base(word: str) -> str:
    return morphology.lemma(word, "fi") or word


@lru_cache(maxsize=200_000)
def _readings(word: str, is_finnish: bool) -> frozenset[str]:
    """What a word in a text may be a form of. Finnish inflects foreign names too: "Nostromossa"."""
    if not is_finnish:
        return frozenset({word, word.removesuffix("s") if len(word) > 4 else word})
    found = {word, _base(word)}
    if not morphology.lemma(word, "fi"):
        for at in range(max(len(word) - 3, 3), len(word)):
            if _CASE_ENDING.fullmatch(word, at):
                found |= {word[:at], word[:at].removesuffix("i"), re.sub("se$", "nen", word[:at])}
    return frozenset(found)


def _is_form(word: str, of: str, is_finnish: bool) -> bool:
    if word == of:
        return True
    if word[:2] != of[:2]:
        return False
    found = _readings(word, is_finnish)
    return of in found or (is_finnish and _base(of) in found)


def may_be_form(word: str, of: str) -> bool:
    """In any language. Inflection changes the last four letters at most, which is quick to see."""
    return word.startswith(of[: max(len(of) - 4, 2)]) and any(
        _is_form(word, of, each) for each in (False, True)
    )


class Titles:
    """`names` has the words of each work's titles, and `taken` those of all other things' names."""

    def __init__(
        self, names: Mapping[int, str], taken: Iterable[str], surnames: Callable[[int], Collection[str]]
    ) -> None:
        self._surnames = surnames
        self._taken = {name for text in taken for name in text.split(f" {GAP} ")}
        self._taken_words = {word for name in self._taken for word in name.split()}
        self._works: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
        for work, text in names.items():
            for title in filter(None, text.split(f" {GAP} ")):
                self._works[title[:2]][title].append(work)
        self._by_start: dict[str, dict[tuple[str, str], list[str]]] = {}

    def find(self, text: str, language: str) -> Iterator[Mention]:
        is_finnish = "fi" in morphology.languages_of(language)
        starts = [0, *(found.end() for found in _SENTENCE_END.finditer(text))]
        tokens = list(WORD.finditer(text))
        words = [token[0].casefold() for token in tokens]
        sentence = free = 0
        capitals = {at: token.start() for at, token in enumerate(tokens) if not token[0][0].islower()}
        for at, offset in capitals.items():
            if at < free:
                continue
            while sentence + 1 < len(starts) and starts[sentence + 1] <= offset:
                sentence += 1
            for title in self._beginning_at(words, at, is_finnish):
                free = at + title.count(" ") + 1
                end = (*starts, len(text))[bisect_left(starts, tokens[free - 1].end())]
                place = _Place(text, tokens, words, capitals, at, free, starts[sentence], end, is_finnish)
                if (work := self._meant(title, place)) is not None:
                    yield place.mention(work)
                    break
                if free > at + 1:
                    break  # The words of a longer title are no mention of a shorter one.
                free = 0

    def _beginning_at(self, words: list[str], at: int, is_finnish: bool) -> list[str]:
        """The longest first."""
        index = self._index(words[at][:2])
        following = words[at + 1][:2] if at + 1 < len(words) else ""
        found = []
        for title in {
            t
            for form in _readings(words[at], is_finnish)
            for then in ("", following)
            for t in index.get((form, then), ())
        }:
            parts = title.split()
            there = words[at : at + len(parts)]
            if len(there) == len(parts) and all(
                _is_form(a, b, is_finnish) for a, b in zip(there, parts, strict=True)
            ):
                found.append((-len(parts), there != parts, title))
        return [title for *_, title in sorted(found)]

    def _index(self, start: str) -> dict[tuple[str, str], list[str]]:
        """Made as needed, since an import that adds one review needs little of it."""
        if start not in self._by_start:
            index = self._by_start[start] = defaultdict(list)
            for title in self._works.get(start, ()):
                first, _, rest = title.partition(" ")
                for form in {first, _base(first)}:
                    index[form, rest.partition(" ")[0][:2]].append(title)
        return self._by_start[start]

    def _meant(self, title: str, place: "_Place") -> int | None:
        works, parts = self._works[title[:2]][title], title.split()
        # "It" begins a great many sentences, whoever is named in them.
        if all(part in _LITTLE for part in parts) and place.begins_sentence and not place.is_quoted:
            return None
        if len(parts) == 1 and place.is_inside_name and not place.is_quoted:
            return None
        if names := place.names_near:
            by_author = [
                work
                for work in works
                if any(
                    _is_form(name, surname, place.is_finnish)
                    for surname in self._surnames(work)
                    for name in names
                )
            ]
            if by_author:
                return by_author[0] if len(by_author) == 1 else None
        if len(works) == 1 and self._speaks_for_itself(title, parts, place):
            return works[0]
        return None

    def _speaks_for_itself(self, title: str, parts: list[str], place: "_Place") -> bool:
        if place.follows_word_for_a_book and (
            place.is_quoted or len(parts) > 1 or title not in self._taken_words
        ):
            return True
        telling = [part for part in parts if part not in _LITTLE]
        if len(parts) == 1:
            if place.begins_sentence or len(title) < MIN_COINED_LENGTH or title in self._taken_words:
                return False
            return title.isalpha() and not morphology.is_word(title)
        if place.is_quoted:
            return True
        if len(telling) < 2 or title in self._taken:
            return False
        capitals = [not token[0][0].islower() for token in place.title_tokens]
        if all(capitals):  # As a name is written, unless it begins with an article in mid-sentence.
            return parts[0] in _LITTLE and (not place.begins_sentence or len(parts) > 2)
        if any(capitals[1:]):
            return len(parts) > 2
        # A name has its capital anyway, as in "Suomen historia".
        is_name = morphology.is_proper_noun(parts[0]) or (
            parts[0] in self._taken_words and not morphology.is_word(parts[0])
        )
        return len(parts) > 3 or not (place.begins_sentence or is_name)


class _Place(NamedTuple):
    """Words `first` to `stop` of a text, in the sentence from character `start` to `end`."""

    text: str
    tokens: list[re.Match[str]]
    words: list[str]
    # For each word that has a capital, where it starts.
    capitals: dict[int, int]
    first: int
    stop: int
    start: int
    end: int
    is_finnish: bool

    @property
    def title_tokens(self) -> list[re.Match[str]]:
        return self.tokens[self.first : self.stop]

    @property
    def span(self) -> tuple[int, int]:
        return self.tokens[self.first].start(), self.tokens[self.stop - 1].end()

    @property
    def begins_sentence(self) -> bool:
        return not self.first or self.tokens[self.first - 1].start() < self.start

    @property
    def is_quoted(self) -> bool:
        start, end = self.span
        return (
            start > 0
            and self.text[start - 1] in _OPENING
            and self.text[end : end + 3].lstrip(".,!?")[:1] in {*_CLOSING}
        )

    @property
    def is_inside_name(self) -> bool:
        """As "Emma" is in "Emma Thompson"."""
        after = self.tokens[self.stop] if self.stop < len(self.tokens) else None
        return bool(after and after[0][0].isupper() and self.text[self.span[1] : after.start()] in (" ", "-"))

    @property
    def follows_word_for_a_book(self) -> bool:
        if (
            self.begins_sentence
            or self.text[self.tokens[self.first - 1].end() : self.span[0]].strip(_OPENING) != " "
        ):
            return False
        return bool(_WORD_FOR_A_BOOK.fullmatch(self.words[self.first - 1]))

    @property
    def names_near(self) -> list[str]:
        first, stop = self.first, self.stop
        return [
            self.words[at]
            for at, offset in self.capitals.items()
            if self.start <= offset < self.end and (first - NEAR <= at < first or stop <= at < stop + NEAR)
        ]

    def mention(self, work: int) -> Mention:
        start, end = self.span
        room = MAX_SENTENCE_LENGTH // 2
        before, after = self.text[self.start : start], self.text[end : self.end].rstrip()
        if len(before) > room:
            before = "… " + before[-room:].partition(" ")[2]
        if len(after) > room:
            after = after[:room].rpartition(" ")[0] + " …"
        return Mention(work, before + self.text[start:end] + after, len(before), len(before) + end - start)
