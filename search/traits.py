"""A work's traits, which sum up its editions, and the values of the `has` filter that follow from them.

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
from search.first_years import FirstYears

# Values of the `has` filter. Each facet gives one more: see `of_facet`.
YEAR = "year"
FIRST_YEAR = "first-year"
NON_BOOK = "non-book"
TRANSLATION = "translation"
TRANSLATION_YEAR = "translation-year"
ORIGINAL_PAGES = "original-pages"
TRANSLATED_PAGES = "translated-pages"
# A prefix, which is followed by the decade of the work's first translation.
TRANSLATED_IN = "translated-"


class Traits(NamedTuple):
    """A work's length and translation history. Pages are medians over editions, and zero is unknown."""

    pages: int
    original_pages: int
    translated_pages: int
    translation_year: int
    is_translated: bool
    # Whether the work's year is that of its first publication, as far as the catalogue shows.
    is_first_year: bool = False

    @property
    def values(self) -> list[str]:
        """The values of the `has` filter that the work passes because of these traits."""
        conditions = {
            FIRST_YEAR: self.is_first_year,
            TRANSLATION: self.is_translated,
            TRANSLATION_YEAR: self.translation_year,
            f"{TRANSLATED_IN}{self.translation_year // 10 * 10}": self.translation_year,
            ORIGINAL_PAGES: self.original_pages,
            TRANSLATED_PAGES: self.translated_pages,
        }
        return [value for value, holds in conditions.items() if holds]


def of_facet(facet: facets.Facet) -> str:
    """Return the value of the `has` filter that finds the things with any value of the facet."""
    return facet.name.replace("_", "-")


def mark(value: str) -> str:
    """Return the indexed word for a value of the `has` filter. No engine's tokenizer splits it."""
    return "has" + value.replace("-", "x")


def decade_in(value: str) -> int | None:
    """Return the decade in a value such as "translated-1970", or None for any other value."""
    found = re.fullmatch(TRANSLATED_IN + "(-?[1-9][0-9]{0,3}|0)", value)
    return int(found[1]) if found else None


def wording(value: str) -> str:
    """Return what a reader is shown for a value of the `has` filter."""
    if (decade := decade_in(value)) is not None:
        return _("first translation in %(years)s") % {"years": f"{decade}–{decade + 9}"}
    wordings = {of_facet(facet): str(facet.label).lower() for facet in facets.ALL.values()} | {
        YEAR: _("a known year"),
        FIRST_YEAR: _("a known year of first publication"),
        NON_BOOK: _("material other than a book"),
        TRANSLATION: _("a translation"),
        TRANSLATION_YEAR: _("a dated translation"),
        ORIGINAL_PAGES: _("page count of an original"),
        TRANSLATED_PAGES: _("page count of a translation"),
    }
    return wordings.get(value, value)


def read(loader: TripleLoader, works: Collection[str]) -> dict[str, Traits]:
    """Return each work's traits by its IRI. They are kept in the loader, for the next index that asks."""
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
    first_years = FirstYears(loader, works)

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
        original_pages: list[int] = []
        translated_pages: list[int] = []
        for edition in loader.links(work, v.HAS_EDITION):
            counts = (values.page_count(str(text)) for text in loader.values(edition, v.PAGES))
            pages = translated_pages if edition in translations else original_pages
            pages.extend(filter(None, counts))
        translation_years = (
            years[date] for edition in translations for date in loader.values(edition, v.YEAR)
        )
        return Traits(
            pages=_median(original_pages + translated_pages),
            original_pages=_median(original_pages),
            translated_pages=_median(translated_pages),
            translation_year=min(filter(None, translation_years), default=0),
            is_translated=bool(translations),
            is_first_year=first_years.is_known(work, translations),
        )

    return {work: traits(work) for work in works}


def _median(numbers: list[int]) -> int:
    return statistics.median_high(numbers) if numbers else 0
