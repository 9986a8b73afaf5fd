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


@dataclass(frozen=True)
class ReadingOrder:
    works: Numbers
    # Each work's number in the series, or NaN.
    parts: NDArray[np.float32]


@dataclass(frozen=True)
class Series:
    profile: Profile
    keywords: tuple[Ref, ...]
    parents: list[Ref]
    subseries: list[Ref]
    order: ReadingOrder


def reading_order(localized: LocalizedCatalogue, series: int) -> ReadingOrder:
    """By number, then the unnumbered by year. A work that has several numbers stands at its lowest."""
    directory = localized.directory
    links = directory.links_to(series, fields.SERIES)
    links = links[directory.kinds[links["source"]] == Kind.WORK]
    works, years = links["source"], directory.things["year"][links["source"]]
    names = directory.things[f"rank_{localized.language}"][works]
    order = np.lexsort((names, np.where(years == 0, 9999, years), links["value"]))
    first = np.sort(np.unique(works[order], return_index=True)[1])
    return ReadingOrder(works[order][first], links["value"][order][first])


def load_series(localized: LocalizedCatalogue, entry: Entry) -> Series:
    directory = localized.directory
    load_around(localized, entry)

    def related(numbers: Numbers) -> list[Ref]:
        others = directory.only(numbers[numbers != entry.number], Kind.SERIES)
        return localized.listed(directory.by_name(others, localized.language))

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
