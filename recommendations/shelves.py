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

SHELF = 6


@dataclass(frozen=True)
class Shelves:
    picks: Numbers
    next_in_series: Numbers
    by_author: Numbers

    @property
    def all(self) -> list[int]:
        return list(np.concatenate([self.picks, self.next_in_series, self.by_author]).tolist())


def load_shelves(localized: LocalizedCatalogue, work: Entry) -> Shelves:
    directory, language = localized.directory, localized.language
    picks = np.setdiff1d(
        directory.only(directory.targets(work.number, fields.PICKS), Kind.WORK), [work.number]
    )

    following: list[int] = []
    orders = [
        reading_order(localized, series) for series in directory.targets(work.number, fields.SERIES).tolist()
    ]
    # The shortest series is the story's own; a long one is more likely the publisher's.
    for order in sorted(orders, key=lambda order: len(order.works)):
        own = order.parts[order.works == work.number]
        if len(own) and not np.isnan(own[0]):
            following = order.works[order.parts > own[0]][:SHELF].tolist()
            break

    authors = with_other_names(directory, directory.targets(work.number, fields.AUTHORS))
    others = directory.sources(authors, fields.AUTHORS, kind=Kind.WORK)
    # A story is found through its collection.
    stories = directory.links_from(others, fields.COLLECTIONS)["source"]
    shown = [work.number, *following, *picks, *stories, *directory.targets(work.number, fields.COLLECTIONS)]
    others = directory.by_name(np.setdiff1d(others, shown).astype(np.int32), language)
    distance = np.abs(directory.things["year"][others].astype(np.int32) - (work.year or 9999))
    nearest = others[np.argsort(distance, kind="stable")[:SHELF]]
    return Shelves(
        directory.by_year(picks.astype(np.int32), language)[: 4 * SHELF],
        np.array(following, np.int32),
        directory.by_year(nearest, language),
    )
