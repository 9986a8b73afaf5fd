"""Works out what is broader and narrower for all things at once, with sparse matrices."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from graph import fields
from graph.directory.layout import ROLE, Numbers, Records
from graph.kinds import Kind

Matrix = Any  # scipy.sparse.csr_array

# How many steps up a hierarchy are followed. YSO, a deep vocabulary, needs fewer than half of them.
MAX_DEPTH = 40
# The fields that put one thing above another.
HIERARCHY_FIELDS = (fields.BROADER, fields.NARROWER, fields.SERIES)
_ROLES = [ROLE[field] for field in HIERARCHY_FIELDS]


def hierarchy(links: Records, kinds: NDArray[np.uint8]) -> tuple[Numbers, Numbers]:
    """Return two parallel arrays: narrower things, and the things that are directly above them.

    A series is above its sub-series, but not above its works.
    """
    is_hierarchy_role = np.isin(np.arange(len(ROLE)), _ROLES)
    links = links.take(np.flatnonzero(is_hierarchy_role[links["role"]]))
    role, source, target = links["role"], links["source"], links["target"]
    down = role == ROLE[fields.NARROWER]
    up = ~down & ((role != ROLE[fields.SERIES]) | (kinds[source] == Kind.SERIES))
    return np.concatenate([source[up], target[down]]), np.concatenate([target[up], source[down]])


def matrix(rows: Numbers, columns: Numbers, size: int) -> Matrix:
    """Return a square Boolean matrix that is true at each pair of a row and a column."""
    return sparse.csr_array((np.ones(len(rows), bool), (rows, columns)), shape=(size, size))


def ancestors(lower: Numbers, upper: Numbers, size: int) -> Matrix:
    """Return a matrix whose row n marks thing n and everything above it. Cycles do no harm."""
    step = matrix(lower, upper, size)
    found = new = sparse.eye_array(size, dtype=bool, format="csr")
    for _ in range(MAX_DEPTH):
        new = (new @ step) > found
        if not new.nnz:
            break
        found = found + new
    return found
