"""Reads titles and the names of subjects, with the word lists in words.toml."""

import re
import tomllib
from enum import IntEnum
from functools import cache, lru_cache
from pathlib import Path
from zlib import crc32

from graph.directory.layout import Numbers
from search.language.lexicon import Lexicon
from search.language.words import GAP

STEM_LENGTH = 5
MAX_STEMS = 3

# The names of things by their numbers. A name is its words in lower case, with a space between them.
Names = dict[int, list[str]]


class Meaning(IntEnum):
    """How much a subject says of what a book is like."""

    TELLING = 0
    # "Young adult", "French poetry": true of too many unlike books to be a reason.
    BROAD = 1
    # "Texts", "Electronic books".
    EMPTY = 2


def load_names(lexicon: Lexicon, numbers: Numbers) -> Names:
    """Return all the names of the things, in every language. A thing with no name is left out."""
    return {
        number: text.split(f" {GAP} ") for number, text in lexicon.names(numbers.tolist()).items() if text
    }


def title_key(title: str) -> str:
    """Return a title without its article, or an opening such as "the adventures of"."""
    return _openings().sub("", title, count=1)


def meaning(names: list[str]) -> Meaning:
    """Return how much a subject says, by the vaguest of its names."""
    return max(map(_meaning_of_name, names))


def stems(names: list[str]) -> list[int]:
    """Return MAX_STEMS hashes. Near synonyms, such as "dystopia" and "dystopian fiction", share one."""
    words = names[0].split()
    words = [word for word in words if _meaning_of_word(word) is Meaning.TELLING] or words
    # "Sci fi" is also "scifi".
    forms = ["".join(words), *sorted(words, key=len, reverse=True)] * MAX_STEMS
    return [crc32(form.removesuffix("s")[:STEM_LENGTH].encode()) for form in forms[:MAX_STEMS]]


def _meaning_of_name(name: str) -> Meaning:
    found = Meaning.EMPTY
    # The apostrophe of "children's" has become a space.
    for word in f"{name} ".replace(" s ", "s ").split():
        found = min(found, _meaning_of_word(word))
        if found is Meaning.TELLING:
            break
    return found


@lru_cache(maxsize=2**16)
def _meaning_of_word(word: str) -> Meaning:
    if _words("empty").fullmatch(word):
        return Meaning.EMPTY
    return Meaning.BROAD if _words("broad").fullmatch(word) else Meaning.TELLING


@cache
def _openings() -> re.Pattern[str]:
    longest_first = sorted(_entries("openings"), key=len, reverse=True)
    return re.compile(f"^(?:{'|'.join(longest_first)}) ")


@cache
def _words(list_name: str) -> re.Pattern[str]:
    return re.compile("|".join(_entries(list_name)))


def _entries(list_name: str) -> list[str]:
    languages = tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))
    return [entry for lists in languages.values() for entry in lists.get(list_name, ())]
