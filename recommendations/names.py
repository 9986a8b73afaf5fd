"""Reads titles and the names of subjects."""

import re
import tomllib
from functools import cache
from pathlib import Path
from zlib import crc32

from graph.directory.layout import Numbers
from graph.subjects.vagueness import Meaning as Meaning
from graph.subjects.vagueness import meaning as meaning
from graph.subjects.vagueness import meaning_of_word
from search.language.lexicon import Lexicon
from search.language.words import GAP

STEM_LENGTH = 5
MAX_STEMS = 3

# The names of things by their numbers. A name is its words in lower case, with a space between them.
Names = dict[int, list[str]]


def load_names(lexicon: Lexicon, numbers: Numbers) -> Names:
    """Return all the names of the things, in every language. A thing with no name is left out."""
    return {
        number: text.split(f" {GAP} ") for number, text in lexicon.names(numbers.tolist()).items() if text
    }


def title_key(title: str) -> str:
    """Return a title without its article, or an opening such as "the adventures of"."""
    return _openings().sub("", title, count=1)


def stems(names: list[str]) -> list[int]:
    """Return MAX_STEMS hashes. Near synonyms, such as "dystopia" and "dystopian fiction", share one."""
    words = names[0].split()
    words = [word for word in words if meaning_of_word(word) is Meaning.TELLING] or words
    # "Sci fi" is also "scifi".
    forms = ["".join(words), *sorted(words, key=len, reverse=True)] * MAX_STEMS
    return [crc32(form.removesuffix("s")[:STEM_LENGTH].encode()) for form in forms[:MAX_STEMS]]


@cache
def _openings() -> re.Pattern[str]:
    languages = tomllib.loads(Path(__file__).with_name("title_openings.toml").read_text(encoding="utf-8"))
    longest_first = sorted(
        (each for entries in languages.values() for each in entries), key=len, reverse=True
    )
    return re.compile(f"^(?:{'|'.join(longest_first)}) ")
