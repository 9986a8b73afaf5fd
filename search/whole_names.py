"""The terms of the index field `whole`, each of which names a thing outright: by its title or its author."""

import re
from collections.abc import Iterator

from search.language.words import WholeKeys, whole_keys, words

FIELD = "whole"

_ARTICLES = frozenset({"the", "a", "an", "en", "ett", "den", "det", "de"})
_SUBTITLE = re.compile(r"[:;]| \(|, (?:or|eli|eller)\b", re.IGNORECASE)


def main_title(title: str) -> str:
    """Return the words before the subtitle in "Frankenstein; or, The modern Prometheus", or else ""."""
    found = _SUBTITLE.search(title)
    return " ".join(words(title[: found.start()])) if found else ""


def main_title_keys(parts: list[str]) -> WholeKeys:
    """Return the terms for a main title, which differ from those of the same words as a whole title."""
    return WholeKeys(*("m" + key for key in whole_keys(parts)))


def with_and_without_article(name: str) -> Iterator[list[str]]:
    """Yield the words of a title or a name, and then the words after its article, if it has one."""
    parts = name.split()
    yield parts
    if len(parts) > 1 and parts[0] in _ARTICLES:
        yield parts[1:]


def author_key(id: str) -> str:
    """Return the term of the author with this ID, which the author and the author's works have."""
    return "by" + id
