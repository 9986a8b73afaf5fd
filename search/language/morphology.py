"""Which words are forms of one another.

A dictionary knows that "Helsingissä" is "Helsinki" and "sodan" is "sota", which no stemmer does. Snowball
stems catch the names and compounds that it lacks. Stems are too crude to join two words that it does know.
"""

import marshal
import pickle
import threading
from array import array
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache, lru_cache
from importlib.metadata import version
from itertools import accumulate
from typing import Any, cast

import Stemmer
from django.conf import settings
from simplemma.strategies.dictionaries import DefaultDictionaryFactory, StreamDictionaryFactory

from graph.runtime.datafolder import write_atomically
from graph.text.languages import PORTAL_LANGUAGES
from search.language.words import fold

COMPOUNDING = ("fi", "sv")
MIN_STEM = 4

_stemmers = threading.local()


class _Packed:
    """A list that is only indexed, as one string of bytes."""

    def __init__(self, items: Iterable[Any]) -> None:
        packed = list(map(marshal.dumps, items))
        self._bytes, self._starts = b"".join(packed), array("I", accumulate(map(len, packed), initial=0))

    def __getitem__(self, at: int) -> Any:
        return marshal.loads(self._bytes[self._starts[at] : self._starts[at + 1]])


@cache
def _dictionary(language: str) -> Mapping[str, str]:
    """Compressed in memory, at a tenth of a dict's size. Opening takes seconds, so the result is kept."""
    kept = settings.DATA_DIR / "cache" / f"dictionary-{language}-{version('simplemma')}.pickle"
    with suppress(OSError, pickle.UnpicklingError, EOFError):
        return cast(Mapping[str, str], pickle.loads(kept.read_bytes()))
    dictionary: Any = StreamDictionaryFactory().get_dictionary(language)
    # As tuples, simplemma's restart points take more room than the dictionary itself.
    with suppress(AttributeError):
        dictionary._blocks = _Packed(dictionary._blocks)
    with suppress(OSError):
        kept.parent.mkdir(exist_ok=True)
        write_atomically(kept, pickle.dumps(dictionary))
    return cast(Mapping[str, str], dictionary)


def warm_up() -> None:
    """Load the dictionaries before the server forks, so that workers share them."""
    for language in PORTAL_LANGUAGES:
        _dictionary(language)


def languages_of(tag: str) -> tuple[str, ...]:
    """Text with no tag may be in any of the portal's languages."""
    language = tag.partition("-")[0]
    return (language,) if language in PORTAL_LANGUAGES else () if language else PORTAL_LANGUAGES


@lru_cache(maxsize=50_000)
def lemma(word: str, language: str) -> str | None:
    return _lemma(word, _dictionary(language))


def lemmas(words: Iterable[str], language: str, *, many: bool) -> list[str | None]:
    """For very many words, unpacking the whole dictionary for a while is quicker than looking into it."""
    if not many:
        return [lemma(word, language) for word in words]
    unpacked = DefaultDictionaryFactory(cache_max_size=0).get_dictionary(language)
    return [_lemma(word, unpacked) for word in words]


def _lemma(word: str, dictionary: Mapping[str, str]) -> str | None:
    found = word.isalpha() and (dictionary.get(word) or dictionary.get(word.capitalize()))
    return found.casefold() if found else None


def is_word(word: str) -> bool:
    return any(lemma(word, language) for language in PORTAL_LANGUAGES)


def is_proper_noun(word: str) -> bool:
    """Whether a dictionary has the word with a capital: "suomen" is a language, and a country too."""
    return any(
        _dictionary(language).get(word.capitalize(), "")[:1].isupper() for language in PORTAL_LANGUAGES
    )


def stems(word: str, language: str) -> set[str]:
    if not hasattr(_stemmers, language):
        setattr(_stemmers, language, Stemmer.Stemmer(language, maxCacheSize=0))
    folded = fold(word)
    stem: str = getattr(_stemmers, language).stemWord(folded)
    if len(folded) < MIN_STEM or not word.isalpha():
        return set()
    return {folded, stem} if len(stem) >= MIN_STEM else {folded}


def index_keys(word: str, base: str | None, language: str) -> list[str]:
    """The keys that the lexicon files a word under, given its lemma."""
    mark = f"{language}~" if base else f"{language}?"
    return [base_key(fold(base or word), language), *[mark + stem for stem in stems(base or word, language)]]


def query_keys(word: str, language: str) -> set[str]:
    base = lemma(word, language)
    found = stems(word, language) | (stems(base, language) if base else set())
    keys = {base_key(fold(form), language) for form in (word, base or word)}
    return keys | {f"{language}{mark}{stem}" for stem in found for mark in ("?" if base else "?~")}


def base_key(base: str, language: str) -> str:
    return f"{language}:{base}"
