"""Signs that a work is widely known, which lists add to its prominence.

They are all that there is to go on in a catalogue that has one edition of each book.
"""

import numpy as np
from numpy.typing import NDArray

from graph import extensions, fields
from graph.catalogue import Catalogue
from graph.directory.read import Directory
from graph.kinds import Kind

# Points by the logarithm of the count, on the scale of `graph.directory.prominence`.
# Another book that names the work or draws on it.
REFERENCE = 2.0
# A later part of the series that the work opens.
SEQUEL = 0.4
# The works that share one of its subjects, on average. Few books of a narrow niche are widely known.
MAINSTREAM = 1.5
# A work with fewer subjects gets a part of those points.
ENOUGH_SUBJECTS = 25
# An author gets this many times the points of their most renowned book.
BEST_BOOK = 2.0


def renown(catalogue: Catalogue) -> NDArray[np.float64]:
    """Return each thing's points, by its number. Get them with `catalogue.cached(renown)`."""
    directory = catalogue.directory
    size = len(directory.kinds)
    references = np.zeros(size)
    for find_works in extensions.referenced_works:
        references += np.bincount(find_works(catalogue), minlength=size)
    points: NDArray[np.float64] = (
        REFERENCE * np.log2(1 + references)
        + SEQUEL * np.log2(1 + _sequels(directory))
        + MAINSTREAM * _mainstream(directory)
    )
    points *= directory.kinds == Kind.WORK
    books = directory.books(np.flatnonzero(points * ~directory.things["derived"]).astype(np.int32))
    authorships = directory.links_from(books, fields.AUTHORS)
    np.maximum.at(points, authorships["target"], BEST_BOOK * points[authorships["source"]])
    return points


def _sequels(directory: Directory) -> NDArray[np.float64]:
    """Count the other works in the longest series that each work opens."""
    links = directory.links_from(directory.all(Kind.WORK), fields.SERIES)
    firsts = links[links["value"] == 1]
    counts = np.zeros(len(directory.kinds))
    np.maximum.at(counts, firsts["source"], directory.things["works"][firsts["target"]] - 1)
    return counts


def _mainstream(directory: Directory) -> NDArray[np.float64]:
    """Return the mean, over each work's subjects, of the logarithm of their numbers of works."""
    size = len(directory.kinds)
    links = directory.links_from(directory.all(Kind.WORK), *fields.SUBJECTS)
    sizes = np.log2(np.maximum(directory.things["works"][links["target"]], 1))
    counts = np.bincount(links["source"], minlength=size)
    return np.bincount(links["source"], sizes, size) / np.maximum(counts, ENOUGH_SUBJECTS)
