"""Finds an author's own versions of a work, which the catalogue has as other works under longer titles."""

import numpy as np

from graph import fields
from graph.access.localized import LocalizedCatalogue
from graph.directory.layout import Numbers
from graph.directory.read import Entry
from graph.kinds import Kind
from recommendations.names import load_names
from search.searcher import Searcher
from works.series_types import story_series

# A shorter title, such as a hero's name, often begins the titles of sequels.
MIN_TITLE_WORDS = 3


def other_versions(localized: LocalizedCatalogue, work: Entry) -> Numbers:
    """Return the author's books whose titles begin with the work's, or with which its own begins.

    A sequel may be titled so too, and is told by its series or by a year of its own.
    """
    directory = localized.directory
    others = directory.sources(directory.targets(work.number, fields.AUTHORS), fields.AUTHORS, kind=Kind.WORK)
    others = directory.books(others[others != work.number])
    if work.year:
        others = others[np.isin(directory.things["year"][others], (0, work.year))]
    series = story_series(directory, directory.targets(work.number, fields.SERIES))
    others = np.setdiff1d(others, directory.sources(series, fields.SERIES))
    if not len(others):
        return others
    titles = load_names(Searcher(localized).lexicon, np.append(others, work.number))
    own = titles.pop(work.number, [])
    found = [
        other
        for other, theirs in titles.items()
        if any(_begins(one, title) or _begins(title, one) for one in own for title in theirs)
    ]
    return directory.by_prominence(np.array(found, np.int32), localized.language)


def _begins(start: str, title: str) -> bool:
    return f"{title} ".startswith(f"{start} ") and len(start.split()) >= MIN_TITLE_WORDS
