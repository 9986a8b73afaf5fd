"""Sparse matrices as plain arrays on disk, which workers share by mapping them into memory."""

from pathlib import Path

import numpy as np
from scipy import sparse

from graph.directory import arrays
from graph.directory.hierarchy import Matrix

FOLDER = "recommendations"
_PARTS = ("data", "indices", "indptr")


def save_matrix(path: Path, matrix: Matrix) -> None:
    matrix = sparse.csr_array(matrix, dtype=np.float32)
    matrix.sort_indices()
    for part, dtype in zip(_PARTS, (np.float32, np.int32, np.int32), strict=True):
        arrays.save(
            path.with_name(f"{path.name}-{part}.npy"), getattr(matrix, part).astype(dtype, copy=False)
        )


def load_matrix(path: Path, columns: int) -> Matrix:
    data, indices, indptr = (arrays.load(path.with_name(f"{path.name}-{part}.npy")) for part in _PARTS)
    return sparse.csr_array((data, indices, indptr), shape=(len(indptr) - 1, columns), copy=False)
