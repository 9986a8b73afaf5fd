"""Which words are forms of one another.

A dictionary knows that "Helsingissä" is "Helsinki" and "sodan" is "sota", which no stemmer does. Snowball
stems catch the names and compounds that it lacks. Stems are too crude to join two words that it does know.
"""

import pickle
import threading
from collections.abc import Mapping
from contextlib import suppress
from functools import cache, lru_cache
from importlib.metadata import version
from typing import cast

import Stemmer
from django.conf import settings
from simplemma.strategies.dictionaries import StreamDictionaryFactory

from graph.datafolder import write_atomically
from graph.languages import PORTAL_LANGUAGES
from search.language.words import fold

COMPOUNDING = ("fi", "sv")
LEAST_STEM = 4

_stemmers = threading.local()


@cache
def _dictionary(language: str) -> Mapping[str, str]:
    """Compressed in memory, at a tenth of a dict's size. Opening takes seconds, so the result is kept."""
    kept = settings.DATA_DIR / "cache" / f"dictionary-{language}-{version('simplemma')}.pickle"
    with suppress(OSError, pickle.UnpicklingError, EOFError):
        return cast(Mapping[str, str], pickle.loads(kept.read_bytes()))
    dictionary = StreamDictionaryFactory().get_dictionary(language)
    with suppress(OSError):
        kept.parent.mkdir(exist_ok=True)
        write_atomically(kept, pickle.dumps(dictionary))
    return dictionary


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
    if not word.isalpha():
        return None
    dictionary = _dictionary(language)
    found = dictionary.get(word) or dictionary.get(word.capitalize())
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
        setattr(_stemmers, language, Stemmer.Stemmer(language))
    folded = fold(word)
    stem: str = getattr(_stemmers, language).stemWord(folded)
    return {each for each in (folded, stem) if len(each) >= LEAST_STEM and word.isalpha()}


def index_keys(word: str, language: str) -> tuple[str, set[str]]:
    """A word's base form, and the keys that the lexicon files it under."""
    if base := lemma(word, language):
        return fold(base), {
            base_key(fold(base), language),
            *(f"{language}~{s}" for s in stems(base, language)),
        }
    return fold(word), {base_key(fold(word), language), *(f"{language}?{s}" for s in stems(word, language))}


def query_keys(word: str, language: str) -> set[str]:
    base = lemma(word, language)
    found = stems(word, language) | (stems(base, language) if base else set())
    keys = {base_key(fold(form), language) for form in (word, base or word)}
    return keys | {f"{language}{mark}{stem}" for stem in found for mark in ("?" if base else "?~")}


def base_key(base: str, language: str) -> str:
    return f"{language}:{base}"
