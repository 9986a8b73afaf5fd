"""What a work's editions say about it as a whole, and the values of the `has` filter that follow.

Statistics count with the same traits, so that a number and the search that it links to agree.
"""

import re
import statistics
from collections.abc import Collection
from typing import NamedTuple

from django.utils.translation import gettext as _

from graph import fields
from graph import vocabulary as v
from graph.access.loader import DATE_TERMS, TripleLoader
from graph.text import values
from graph.text.languages import language_tag
from search import facets

YEAR = "year"
TRANSLATION = "translation"
TRANSLATION_YEAR = "translation-year"
ORIGINAL_PAGES = "original-pages"
TRANSLATED_PAGES = "translated-pages"
# Followed by a decade: that of the work's first translation.
TRANSLATED_IN = "translated-"


class Traits(NamedTuple):
    """Pages are medians over editions. Zero is unknown."""

    pages: int
    original_pages: int
    translated_pages: int
    translation_year: int
    is_translated: bool

    @property
    def values(self) -> list[str]:
        held = {
            TRANSLATION: self.is_translated,
            TRANSLATION_YEAR: self.translation_year,
            f"{TRANSLATED_IN}{self.translation_year // 10 * 10}": self.translation_year,
            ORIGINAL_PAGES: self.original_pages,
            TRANSLATED_PAGES: self.translated_pages,
        }
        return [value for value, is_held in held.items() if is_held]


def of_facet(facet: facets.Facet) -> str:
    """The value that stands for having any value of the facet."""
    return facet.name.replace("_", "-")


def mark(value: str) -> str:
    """The word in the index, which no engine's tokenizer splits."""
    return "has" + value.replace("-", "x")


def decade_in(value: str) -> int | None:
    found = re.fullmatch(TRANSLATED_IN + "(-?[1-9][0-9]{0,3}|0)", value)
    return int(found[1]) if found else None


def wording(value: str) -> str:
    if (decade := decade_in(value)) is not None:
        return _("first translation in %(years)s") % {"years": f"{decade}–{decade + 9}"}
    named = {of_facet(facet): str(facet.label).lower() for facet in facets.ALL.values()} | {
        YEAR: _("a known year"),
        TRANSLATION: _("a translation"),
        TRANSLATION_YEAR: _("a dated translation"),
        ORIGINAL_PAGES: _("page count of an original"),
        TRANSLATED_PAGES: _("page count of a translation"),
    }
    return named.get(value, value)


def read(loader: TripleLoader, works: Collection[str]) -> dict[str, Traits]:
    known: dict[str, Traits] = loader.notes.setdefault(__name__, {})
    if unread := [work for work in works if work not in known]:
        known |= _read(loader, unread)
    return {work: known[work] for work in works}


def _read(loader: TripleLoader, works: Collection[str]) -> dict[str, Traits]:
    loader.load(works, (*fields.EDITIONS, v.ORIGINAL_LANGUAGE))
    editions = {node for _work, node in loader.pairs(set(works), fields.EDITIONS) if isinstance(node, str)}
    loader.load(editions, (v.PAGES, v.LANGUAGE, v.TRANSLATOR, v.ORIGINAL, v.YEAR))
    dates = {date for _edition, date in loader.pairs(editions, (v.YEAR,))}
    loader.load((date for date in dates if isinstance(date, str)), DATE_TERMS)
    years = {date: loader.year(date) for date in dates}

    def languages(node: str, term: str) -> set[str]:
        return {language_tag(str(value)) or str(value) for value in loader.values(node, term)}

    def is_translation(edition: str, original: set[str]) -> bool:
        if loader.values(edition, v.TRANSLATOR) or loader.values(edition, v.ORIGINAL):
            return True
        own = languages(edition, v.LANGUAGE)
        return bool(own and original) and own.isdisjoint(original)

    def traits(work: str) -> Traits:
        original = languages(work, v.ORIGINAL_LANGUAGE)
        translations = {
            node for node in loader.links(work, *fields.EDITIONS) if is_translation(node, original)
        }
        pages: dict[bool, list[int]] = {False: [], True: []}
        for edition in loader.links(work, v.HAS_EDITION):
            counts = (values.page_count(str(text)) for text in loader.values(edition, v.PAGES))
            pages[edition in translations] += filter(None, counts)
        dated = (years[date] for edition in translations for date in loader.values(edition, v.YEAR))
        return Traits(
            _median(pages[False] + pages[True]),
            _median(pages[False]),
            _median(pages[True]),
            min(filter(None, dated), default=0),
            bool(translations),
        )

    return {work: traits(work) for work in works}


def _median(numbers: list[int]) -> int:
    return statistics.median_high(numbers) if numbers else 0
