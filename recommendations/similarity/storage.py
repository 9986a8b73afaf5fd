"""Stores sparse matrices on disk, as the three plain arrays of the CSR format."""

import os
import weakref
from pathlib import Path
from typing import Any

import numpy as np
from scipy import sparse

from graph.directory import arrays
from graph.directory.hierarchy import Matrix
from graph.directory.layout import Numbers
from graph.errors import Damaged

FOLDER = "recommendations"
_PARTS = ("data", "indices", "indptr")


def _file(path: Path, part: str) -> Path:
    return path.with_name(f"{path.name}-{part}.npy")


def save_matrix(path: Path, matrix: Matrix) -> None:
    """Write the matrix to three files whose names begin with that of `path`."""
    matrix = sparse.csr_array(matrix, dtype=np.float32)
    matrix.sort_indices()
    for part, dtype in zip(_PARTS, (np.float32, np.int32, np.int32), strict=True):
        arrays.save(_file(path, part), getattr(matrix, part).astype(dtype, copy=False))


def load_matrix(path: Path, columns: int) -> Matrix:
    """Return a matrix that `save_matrix` wrote. Its number of columns is not stored, so it is given."""
    data, indices, indptr = (arrays.load(_file(path, part)) for part in _PARTS)
    return sparse.csr_array((data, indices, indptr), shape=(len(indptr) - 1, columns), copy=False)


class RowReader:
    """Reads single rows of a large stored matrix, of which a request needs only a few.

    If the files were memory-mapped, all of them would become resident in time.
    """

    def __init__(self, path: Path, columns: int) -> None:
        self._columns = columns
        self._starts = arrays.load(_file(path, "indptr"))
        self._data, self._indices = (_SpanReader(_file(path, part)) for part in ("data", "indices"))

    def length(self, row: int) -> int:
        """Return the number of values that the row has."""
        return int(self._starts[row + 1] - self._starts[row])

    def row(self, number: int) -> tuple[Numbers, Any]:
        """Return the columns in which the row has values, and those values."""
        start, end = self._starts[number : number + 1], self._starts[number + 1 : number + 2]
        return self._indices.read(start, end), self._data.read(start, end)

    def take(self, numbers: Numbers) -> Matrix:
        """Return the rows as a matrix, in the order given."""
        starts, ends = self._starts[numbers], self._starts[numbers + 1]
        bounds = np.append(0, np.cumsum(ends - starts)).astype(np.int32)
        parts = self._data.read(starts, ends), self._indices.read(starts, ends), bounds
        return sparse.csr_array(parts, shape=(len(numbers), self._columns), copy=False)


class _SpanReader:
    """Reads parts of a one-dimensional .npy file without mapping it."""

    def __init__(self, path: Path) -> None:
        header = np.load(path, mmap_mode="r")
        self._dtype, self._offset = header.dtype, header.offset
        self._descriptor = os.open(path, os.O_RDONLY)
        weakref.finalize(self, os.close, self._descriptor)

    def read(self, starts: Numbers, ends: Numbers) -> Any:
        """Return the items from each start to its end, one span after another."""
        found, size = np.empty((ends - starts).sum(), self._dtype), self._dtype.itemsize
        unfilled = found.data.cast("B")
        for start, end in zip(starts.tolist(), ends.tolist(), strict=True):
            span = unfilled[: (end - start) * size]
            if os.preadv(self._descriptor, [span], self._offset + start * size) < len(span):
                raise Damaged("A file of the recommender is cut short. Run: tarinasto reindex")
            unfilled = unfilled[len(span) :]
        return found
