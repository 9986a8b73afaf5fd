"""The word lists in `words/`, as patterns. `words/en.toml` explains the lists and their syntax.

A pattern is matched against words that are each followed by one space. A list in a table is named with a
dot, as "audiences.children".
"""

import re
import tomllib
from collections import defaultdict
from functools import cache, lru_cache
from pathlib import Path

from graph.text.languages import PORTAL_LANGUAGES
from search.language.words import fold

# A word of this many letters may be typed without its accents. A shorter one could become another word.
MIN_UNACCENTED = 6


@cache
def _lists() -> dict[str, list[str]]:
    """Return the entries of each list, those of all the languages together."""
    lists: dict[str, list[str]] = defaultdict(list)
    for language in sorted(PORTAL_LANGUAGES):
        path = Path(__file__).with_name("words") / f"{language}.toml"
        for name, value in tomllib.loads(path.read_text(encoding="utf-8")).items():
            if isinstance(value, dict):
                for key, listed in value.items():
                    lists[f"{name}.{key}"] += listed
            else:
                lists[name] += value
    return dict(lists)


def entries(name: str) -> list[str]:
    """Return the entries of a list as they are written, or none if there is no such list."""
    return _lists().get(name, [])


@cache
def keys(table: str) -> list[str]:
    """Return the keys of a table, such as "children" of "audiences"."""
    return [name.partition(".")[2] for name in _lists() if name.startswith(f"{table}.")]


def _table_words(table: str) -> str:
    return "|".join(entry for key in keys(table) for entry in entries(f"{table}.{key}"))


def _word_pattern(word: str) -> str:
    match word:
        case "{year}":
            return "(?:1[0-9]|20)[0-9][0-9]"
        case "{decade}":
            return "(?:1[0-9]|20)?[0-9]0s?"
        case "{number}":
            return "[0-9]{1,3}|" + _table_words("cardinals")
        case "{ordinal}":
            return _table_words("ordinals")
    spellings = [word, fold(word)] if len(word) >= MIN_UNACCENTED else [word]
    return "|".join(each.replace("*", "[^ ]*") for each in dict.fromkeys(spellings))


def _phrase_pattern(phrase: str) -> str:
    parts = []
    for part in phrase.split():
        either = "|".join(map(_word_pattern, part.removesuffix("?").split("|")))
        parts.append(f"(?:(?:{either}) )" + "?" * part.endswith("?"))
    return "".join(parts)


@cache
def patterns(name: str) -> list[re.Pattern[str]]:
    """Return a pattern for each phrase of a list, or of all the lists of a table."""
    phrases = entries(name) or [entry for key in keys(name) for entry in entries(f"{name}.{key}")]
    return [re.compile("(?<![^ ])" + _phrase_pattern(phrase)) for phrase in phrases]


@cache
def any_of(name: str) -> re.Pattern[str]:
    """Return one pattern for all the phrases of a list or a table."""
    return re.compile("|".join(pattern.pattern for pattern in patterns(name)))


def is_listed(word: str, *names: str) -> bool:
    """Return whether a word is by itself a phrase of any of the lists or tables."""
    return any(any_of(name).fullmatch(f"{word} ") for name in names)


def key_of(word: str, table: str) -> str | None:
    """Return the key under which a table lists a word, or None."""
    if not is_listed(word, table):
        return None
    return next(key for key in keys(table) if is_listed(word, f"{table}.{key}"))


def number_of(word: str) -> int | None:
    """Return the small number that a word is, in digits or as a cardinal or an ordinal, or None."""
    key = word if re.fullmatch("[0-9]{1,3}", word) else key_of(word, "cardinals") or key_of(word, "ordinals")
    return int(key) if key else None


@cache
def _cue_pattern() -> re.Pattern[str]:
    words = {
        word
        for name, phrases in _lists().items()
        if name.partition(".")[0] not in ("catalogued", "whole", "quoting")
        for phrase in phrases
        for word in re.split(r"[ |?]+", phrase)
        if word
    }
    return re.compile("|".join(map(_word_pattern, sorted(words))))


@lru_cache(maxsize=10_000)
def is_cue(word: str) -> bool:
    """Return whether a word is in any phrase, so that it may be something else than a subject."""
    return bool(_cue_pattern().fullmatch(word))


@cache
def _compound_patterns() -> tuple[re.Pattern[str], re.Pattern[str]]:
    beginnings, endings = ("|".join(entries(name)) for name in ("beginnings", "endings"))
    return re.compile(f"({beginnings})(.{{3,}})"), re.compile(f"(.{{3,}}?)({endings})")


def compound_parts(word: str) -> list[tuple[str, ...]]:
    """Return the ways to split a word after a listed beginning, or before a listed ending."""
    found = [match.groups() for pattern in _compound_patterns() if (match := pattern.fullmatch(word))]
    return [] if found and is_listed(word, "whole", "formats") else found
