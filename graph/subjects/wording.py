"""Tells from the word lists in the folder `words` that a heading says nothing of what a book is about.

`words/en.toml` says what each list is for.
"""

import re
import tomllib
from functools import cache, lru_cache
from pathlib import Path

# No listed heading is longer. The limit bounds the work of the patterns.
MAX_LENGTH = 120

_GENERAL = ("language", "literature", "code")
_NO_SUBJECT = (*_GENERAL, "form", "format", "audience")


@cache
def _lists_by_language() -> list[dict[str, list[str]]]:
    files = sorted(Path(__file__).with_name("words").glob("*.toml"))
    return [tomllib.loads(file.read_text(encoding="utf-8")) for file in files]


def _alternatives(name: str) -> str:
    return f"(?:{'|'.join(entry for lists in _lists_by_language() for entry in lists.get(name, ()))})"


@cache
def _pattern(*names: str) -> re.Pattern[str]:
    alternatives = "|".join(map(_alternatives, names))
    return re.compile(alternatives.replace("{nationality}", _alternatives("nationality")))


@lru_cache(maxsize=1 << 15)
def _is_listed(heading: str, *names: str) -> bool:
    return len(heading) <= MAX_LENGTH and bool(_pattern(*names).fullmatch(heading.lower().strip(" .")))


@cache
def _nationality() -> re.Pattern[str]:
    word = _alternatives("nationality")
    return re.compile(rf"^{word} (?=\w)|, {word}(?: \(\w+\))?$", re.IGNORECASE)


def without_nationality(heading: str) -> str:
    """Turn "Sea stories, English" into "Sea stories", and "American wit and humor" into "wit and humor"."""
    return _nationality().sub("", heading)


def is_general(heading: str) -> bool:
    """Return whether a heading names only literature as such, or that of a language, or is a trade code."""
    return _is_listed(heading, *_GENERAL)


def is_language(heading: str) -> bool:
    """Return whether a heading names the literature of a language, or translations."""
    return _is_listed(heading, "language")


def is_scholarly(heading: str) -> bool:
    """Return whether a heading is a topic of scholarship, which in a story's record describes the edition."""
    return _is_listed(heading, "scholarship", *_GENERAL)


def names_only_form(subtitle: str) -> bool:
    """Return whether a subtitle says no more than the book's form does, as "A novel" and "Romaani" do."""
    return _is_listed(subtitle, "form_subtitle")


def is_no_subject(heading: str) -> bool:
    """Return whether a heading is general, or tells a book's form, format or audience."""
    return _is_listed(heading, *_NO_SUBJECT) or _is_listed(without_nationality(heading), *_NO_SUBJECT)


def is_shelf(keyword: str) -> bool:
    """Return whether a free keyword is a reader's note about a book, as "to-read" is."""
    return _is_listed(keyword, "shelf")


def is_criticism(subdivision: str) -> bool:
    """Return whether a subdivision shows that the book is about the literature named before it."""
    return _is_listed(subdivision, "criticism")


def is_travelling_hero(heading: str) -> bool:
    """Return whether a heading names a kind of hero whose home country need not be the story's place."""
    return _is_listed(heading, "travelling_hero")


def is_aspect(subdivision: str) -> bool:
    """Return whether a subdivision means nothing apart from the term before it, as "Investigation" does."""
    return _is_listed(subdivision, "aspect")
