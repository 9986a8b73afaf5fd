"""The shelves beside a work that need no guessing: librarians' picks, the series, and the author."""

from dataclasses import dataclass

import numpy as np

from graph import fields
from graph.access.localized import LocalizedCatalogue
from graph.directory.layout import Numbers
from graph.directory.read import Entry
from graph.kinds import Kind
from recommendations.languages import Readability, readability
from recommendations.similar import with_other_names
from recommendations.similarity.model import Model
from recommendations.versions import other_versions
from web.best_known import best_known_first
from works.reading_order import next_in_series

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
    following = next_in_series(directory, work.number, localized.language)[:SHELF_LENGTH]
    return Shelves(
        picks=directory.by_year(picks, localized.language)[:MAX_PICKS],
        next_in_series=following,
        by_author=_by_same_author(localized, work, shown=[*following, *picks]),
    )


def _by_same_author(localized: LocalizedCatalogue, work: Entry, shown: list[int]) -> Numbers:
    """Return the author's best known books, with those that the reader can read first."""
    directory, language = localized.directory, localized.language
    authors = with_other_names(directory, directory.targets(work.number, fields.AUTHORS))
    others = directory.books(directory.sources(authors, fields.AUTHORS, kind=Kind.WORK))
    others = others[~localized.catalogue.cached(Model).is_secondary(others)]
    # A story is found through its collection, unless it has been reprinted as a book of its own.
    stories = directory.links_from(others, fields.COLLECTIONS)["source"]
    stories = stories[directory.things["editions"][stories] <= 1]
    same_story = [*directory.targets(work.number, fields.COLLECTIONS), *other_versions(localized, work)]
    excluded = [work.number, *shown, *stories, *same_story]
    others = best_known_first(localized, np.setdiff1d(others, excluded).astype(np.int32))
    readable = readability(directory, language, np.array([work.number], np.int32), others)
    return others[np.argsort(np.maximum(readable, Readability.LIKELY), kind="stable")[:SHELF_LENGTH]]
