"""Broader and narrower for all things at once, as sparse matrices."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from graph import fields
from graph.directory.layout import ROLE, Numbers, Records
from graph.kinds import Kind

Matrix = Any  # scipy.sparse.csr_array

# Steps up a hierarchy that are followed. YSO, a deep vocabulary, needs fewer than half of them.
MAX_DEPTH = 40
RANKING = (fields.BROADER, fields.NARROWER, fields.MATCHES, fields.SERIES)
_ROLES = [ROLE[field] for field in RANKING]


def hierarchy(links: Records, kinds: NDArray[np.uint8]) -> tuple[Numbers, Numbers]:
    """Pairs of narrower and broader. A series is broader than its sub-series."""
    links = links.take(np.flatnonzero(np.isin(np.arange(len(ROLE)), _ROLES)[links["role"]]))
    role, source, target = links["role"], links["source"], links["target"]
    down = role == ROLE[fields.NARROWER]
    up = ~down & ((role != ROLE[fields.SERIES]) | (kinds[source] == Kind.SERIES))
    return np.concatenate([source[up], target[down]]), np.concatenate([target[up], source[down]])


def matrix(rows: Numbers, columns: Numbers, size: int) -> Matrix:
    return sparse.csr_array((np.ones(len(rows), bool), (rows, columns)), shape=(size, size))


def ancestors(lower: Numbers, upper: Numbers, size: int) -> Matrix:
    """Row n marks thing n and all above it. Cycles do no harm."""
    step = matrix(lower, upper, size)
    found = new = sparse.eye_array(size, dtype=bool, format="csr")
    for _ in range(MAX_DEPTH):
        new = (new @ step) > found
        if not new.nnz:
            break
        found = found + new
    return found
