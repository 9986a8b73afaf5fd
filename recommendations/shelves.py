"""The shelves beside a work that need no guessing: librarians' picks, the series, and the author."""

from dataclasses import dataclass

import numpy as np

from graph import fields
from graph.access.localized import LocalizedCatalogue
from graph.directory.layout import Numbers
from graph.directory.read import Entry
from graph.kinds import Kind
from recommendations.similar import with_other_names
from works.series import reading_order

SHELF_LENGTH = 6
MAX_PICKS = 4 * SHELF_LENGTH


@dataclass(frozen=True)
class Shelves:
    """The works on each of the three shelves, by their numbers in the directory."""

    picks: Numbers
    next_in_series: Numbers
    by_author: Numbers

    @property
    def all(self) -> list[int]:
        """The works of all the shelves together."""
        return list(np.concatenate([self.picks, self.next_in_series, self.by_author]).tolist())


def load_shelves(localized: LocalizedCatalogue, work: Entry) -> Shelves:
    """Return the shelves of a work. The author's shelf repeats nothing that is on the other two."""
    directory = localized.directory
    picks = directory.only(directory.targets(work.number, fields.PICKS), Kind.WORK)
    picks = np.setdiff1d(picks, [work.number]).astype(np.int32)
    following = _next_in_series(localized, work)
    return Shelves(
        picks=directory.by_year(picks, localized.language)[:MAX_PICKS],
        next_in_series=np.array(following, np.int32),
        by_author=_by_same_author(localized, work, shown=[*following, *picks]),
    )


def _next_in_series(localized: LocalizedCatalogue, work: Entry) -> list[int]:
    all_series = localized.directory.targets(work.number, fields.SERIES).tolist()
    orders = [reading_order(localized, series) for series in all_series]
    # The shortest series is the story's own; a long one is more likely the publisher's.
    for order in sorted(orders, key=lambda order: len(order.works)):
        own_parts = order.parts[order.works == work.number]
        if len(own_parts) and not np.isnan(own_parts[0]):
            return list(order.works[order.parts > own_parts[0]][:SHELF_LENGTH].tolist())
    return []


def _by_same_author(localized: LocalizedCatalogue, work: Entry, shown: list[int]) -> Numbers:
    """Return the author's works that are nearest in time, or the latest if this one has no year."""
    directory, language = localized.directory, localized.language
    authors = with_other_names(directory, directory.targets(work.number, fields.AUTHORS))
    others = directory.sources(authors, fields.AUTHORS, kind=Kind.WORK)
    # A story is found through its collection.
    stories = directory.links_from(others, fields.COLLECTIONS)["source"]
    excluded = [work.number, *shown, *stories, *directory.targets(work.number, fields.COLLECTIONS)]
    others = directory.by_name(np.setdiff1d(others, excluded).astype(np.int32), language)
    distance = np.abs(directory.things["year"][others].astype(np.int32) - (work.year or 9999))
    nearest = others[np.argsort(distance, kind="stable")[:SHELF_LENGTH]]
    return directory.by_year(nearest, language)
