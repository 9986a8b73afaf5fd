"""Tells how much a subject's name says of a book, from the words in `vague_words.toml`.

The recommender weighs subjects by it, and pages choose by it which subjects to name.
"""

import re
import tomllib
from enum import IntEnum
from functools import cache, lru_cache
from pathlib import Path


class Meaning(IntEnum):
    """How much a subject says of what a book is like."""

    TELLING = 0
    # "Young adult", "French poetry": true of too many unlike books to be a reason.
    BROAD = 1
    # "Texts", "Electronic books".
    EMPTY = 2


def meaning(names: list[str]) -> Meaning:
    """Return how much a subject says, by the vaguest of its names. Each is in lower case, and only words."""
    return max(map(_meaning_of_name, names))


@lru_cache(maxsize=2**16)
def meaning_of_word(word: str) -> Meaning:
    """Return how much one word in lower case says."""
    if _words("empty").fullmatch(word):
        return Meaning.EMPTY
    return Meaning.BROAD if _words("broad").fullmatch(word) else Meaning.TELLING


def _meaning_of_name(name: str) -> Meaning:
    found = Meaning.EMPTY
    # The apostrophe of "children's" has become a space.
    for word in f"{name} ".replace(" s ", "s ").split():
        found = min(found, meaning_of_word(word))
        if found is Meaning.TELLING:
            break
    return found


@cache
def _words(list_name: str) -> re.Pattern[str]:
    languages = tomllib.loads(Path(__file__).with_name("vague_words.toml").read_text(encoding="utf-8"))
    return re.compile("|".join(entry for lists in languages.values() for entry in lists.get(list_name, ())))
