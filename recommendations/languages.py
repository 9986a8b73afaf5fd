"""Guesses whether a reader can read a book, from the page's language and the books that they chose."""

from enum import IntEnum
from typing import Any

import numpy as np

from graph import fields
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from graph.text.languages import PORTAL_LANGUAGES, language_tag

# A work in more languages than this does not tell which of them its reader reads.
MAX_TELLING_LANGUAGES = 3


class Readability(IntEnum):
    """How likely a reader is to read one of a book's languages. The likeliest comes first."""

    # In the page's language, or in none that the catalogue knows.
    CERTAIN = 0
    # In a language of the chosen books.
    LIKELY = 1
    # In another of the portal's languages.
    POSSIBLE = 2
    UNLIKELY = 3


def readability(directory: Directory, page_language: str, chosen: Numbers, others: Numbers) -> Any:
    """Return the `Readability` of each of the other works, for a reader of the chosen ones."""
    links = directory.links_from(others, fields.LANGUAGES)
    own = directory.targets(chosen, fields.LANGUAGES)
    if len(own) > MAX_TELLING_LANGUAGES:
        own = directory.targets(chosen, fields.ORIGINAL_LANGUAGE)
    by_language = dict.fromkeys(own.tolist(), Readability.LIKELY)
    for language in directory.entries(np.unique(links["target"])):
        tag = language_tag(language.iri)
        if tag == page_language:
            by_language[language.number] = Readability.CERTAIN
        elif tag in PORTAL_LANGUAGES:
            by_language.setdefault(language.number, Readability.POSSIBLE)
    best: dict[int, Readability] = {}
    for work, number in links[["source", "target"]].tolist():
        found = by_language.get(number, Readability.UNLIKELY)
        best[work] = min(found, best.get(work, found))
    return np.array([best.get(work, Readability.CERTAIN) for work in others.tolist()], np.int8)
