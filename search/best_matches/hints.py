"""What makes a work a likelier answer besides its words. Nothing here brings a work in, or rules one out.

The points are on the scale of `ranking`: each one makes a work about e times as likely.
"""

import numpy as np
from numpy.typing import NDArray

from graph.directory.layout import Numbers
from graph.directory.read import Directory
from search.best_matches import bm25
from search.best_matches.index import Index
from search.best_matches.request import Request
from search.best_matches.wording import granting_words

# For each point of a work's prominence.
PROMINENCE = 0.15
# For an omnibus, a retelling or a study, which shares its words with the work that is wanted.
DERIVED = -1.0
# For each audience or genre that the request hints at, and that the work has.
WISH = 1.0
# For each year by which a work is newer than the reader's memory of it, and at most.
TOO_NEW = -0.5
MAX_YEARS_TOO_NEW = 4


def points(index: Index, directory: Directory, request: Request, works: Numbers) -> NDArray[np.float64]:
    """Return the points that each of the works gains or loses."""
    things = directory.things
    found = PROMINENCE * things["prominence"][works].astype(float) + DERIVED * things["derived"][works]
    if request.wishes:
        granted = bm25.in_subjects(index, directory, [granting_words(wish) for wish in request.wishes])
        found += WISH * granted.sum(axis=0)[works]
    if request.latest_year:
        found += TOO_NEW * np.clip(things["year"][works] - request.latest_year, 0, MAX_YEARS_TOO_NEW)
    return np.asarray(found)
