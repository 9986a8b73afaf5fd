"""An inverted index in NumPy arrays, which workers share by mapping them into memory.

It maps 64-bit keys to things with weights. A small change writes only a segment of recent postings, and marks
the things whose postings in the main segment no longer hold.
"""

from collections.abc import Iterable
from hashlib import blake2b
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from graph.directory import arrays
from graph.directory.hierarchy import Matrix
from graph.directory.layout import Numbers

# The recent segment is merged into the main one when it has more than this share of the postings.
MAX_RECENT_SHARE = 0.05

Keys = NDArray[np.int64]


def word_keys(words: Iterable[str]) -> Keys:
    """Return the key of each word, which is a digest."""
    return np.frombuffer(b"".join(blake2b(word.encode(), digest_size=8).digest() for word in words), "<i8")


class Segment(NamedTuple):
    """Postings by key: those of `keys[i]` are `things` and `weights` from `starts[i]` to `starts[i + 1]`."""

    keys: Keys
    starts: Numbers
    things: Numbers
    weights: NDArray[np.float32]

    @classmethod
    def of(cls, keys: Keys, matrix: Matrix) -> "Segment":
        """Make a segment from distinct keys, and a matrix with a row for each and a column for each thing."""
        order = np.argsort(keys)
        order = order[np.diff(matrix.indptr)[order] > 0]
        rows = matrix[order]
        starts, things = rows.indptr.astype(np.int32), rows.indices.astype(np.int32)
        return cls(keys[order], starts, things, rows.data.astype(np.float32))

    @classmethod
    def load(cls, prefix: Path) -> "Segment":
        """Map the segment whose files begin with this path."""
        return cls(*(arrays.load(Path(f"{prefix}-{part}.npy")) for part in cls._fields))

    def save(self, prefix: Path) -> None:
        """Write the segment into a draft, as files that begin with this path."""
        for part, array in self._asdict().items():
            arrays.save(Path(f"{prefix}-{part}.npy"), array)

    def rows(self, keys: Keys, size: int, outdated: NDArray[np.bool_] | None = None) -> Matrix:
        """Return a matrix with each key's postings in a row, leaving out those of the outdated things."""
        first = self.starts[np.searchsorted(self.keys, keys, "left")]
        counts = self.starts[np.searchsorted(self.keys, keys, "right")] - first
        starts = np.append(0, counts.cumsum()).astype(np.int32)
        taken = np.repeat(first - starts[:-1], counts) + np.arange(starts[-1], dtype=np.int32)
        found = sparse.csr_array(
            (self.weights.take(taken), self.things.take(taken), starts), shape=(len(keys), size)
        )
        if outdated is not None:
            found.data[outdated.take(found.indices)] = 0
            found.eliminate_zeros()
        return found


_EMPTY = Segment.of(np.empty(0, np.int64), sparse.csr_array((0, 0)))


class Postings:
    """A read-only view of one inverted index. `size` is the number of things in the directory."""

    def __init__(self, folder: Path, size: int) -> None:
        self._size = size
        self._main = Segment.load(folder / "main")
        self._recent = Segment.load(folder / "recent")
        outdated = arrays.load(folder / "outdated.npy")
        self._outdated = outdated if outdated.any() else None

    def rows(self, keys: Keys) -> Matrix:
        """Return a matrix that has a row for each key, with the key's weight for each thing."""
        found = self._main.rows(keys, self._size, self._outdated)
        return found + self._recent.rows(keys, self._size) if len(self._recent.keys) else found


def write(folder: Path, new: Segment, replaced: NDArray[np.bool_]) -> None:
    """Add postings to a draft's index, or start one, dropping the earlier postings of the replaced things.

    `replaced` is a mask over all the things of the directory.
    """
    if folder.exists():
        main = Segment.load(folder / "main")
        outdated = replaced.copy()
        outdated[np.flatnonzero(arrays.load(folder / "outdated.npy"))] = True
        recent = _merged(Segment.load(folder / "recent"), new, replaced)
        if len(recent.things) <= MAX_RECENT_SHARE * len(main.things):
            recent.save(folder / "recent")
            arrays.save(folder / "outdated.npy", outdated)
            return
        new = _merged(main, recent, outdated)
    folder.mkdir(parents=True, exist_ok=True)
    new.save(folder / "main")
    _EMPTY.save(folder / "recent")
    arrays.save(folder / "outdated.npy", np.zeros_like(replaced))


def _merged(old: Segment, new: Segment, replaced: NDArray[np.bool_]) -> Segment:
    keys = np.union1d(old.keys, new.keys)
    return Segment.of(keys, old.rows(keys, len(replaced), replaced) + new.rows(keys, len(replaced)))
