"""Finds the books that barely have a subject, so that its page does not open with them.

The data does not say how strongly a book has a subject. But the other subjects of a typical book go with this
one in the rest of the catalogue too, and those of a book that one reader has misfiled do not.
"""

import numpy as np
from numpy.typing import NDArray

from graph import fields
from graph.directory.layout import Numbers
from graph.directory.read import Directory

# A book with fewer subjects was given each of them on purpose.
MIN_SUBJECTS = 15
# A shorter list does not show what is typical of it, and a longer one is judged by a sample.
MIN_WORKS = 30
MAX_SAMPLE = 1000
# A book is typical if it fits as well as this percentile of the books.
TYPICAL = 70


def misfit(directory: Directory, works: Numbers, all_works: Numbers) -> NDArray[np.float64]:
    """Return, for some of a subject's works, how many times less they fit than a typical one, as its log₂."""
    if len(all_works) < MIN_WORKS:
        return np.zeros(len(works))
    size = len(directory.kinds)
    sample = all_works[:: len(all_works) // MAX_SAMPLE + 1]
    together = np.bincount(directory.links_from(sample, *fields.SUBJECTS)["target"], minlength=size)
    links = directory.links_from(works, *fields.SUBJECTS)
    # The share of each other subject's works that are in this list.
    shares = together[links["target"]] * (len(all_works) / len(sample))
    shares /= np.maximum(directory.things["works"][links["target"]], 1)
    counts = np.bincount(links["source"], minlength=size)[works]
    fits = np.bincount(links["source"], np.minimum(shares, 1), size)[works] / np.maximum(counts, 1)
    is_judged = (counts >= MIN_SUBJECTS) & (fits > 0)
    found = np.zeros(len(works))
    if is_judged.any():
        found[is_judged] = np.log2(np.percentile(fits[is_judged], TYPICAL) / fits[is_judged])
    return np.maximum(found, 0)
