"""Finds the titles of works in running text. A doubtful mention is left out."""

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
MAX_AUTHOR_DISTANCE = 12
# A made-up word of this length, such as "Nostromo", is taken for a title with no other evidence.
MIN_COINED_LENGTH = 7
MAX_SENTENCE_LENGTH = 400

_FUNCTION_WORDS = (STOP_WORDS - {"book", "books", "kirja", "bok", "set"}) | {"his", "her", "my", "no"}
_WORD_FOR_A_BOOK = re.compile(
    r"novels?|novella|book|play|poem|story|classic|masterpiece|\w*roman(?:en)?|boken|pjäsen|dikten"
    r"|\w*(?:romaani|teos|teokse|näytelmä|klassik|novelli|kokoelma|kirja(?!ili|llis|st|i[mn]))\w*"
)
# "Book One" is a part of a series, whatever book has that title.
_NUMBER_WORD = re.compile(r"one|two|three|four|five|six|seven|eight|nine|ten|\d{1,2}")
_CASE_ENDING = re.compile(r"(?:ss|st|ll|lt|n|t)?[aä]|lle|ksi|[aeiouyäö]?n|s")
# A stop after an initial or a short abbreviation ends no sentence.
_SENTENCE_END = re.compile(r"(?<!\b\w)(?<!\b[DMS][rt])(?<!\bMrs)[.!?…]+[\"”’»)]*\s+(?=[^a-zåäö])|\n+")
_OPENING_QUOTES = "\"“”„«»'‘’_*"
_CLOSING_QUOTES = "\"“”«»'’_*"


@dataclass(frozen=True)
class Mention:
    """A work whose title was found, with the sentence around it, shortened if it is long."""

    work: int
    sentence: str
    # Where the title stands in the sentence.
    start: int
    end: int


@lru_cache(maxsize=200_000)
def _finnish_lemma(word: str) -> str:
    return morphology.lemma(word, "fi") or word


@lru_cache(maxsize=200_000)
def _possible_lemmas(word: str, is_finnish: bool) -> frozenset[str]:
    """Return what a word may be a form of. Finnish inflects foreign names too: "Nostromossa"."""
    if not is_finnish:
        return frozenset({word, word.removesuffix("s") if len(word) > 4 else word})
    found = {word, _finnish_lemma(word)}
    if not morphology.lemma(word, "fi"):
        for at in range(max(len(word) - 3, 3), len(word)):
            if _CASE_ENDING.fullmatch(word, at):
                found |= {word[:at], word[:at].removesuffix("i"), re.sub("se$", "nen", word[:at])}
    return frozenset(found)


def _is_form(word: str, base: str, is_finnish: bool) -> bool:
    if word == base:
        return True
    if word[:2] != base[:2]:
        return False
    found = _possible_lemmas(word, is_finnish)
    return base in found or (is_finnish and _finnish_lemma(base) in found)


def may_be_form(word: str, base: str) -> bool:
    """Return whether the word may be a form of `base` in any language."""
    # Inflection changes the last four letters at most, which is quick to check first.
    if not word.startswith(base[: max(len(base) - 4, 2)]):
        return False
    return _is_form(word, base, is_finnish=False) or _is_form(word, base, is_finnish=True)


class TitleMatcher:
    """Finds mentions of the catalogue's works in a text.

    `titles` has the words of each work's titles and `other_names` those of all other things' names, both as
    the lexicon gives them. `surnames` returns the surnames of a work's authors.
    """

    def __init__(
        self,
        titles: Mapping[int, str],
        other_names: Iterable[str],
        surnames: Callable[[int], Collection[str]],
    ) -> None:
        self._surnames = surnames
        self._other_names = {name for text in other_names for name in text.split(f" {GAP} ")}
        self._other_name_words = {word for name in self._other_names for word in name.split()}
        # The works that have each title, grouped by the title's first two letters.
        self._works: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
        for work, text in titles.items():
            for title in filter(None, text.split(f" {GAP} ")):
                self._works[title[:2]][title].append(work)
        self._indexes: dict[str, dict[tuple[str, str], list[str]]] = {}

    def find(self, text: str, language: str) -> Iterator[Mention]:
        """Yield the mentions in a text in their order. `language` is its tag, and may be empty."""
        is_finnish = "fi" in morphology.languages_of(language)
        starts = [0, *(found.end() for found in _SENTENCE_END.finditer(text))]
        tokens = list(WORD.finditer(text))
        words = [token[0].casefold() for token in tokens]
        sentence = 0
        # The words before this one belong to a title that has been matched already.
        stop = 0
        capitals = {at: token.start() for at, token in enumerate(tokens) if not token[0][0].islower()}
        for at, offset in capitals.items():
            if at < stop:
                continue
            while sentence + 1 < len(starts) and starts[sentence + 1] <= offset:
                sentence += 1
            for title in self._titles_at(words, at, is_finnish):
                stop = at + title.count(" ") + 1
                end = (*starts, len(text))[bisect_left(starts, tokens[stop - 1].end())]
                occurrence = _Occurrence(
                    text, tokens, words, capitals, at, stop, starts[sentence], end, is_finnish
                )
                if (work := self._work_meant(title, occurrence)) is not None:
                    yield occurrence.mention(work)
                    break
                if stop > at + 1:
                    break  # The words of a longer title are no mention of a shorter one.
                stop = 0

    def _titles_at(self, words: list[str], at: int, is_finnish: bool) -> list[str]:
        """Return the titles that begin at this word: the longest first, and then the uninflected."""
        index = self._index(words[at][:2])
        following = words[at + 1][:2] if at + 1 < len(words) else ""
        candidates = {
            title
            for lemma in _possible_lemmas(words[at], is_finnish)
            for second in ("", following)
            for title in index.get((lemma, second), ())
        }
        found = []
        for title in candidates:
            parts = title.split()
            in_text = words[at : at + len(parts)]
            if len(in_text) == len(parts) and all(
                _is_form(word, part, is_finnish) for word, part in zip(in_text, parts, strict=True)
            ):
                is_inflected = in_text != parts
                found.append((-len(parts), is_inflected, title))
        return [title for *_, title in sorted(found)]

    def _index(self, start: str) -> dict[tuple[str, str], list[str]]:
        """Return the titles that start with two letters, by their first word and the start of their second.

        It is made only when needed, since an import that adds one review needs little of it.
        """
        if start not in self._indexes:
            index = self._indexes[start] = defaultdict(list)
            for title in self._works.get(start, ()):
                first, _, rest = title.partition(" ")
                for form in {first, _finnish_lemma(first)}:
                    index[form, rest.partition(" ")[0][:2]].append(title)
        return self._indexes[start]

    def _work_meant(self, title: str, occurrence: "_Occurrence") -> int | None:
        """Return the work that this occurrence of a title refers to, or None if that is in doubt."""
        works, parts = self._works[title[:2]][title], title.split()
        # "It" begins a great many sentences, whoever is named in them.
        if (
            all(part in _FUNCTION_WORDS for part in parts)
            and occurrence.begins_sentence
            and not occurrence.is_quoted
        ):
            return None
        if len(parts) == 1 and occurrence.is_inside_name and not occurrence.is_quoted:
            return None
        if names := occurrence.names_near:
            by_author = [
                work
                for work in works
                if any(
                    _is_form(name, surname, occurrence.is_finnish)
                    for surname in self._surnames(work)
                    for name in names
                )
            ]
            if by_author:
                return by_author[0] if len(by_author) == 1 else None
        if len(works) == 1 and self._is_title_without_author(title, parts, occurrence):
            return works[0]
        return None

    def _is_title_without_author(self, title: str, parts: list[str], occurrence: "_Occurrence") -> bool:
        """Return whether the words must be a title, even though no author is named near them."""
        if _NUMBER_WORD.fullmatch(title) and not occurrence.is_quoted:
            return False
        if occurrence.follows_word_for_a_book and (
            occurrence.is_quoted or len(parts) > 1 or title not in self._other_name_words
        ):
            return True
        content_words = [part for part in parts if part not in _FUNCTION_WORDS]
        if len(parts) == 1:
            if (
                occurrence.begins_sentence
                or len(title) < MIN_COINED_LENGTH
                or title in self._other_name_words
            ):
                return False
            return title.isalpha() and not morphology.is_word(title)
        if occurrence.is_quoted:
            return True
        if len(content_words) < 2 or title in self._other_names:
            return False
        capitals = [not token[0][0].islower() for token in occurrence.title_tokens]
        if all(capitals):
            # Names are written so too, but seldom begin with an article, least of all in mid-sentence.
            return parts[0] in _FUNCTION_WORDS and (not occurrence.begins_sentence or len(parts) > 2)
        if any(capitals[1:]):
            return len(parts) > 2
        # A name has its capital anyway, as in "Suomen historia".
        is_name = morphology.is_proper_noun(parts[0]) or (
            parts[0] in self._other_name_words and not morphology.is_word(parts[0])
        )
        return len(parts) > 3 or not (occurrence.begins_sentence or is_name)


class _Occurrence(NamedTuple):
    """A possible title: words `first` to `stop` of a text, in the sentence from `start` to `end`.

    The sentence's bounds are counted in characters.
    """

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
            and self.text[start - 1] in _OPENING_QUOTES
            and self.text[end : end + 3].lstrip(".,!?")[:1] in {*_CLOSING_QUOTES}
        )

    @property
    def is_inside_name(self) -> bool:
        """Whether a capitalised word follows, as one follows "Emma" in "Emma Thompson"."""
        after = self.tokens[self.stop] if self.stop < len(self.tokens) else None
        return bool(after and after[0][0].isupper() and self.text[self.span[1] : after.start()] in (" ", "-"))

    @property
    def follows_word_for_a_book(self) -> bool:
        if (
            self.begins_sentence
            or self.text[self.tokens[self.first - 1].end() : self.span[0]].strip(_OPENING_QUOTES) != " "
        ):
            return False
        return bool(_WORD_FOR_A_BOOK.fullmatch(self.words[self.first - 1]))

    @property
    def names_near(self) -> list[str]:
        """The capitalised words of the sentence that are near enough to be the author's name."""
        first, stop = self.first, self.stop
        return [
            self.words[at]
            for at, offset in self.capitals.items()
            if self.start <= offset < self.end
            and (first - MAX_AUTHOR_DISTANCE <= at < first or stop <= at < stop + MAX_AUTHOR_DISTANCE)
        ]

    def mention(self, work: int) -> Mention:
        start, end = self.span
        max_length = MAX_SENTENCE_LENGTH // 2
        before, after = self.text[self.start : start], self.text[end : self.end].rstrip()
        if len(before) > max_length:
            before = "… " + before[-max_length:].partition(" ")[2]
        if len(after) > max_length:
            after = after[:max_length].rpartition(" ")[0] + " …"
        return Mention(work, before + self.text[start:end] + after, len(before), len(before) + end - start)
