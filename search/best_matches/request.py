"""Reads a reader's description of a book: how much each word says about the story, and what else it hints."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache

from graph.text.languages import PORTAL_LANGUAGES
from search.best_matches.wording import Wording, wording_of
from search.language import morphology
from search.language.query import MAX_LENGTH
from search.language.words import WORD, words

# The weights of words, where an ordinary word in the first sentence has 1.
WEAK_WORD = 0.4
PROPER_NAME = 1.3
IN_ASIDE = 0.7
# Each later sentence counts this much less, since a reader begins with what they remember best.
FADING = 0.04
# A text of up to this many words may have been typed without capitals.
MAX_CARELESS_WORDS = 20
# How many of a text's first words decide its language.
LANGUAGE_SAMPLE = 30

_QUOTED = r'["“”„«»][^"“”„«»\n]{1,80}["“”„«»]'
_EXCLUSION = re.compile(rf"(?<!\S)[-−](?:{_QUOTED}|[^\W\d_]\S*)")
_SENTENCE_END = re.compile(r"(?<=[.!?\]])\s+|\n+")
_NAME = r"[A-ZÅÄÖ][\w'’]+(?: (?:(?:of|the|and|in|ja|och) ){0,2}[A-ZÅÄÖ][\w'’]+)*"


@dataclass(frozen=True)
class RequestWord:
    """A word that says something about the story."""

    typed: str
    weight: float
    # A long text has its names capitalised, so its "king" is not Stephen King.
    may_be_name: bool
    # Whether it is a number or one of the weak words, which alone make no work a match.
    is_weak: bool


@dataclass(frozen=True)
class Request:
    """A description of a book, as the ranking takes it."""

    # The languages that it is most likely in.
    languages: tuple[str, ...]
    words: tuple[RequestWord, ...]
    # The text without its exclusions, for comparing by meaning.
    text: str
    # The audiences and genres that it hints at.
    wishes: frozenset[str]
    # The last year in which the reader says that the book was read or published.
    latest_year: int | None


def read_request(text: str) -> Request:
    """Read a few words or a whole post. Excluded words, and the books that it rules out, are left out."""
    text = _EXCLUSION.sub(" ", text[:MAX_LENGTH])
    typed = words(text)
    languages = _languages(typed)
    wording = wording_of(languages)
    is_careless = len(typed) <= MAX_CARELESS_WORDS or text.islower()
    sentences = [
        _Sentence(each, languages)
        for each in _SENTENCE_END.split(_ruled_out(wording.ruling_out).sub(" ", text))
        if WORD.search(each)
    ]
    joined = f" {' '.join(typed)} "
    years = (
        year for each in sentences if each.has_any(wording.dating) for year in _years(each.text, wording)
    )
    return Request(
        languages,
        tuple(_weigh(sentences, wording, is_careless)),
        text,
        frozenset(wish for phrase, wish in wording.wishes.items() if f" {phrase} " in joined),
        max(years, default=None),
    )


class _Sentence:
    def __init__(self, text: str, languages: tuple[str, ...]) -> None:
        self.text = text
        self.words = words(text)
        self.bases = {
            word: next(filter(None, (morphology.lemma(word, language) for language in languages)), word)
            for word in self.words
        }
        self.capitalised = {word.casefold() for word in WORD.findall(text) if word[0].isupper()}
        self.names = {word.casefold() for word in re.findall(r"(?<=[a-zåäö,] )\w+", text) if word.istitle()}

    def has_any(self, listed: frozenset[str]) -> bool:
        return not (listed.isdisjoint(self.words) and listed.isdisjoint(self.bases.values()))


def _languages(typed: list[str]) -> tuple[str, ...]:
    """Return the languages that have the most of the words. Words of grammar count twice."""
    sample = list(dict.fromkeys(typed))[:LANGUAGE_SAMPLE]
    votes = {
        language: sum(
            bool(morphology.lemma(word, language)) + (word in wording_of((language,)).ignored)
            for word in sample
        )
        for language in PORTAL_LANGUAGES
    }
    return tuple(language for language in votes if votes[language] == max(votes.values()))


def _weigh(sentences: list[_Sentence], wording: Wording, is_careless: bool) -> Iterator[RequestWord]:
    """Yield each word once, whatever its forms. Its weight grows with the square root of its repeats."""
    occurrences: dict[str, list[tuple[str, _Sentence, float]]] = defaultdict(list)
    for position, sentence in enumerate(sentences):
        is_aside = position > 0 and sentence.has_any(wording.aside)
        weight = (IN_ASIDE if is_aside else 1) / (1 + FADING * position)
        for word in sentence.words:
            base = sentence.bases[word]
            if word in wording.weak or wording.ignored.isdisjoint((word, base)):
                occurrences[base].append((word, sentence, weight))
    for base, found in occurrences.items():
        typed = found[0][0]
        weights = [weight for _, _, weight in found]
        weight = (max(weights) * sum(weights)) ** 0.5
        is_weak = typed[0].isdigit() or not wording.weak.isdisjoint((typed, base))
        if is_weak:
            weight *= WEAK_WORD
        if any(word in sentence.names for word, sentence, _ in found):
            weight *= PROPER_NAME
        may_be_name = is_careless or any(word in sentence.capitalised for word, sentence, _ in found)
        yield RequestWord(typed, weight, may_be_name, is_weak)


@cache
def _ruled_out(phrases: tuple[str, ...]) -> re.Pattern[str]:
    """Return a pattern for the titles and names that follow one of the phrases: "it's not Harry Potter"."""
    cue = _any_of(phrases).replace(r"\ ", "[ '’]")
    named = rf"(?:the |by )?(?:{_QUOTED}|{_NAME})"
    return re.compile(rf"\b(?i:{cue}) {named}(?:(?:,| or| by| tai| eller) {named})*")


def _years(sentence: str, wording: Wording) -> Iterator[int]:
    """Yield the years in a sentence, and the last year of each decade: "2004", "1990s", "90-luvulla"."""
    pattern = rf"(?<!\d)(19[4-9]\d|20[0-9]\d|[05-9]0)(?!\d)({_any_of(wording.decade_endings)})?"
    for digits, is_decade in re.findall(pattern, sentence):
        if len(digits) == 4:
            yield int(digits) + (9 if is_decade and digits.endswith("0") else 0)
        elif is_decade:
            yield (2000 if digits == "00" else 1900) + int(digits) + 9


def _any_of(texts: Iterable[str]) -> str:
    return "|".join(map(re.escape, texts))
