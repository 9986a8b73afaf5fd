"""The file of the works' vectors: records of one size, which one process appends and all others map.

A record has a work's ID, the digest of the text that was encoded, and the vector in 8 bits. A work's last
record is the one that counts. A killed writer leaves at most a part of a record, which is ignored.
"""

import hashlib
import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from graph.runtime.datafolder import replacing
from search.meaning.encoder import Vector

# The file is written anew when more than this share of its records is of no use.
MAX_WASTE = 0.25
# So many rows are turned into floats at a time. They fit the processor's cache.
BLOCK_ROWS = 256

Rows = NDArray[np.intp]
WorkIds = NDArray[np.bytes_]


def text_digest(text: str) -> int:
    """Return the number by which a record knows the text that it was made from."""
    return int.from_bytes(hashlib.blake2b(text.encode(errors="replace"), digest_size=8).digest())


def work_ids(ids: Sequence[str]) -> WorkIds:
    """Return works' IDs as the array that `VectorFile` takes."""
    return np.array(ids, "S12")


class VectorFile:
    """The records that the file had when this object was made. Only the lock's holder may write."""

    def __init__(self, path: Path, dimensions: int) -> None:
        self._path = path
        self._record = np.dtype(
            [("work", "S12"), ("digest", "<u8"), ("scale", "<f4"), ("vector", "i1", (dimensions,))]
        )
        self.records: NDArray[np.void] = np.empty(0, self._record)
        try:
            with path.open("rb") as stream:
                if count := os.fstat(stream.fileno()).st_size // self._record.itemsize:
                    self.records = np.asarray(np.memmap(stream, self._record, "r", shape=count))
        except FileNotFoundError:
            pass
        self._scales = np.array(self.records["scale"])
        # No part of a unit vector is above one, so a record with any other scale is damaged.
        self._is_sound = (self._scales > 0) & (self._scales < 1 / 126)
        self._scales[~self._is_sound] = 0
        newest_first = np.flatnonzero(self._is_sound)[::-1]
        self._works, positions = np.unique(self.records["work"][newest_first], return_index=True)
        self._latest = newest_first[positions]

    def rows(self, works: WorkIds) -> Rows:
        """Return the row of each work's record, or -1 if it has none."""
        if not len(self._works):
            return np.full(len(works), -1)
        positions = np.minimum(np.searchsorted(self._works, works), len(self._works) - 1)
        return np.where(self._works[positions] == works, self._latest[positions], -1)

    def digests_by_work(self) -> dict[str, int]:
        """Return the digest of the text that each work was last encoded from, by the work's ID."""
        works = (work.decode(errors="replace") for work in self._works.tolist())
        return dict(zip(works, self.records["digest"][self._latest].tolist(), strict=True))

    def rows_by_digest(self) -> dict[int, int]:
        """Return a row for each text that has been encoded, whichever work had it."""
        rows = np.flatnonzero(self._is_sound)
        return dict(zip(self.records["digest"][rows].tolist(), rows.tolist(), strict=True))

    def vector(self, row: int) -> Vector:
        """Return the vector in a row."""
        return np.asarray(self.records["vector"][row] * self._scales[row], np.float32)

    def products(self, vector: Vector) -> Vector:
        """Return the dot product of a vector with that of every row."""
        stored = self.records["vector"]
        products = np.empty(len(stored), np.float32)
        for start in range(0, len(stored), BLOCK_ROWS):
            block = slice(start, start + BLOCK_ROWS)
            np.dot(stored[block].astype(np.float32), vector, out=products[block])
        products *= self._scales
        return products

    def append(self, encoded: Sequence[tuple[str, int, Vector]]) -> None:
        """Add a record for each work's ID, text digest and vector, and write them through to the disk."""
        records = np.empty(len(encoded), self._record)
        for row, (work, digest, vector) in enumerate(encoded):
            scale = max(float(np.abs(vector).max()), 1e-12) / 127
            records[row] = work, digest, scale, np.rint(vector / scale)
        with self._path.open("ab") as stream:
            stream.truncate(stream.tell() - stream.tell() % self._record.itemsize)
            stream.write(records.tobytes())
            stream.flush()
            os.fsync(stream.fileno())

    def compact(self, works: WorkIds) -> None:
        """Keep only the current records of these works, if enough others have piled up."""
        for leftover in self._path.parent.glob(f".{self._path.name}.*"):
            leftover.unlink()
        rows = self.rows(works)
        rows = rows[rows >= 0]
        if len(rows) < (1 - MAX_WASTE) * len(self.records):
            with replacing(self._path) as stream:
                stream.write(self.records[rows].tobytes())
