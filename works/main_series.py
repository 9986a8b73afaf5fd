"""Chooses the series that sum up many works, for an author's page and the home page."""

import numpy as np

from graph import fields
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from works.series_types import is_story_series

# How many of the most prominent series are looked at.
CANDIDATES = 300


def main_series(directory: Directory, works: Numbers, count: int, min_works: int = 2) -> list[int]:
    """Return up to `count` stories' series that have `min_works` of the works, the most prominent first.

    Publishers give one series several names, so one whose works are mostly in earlier ones is left out.
    """
    links = directory.links_from(works, fields.SERIES)
    members, of_series = np.unique(np.stack([links["source"], links["target"]]), axis=1)
    all_series, which, sizes = np.unique(of_series, return_inverse=True, return_counts=True)
    points = np.bincount(which, directory.things["prominence"][members] ** 2, len(all_series))
    order = np.lexsort((directory.things["rank_fi"][all_series], -points))
    chosen: list[int] = []
    covered: set[int] = set()
    for series in all_series[order[sizes[order] >= min_works]][:CANDIDATES].tolist():
        own = set(members[of_series == series].tolist())
        if 2 * len(own & covered) < len(own) and is_story_series(directory, series):
            chosen.append(series)
            covered |= own
        if len(chosen) == count:
            break
    return chosen
