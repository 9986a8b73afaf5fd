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
from search.language import numerals
from search.language.words import fold

# The languages that write compounds as one word.
COMPOUNDING = ("fi", "sv")
MIN_STEM = 4

_stemmers = threading.local()


class _Packed:
    """A read-only list whose items are packed into one string of bytes, to save memory."""

    def __init__(self, items: Iterable[Any]) -> None:
        packed = list(map(marshal.dumps, items))
        self._bytes = b"".join(packed)
        self._starts = array("I", accumulate(map(len, packed), initial=0))

    def __getitem__(self, index: int) -> Any:
        return marshal.loads(self._bytes[self._starts[index] : self._starts[index + 1]])


@cache
def _dictionary(language: str) -> Mapping[str, str]:
    """Return a language's map from word forms to lemmas, compressed to a tenth of a dict's size.

    Opening it takes seconds, so the result is cached in the data folder.
    """
    cache_file = settings.DATA_DIR / "cache" / f"dictionary-{language}-{version('simplemma')}.pickle"
    with suppress(OSError, pickle.UnpicklingError, EOFError):
        return cast(Mapping[str, str], pickle.loads(cache_file.read_bytes()))
    dictionary: Any = StreamDictionaryFactory().get_dictionary(language)
    # As tuples, simplemma's restart points take more room than the dictionary itself.
    with suppress(AttributeError):
        dictionary._blocks = _Packed(dictionary._blocks)
    with suppress(OSError):
        cache_file.parent.mkdir(exist_ok=True)
        write_atomically(cache_file, pickle.dumps(dictionary))
    return cast(Mapping[str, str], dictionary)


def warm_up() -> None:
    """Load the dictionaries before the server forks, so that workers share them."""
    for language in PORTAL_LANGUAGES:
        _dictionary(language)
    numerals.warm_up()


def languages_of(tag: str) -> tuple[str, ...]:
    """Return the portal's languages that text with this tag may be in. With no tag, that is all."""
    language = tag.partition("-")[0]
    if not language:
        return PORTAL_LANGUAGES
    return (language,) if language in PORTAL_LANGUAGES else ()


@lru_cache(maxsize=50_000)
def lemma(word: str, language: str) -> str | None:
    """Return a word's dictionary form in a language, or None if the dictionary does not have the word."""
    return _lemma(word, _dictionary(language))


def lemmas(words: Iterable[str], language: str, *, many: bool) -> list[str | None]:
    """Return the lemma of each word.

    With `many`, the whole dictionary is unpacked for the call, which is quicker for very many words.
    """
    if not many:
        return [lemma(word, language) for word in words]
    unpacked = DefaultDictionaryFactory(cache_max_size=0).get_dictionary(language)
    return [_lemma(word, unpacked) for word in words]


def _lemma(word: str, dictionary: Mapping[str, str]) -> str | None:
    found = word.isalpha() and (dictionary.get(word) or dictionary.get(word.capitalize()))
    return found.casefold() if found else None


def is_word(word: str) -> bool:
    """Return whether the dictionary of any of the portal's languages has the word."""
    return any(lemma(word, language) for language in PORTAL_LANGUAGES)


@lru_cache(maxsize=20_000)
def common_lemmas(word: str) -> frozenset[str]:
    """Return a word's dictionary forms in all the portal's languages, leaving out those of proper nouns."""
    found = (_dictionary(language).get(word, "") for language in PORTAL_LANGUAGES)
    return frozenset(each for each in found if each.islower())


def is_proper_noun(word: str) -> bool:
    """Return whether a dictionary has the word with a capital, even if it has it without too.

    For example, "suomen" is a form of both a language and a country.
    """
    return any(
        _dictionary(language).get(word.capitalize(), "")[:1].isupper() for language in PORTAL_LANGUAGES
    )


def stems(word: str, language: str) -> set[str]:
    """Return the unaccented word and its Snowball stem, leaving out what is too short to be of use."""
    if not hasattr(_stemmers, language):
        setattr(_stemmers, language, Stemmer.Stemmer(language, maxCacheSize=0))
    folded = fold(word)
    stem: str = getattr(_stemmers, language).stemWord(folded)
    if len(folded) < MIN_STEM or not word.isalpha():
        return set()
    return {folded, stem} if len(stem) >= MIN_STEM else {folded}


def index_keys(word: str, base: str | None, language: str) -> list[str]:
    """Return the keys under which the lexicon files a word, given its lemma or None.

    "fi:sota" is the key of a base form. A stem's key has "~" after the language if the dictionary knows the
    word, and "?" if it does not.
    """
    prefix = f"{language}~" if base else f"{language}?"
    return [
        base_key(fold(base or word), language),
        *[prefix + stem for stem in stems(base or word, language)],
    ]


def query_keys(word: str, language: str) -> set[str]:
    """Return the keys under which to look for the other forms of a typed word. See `index_keys`."""
    base = lemma(word, language)
    found = stems(word, language) | (stems(base, language) if base else set())
    keys = {base_key(fold(form), language) for form in (word, base or word)}
    # A stem never joins two words that the dictionary knows.
    marks = ("?",) if base else ("?", "~")
    return keys | {f"{language}{mark}{stem}" for stem in found for mark in marks}


def base_key(base: str, language: str) -> str:
    """Return the lexicon's key for an unaccented base form."""
    return f"{language}:{base}"
