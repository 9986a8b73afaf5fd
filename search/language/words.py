"""Splits text into words. The index holds words as they are written, and only a query is expanded."""

import re
import unicodedata
from typing import NamedTuple

MAX_WORD_LENGTH = 60
# Stands between two values of a field, so that a phrase cannot run from one into the next.
GAP = "_"

WORD = re.compile(r"[^\W_]+")
_CUT_WORD = re.compile(rf"([^\W_]{{1,{MAX_WORD_LENGTH}}})[^\W_]*")
_UNDECOMPOSABLE = str.maketrans(
    {"ø": "o", "æ": "a", "ð": "d", "đ": "d", "þ": "th", "ł": "l", "œ": "oe", "ı": "i"}
)

# Words that a query may hold and a book need not. None is also a common noun in another of the languages.
STOP_WORDS = frozenset(
    """
    a about an and at book books by for from in into is it of on or s set that
    the to where which who whose with
    ei että ja joka jonka jossa joissa kertoo kertova kirja kirjoja kuin se tai
    att av bok böcker de den det där en ett för i med och om på som till är
    """.split()  # noqa: SIM905
)


def words(text: str) -> list[str]:
    """Return the words of a text in lower case, each cut to `MAX_WORD_LENGTH` characters."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).replace("\u00ad", "").replace("İ", "I")
    return _CUT_WORD.findall(text.casefold())


def fold(word: str) -> str:
    """Return a word without its accents."""
    if word.isascii():
        return word
    # Most accents are Nordic, and need no walk through the letters.
    if (plain := word.replace("ä", "a").replace("ö", "o").replace("å", "a")).isascii():
        return plain
    decomposed = unicodedata.normalize("NFD", word.translate(_UNDECOMPOSABLE))
    return "".join(char for char in decomposed if not unicodedata.combining(char)) or word


class WholeKeys(NamedTuple):
    """The two terms under which a whole title or name is indexed: as spelled, and without accents."""

    spelled: str
    folded: str


def whole_keys(parts: list[str]) -> WholeKeys:
    """Return the index terms for the title or name that consists of these words."""
    return WholeKeys("s" + "".join(parts)[:120], "f" + "".join(map(fold, parts))[:120])
