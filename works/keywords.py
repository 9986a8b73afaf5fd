"""Chooses and orders the keywords that a work's page shows."""

import math
from collections.abc import Sequence

import numpy as np

from graph.access.localized import Ref
from graph.directory.read import Directory
from graph.kinds import Kind
from web.folding import MAX_UNFOLDED
from web.subject_names import is_shelf, is_vague, repeats_name, without_twins, work_count

# The keyword that tells the most has this many times the square root of the number of works: 300 of 10,000.
# A much commoner one sets few books apart, and a much rarer one is often one reader's whim.
TELLING_SIZE = 3


def shown_keywords(directory: Directory, keywords: Sequence[Ref], authors: Sequence[Ref]) -> tuple[Ref, ...]:
    """Return a long list with the most telling first, and without shelves, twins and the authors' names.

    A short list is someone's considered choice, and is shown as it is.
    """
    if len(keywords) <= MAX_UNFOLDED:
        return tuple(keywords)
    best_size = TELLING_SIZE * math.sqrt(np.count_nonzero(directory.kinds == Kind.WORK))

    def order(ref: Ref) -> tuple[bool, float]:
        return is_vague(ref), abs(math.log((1 + work_count(directory, ref)) / best_size))

    subjects = [ref for ref in keywords if not is_shelf(directory, ref) and not repeats_name(ref, authors)]
    return tuple(sorted(without_twins(directory, subjects), key=order))
