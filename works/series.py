"""Series and their reading order."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from graph import fields
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue, Ref
from graph.directory.layout import Numbers
from graph.directory.read import Entry
from graph.kinds import Kind
from web.profiles import Profile, load_around, profile

SHOWN_AUTHORS = 6


@dataclass(frozen=True)
class ReadingOrder:
    """The works of a series in the order to read them, as two arrays of the same length."""

    works: Numbers
    # Each work's number in the series, or NaN.
    parts: NDArray[np.float32]


@dataclass(frozen=True)
class Series:
    """A series of books, with the series above and below it."""

    profile: Profile
    keywords: tuple[Ref, ...]
    parents: list[Ref]
    subseries: list[Ref]
    order: ReadingOrder


def reading_order(localized: LocalizedCatalogue, series: int) -> ReadingOrder:
    """Sort the works of a series by their number in it, and then the unnumbered ones by year.

    A work that has several numbers comes once, at its lowest.
    """
    directory = localized.directory
    links = directory.links_to(series, fields.SERIES)
    links = links[directory.kinds[links["source"]] == Kind.WORK]
    works, parts = links["source"], links["value"]
    years = directory.things["year"][works]
    name_ranks = directory.things[f"rank_{localized.language}"][works]
    order = np.lexsort((name_ranks, np.where(years == 0, 9999, years), parts))
    _, first_positions = np.unique(works[order], return_index=True)
    order = order[np.sort(first_positions)]
    return ReadingOrder(works[order], parts[order])


def load_series(localized: LocalizedCatalogue, entry: Entry) -> Series:
    """Read a series and its reading order from the catalogue."""
    directory = localized.directory
    load_around(localized, entry)

    def related(numbers: Numbers) -> list[Ref]:
        others = directory.only(numbers[numbers != entry.number], Kind.SERIES)
        return localized.refs_by_number(directory.by_name(others, localized.language))

    return Series(
        profile=profile(localized, entry),
        keywords=localized.values(entry.iri, fields.KEYWORDS),
        parents=[
            *related(directory.broader(entry.number)),
            *localized.refs(localized.graph.texts(entry.iri, v.IN_SERIES)),
        ],
        subseries=related(directory.narrower(entry.number)),
        order=reading_order(localized, entry.number),
    )


def works_with_subseries(localized: LocalizedCatalogue, series: Entry) -> Numbers:
    """Return the works that are in a series, or in any series below it."""
    directory = localized.directory
    return directory.sources(directory.with_narrower(series.number), fields.SERIES, kind=Kind.WORK)


def main_authors(localized: LocalizedCatalogue, works: Numbers) -> list[Ref]:
    """Return the few authors who have written the most of these works."""
    return localized.refs_by_number(localized.directory.commonest(works, fields.AUTHORS, count=SHOWN_AUTHORS))
