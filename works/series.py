"""A series, as its page and its JSON show it."""

from dataclasses import dataclass

import numpy as np

from graph import fields
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue, Ref
from graph.directory.layout import Numbers
from graph.directory.read import Entry
from graph.kinds import Kind
from web.profiles import Profile, load_around, profile
from works import reading_order as ordering
from works.reading_order import ReadingOrder
from works.series_types import is_story_series

SHOWN_AUTHORS = 6


@dataclass(frozen=True)
class Series:
    """A series of books, with the series above and below it."""

    profile: Profile
    # False for a publisher's series.
    is_story: bool
    keywords: tuple[Ref, ...]
    parents: list[Ref]
    subseries: list[Ref]
    # The same story's series under other names.
    twins: list[Ref]
    order: ReadingOrder


def reading_order(localized: LocalizedCatalogue, series: int) -> ReadingOrder:
    """Return the works of a story's series in reading order.

    A publisher's series has none, so it is a plain list: by number, and then the most prominent first.
    """
    directory = localized.directory
    if is_story_series(directory, series):
        return ordering.reading_order(directory, series, localized.language)
    numbers = ordering.catalogued_parts(directory, series)
    works = directory.by_prominence(np.array(list(numbers), np.int32), localized.language)
    parts = np.array([numbers[work] for work in works.tolist()], np.float32)
    order = np.argsort(parts, kind="stable")
    return ReadingOrder(works[order], parts[order], story_length=0)


def load_series(localized: LocalizedCatalogue, entry: Entry) -> Series:
    """Read a series and the order of its works from the catalogue."""
    directory = localized.directory
    load_around(localized, entry)

    def related(numbers: Numbers) -> list[Ref]:
        others = directory.only(numbers[numbers != entry.number], Kind.SERIES)
        return localized.refs_by_number(directory.by_name(others, localized.language))

    return Series(
        profile=profile(localized, entry),
        is_story=is_story_series(directory, entry.number),
        keywords=localized.values(entry.iri, fields.KEYWORDS),
        parents=[
            *related(directory.broader(entry.number)),
            *localized.refs(localized.graph.texts(entry.iri, v.IN_SERIES)),
        ],
        subseries=related(directory.narrower(entry.number)),
        twins=localized.refs_by_number(ordering.twins(directory, entry.number)),
        order=reading_order(localized, entry.number),
    )


def works_with_subseries(localized: LocalizedCatalogue, series: Entry) -> Numbers:
    """Return the works that are in a series, or in any series below it."""
    directory = localized.directory
    return directory.sources(directory.with_narrower(series.number), fields.SERIES, kind=Kind.WORK)


def main_authors(localized: LocalizedCatalogue, works: Numbers) -> list[Ref]:
    """Return the few authors who have written the most of these works."""
    return localized.refs_by_number(localized.directory.commonest(works, fields.AUTHORS, count=SHOWN_AUTHORS))
