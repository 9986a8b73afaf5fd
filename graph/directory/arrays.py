"""The directory's arrays, which workers share by mapping them into memory."""

import sqlite3
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from graph import fields
from graph.directory.hierarchy import ancestors, hierarchy
from graph.directory.layout import LINK, ROLE, Numbers, Records
from graph.directory.sort_order import ordered_things
from graph.kinds import Kind

_UNKNOWN = 255
_BYTES = np.dtype(f"V{LINK.itemsize}")
_HIERARCHY = [ROLE[fields.BROADER], ROLE[fields.NARROWER], ROLE[fields.MATCHES]]


def save(path: Path, array: NDArray[Any]) -> None:
    # The old file is a hard link into the previous snapshot, which must not change.
    path.unlink(missing_ok=True)
    np.save(path, array)


def load(path: Path) -> NDArray[Any]:
    return np.asarray(np.load(path, mmap_mode="r"))


def differing(some: Records, others: Records) -> Records:
    """The links that only one side has."""
    return np.setxor1d(some.view(_BYTES), others.view(_BYTES)).view(LINK)


def write(folder: Path, database: sqlite3.Connection, links: Records, touched: set[int] | None) -> None:
    """`links` are those from the touched things, or all if `touched` is None."""
    things = ordered_things(
        database, None if touched is None else load(folder / "things.npy"), touched or set()
    )
    size = len(things)
    is_kept = np.ones(size, bool)
    is_kept[list(touched or ())] = False
    for end in ("target", "source"):
        ordered = links.take(np.argsort(links[end], kind="stable"))
        if touched is not None:
            kept = load(folder / f"by_{end}.npy")
            stays = is_kept[kept["source"]]
            # As plain bytes, which NumPy moves several times faster than records.
            places = np.searchsorted(kept[end][stays], ordered[end], side="right")
            ordered = np.insert(kept.view(_BYTES)[stays], places, ordered.view(_BYTES)).view(LINK)
        save(folder / f"by_{end}.npy", ordered)
        save(
            folder / f"by_{end}_starts.npy", np.append(0, np.bincount(ordered[end], minlength=size).cumsum())
        )

    source, target, role = (np.ascontiguousarray(ordered[name]) for name in ("source", "target", "role"))
    things["kind"] = kinds = _kinds(things["declared"], source, target, role)
    above = ancestors(*hierarchy(ordered, kinds), size)
    save(folder / "above.npy", above.indices)
    save(folder / "above_starts.npy", above.indptr)
    # A use is a link that comes from a thing with a page, and is not the hierarchy's own.
    is_use = ~np.isin(np.arange(len(ROLE)), _HIERARCHY)[role] & (kinds[source] > 0)
    things["in_use"] = False
    things["in_use"][above[np.flatnonzero(np.bincount(target[is_use]))].indices] = True
    is_use &= kinds[source] == Kind.WORK
    starts = np.append(0, np.bincount(source[is_use], minlength=size).cumsum()).astype(np.int32)
    uses = sparse.csr_array((np.ones(starts[-1], bool), target[is_use], starts), shape=(size, size))
    things["works"] = np.bincount((uses @ above).indices, minlength=size)
    save(folder / "things.npy", things)


def _kinds(
    declared: NDArray[np.uint8], source: Numbers, target: Numbers, role: NDArray[np.uint8]
) -> NDArray[np.uint8]:
    """A thing is what it says it is, else what links take it for. "Concept" says little: places are too."""
    implied = np.full(len(declared), _UNKNOWN, np.uint8)
    np.minimum.at(implied, target, np.array([field.target for field in fields.LINKS], np.uint8)[role])
    kinds = np.where((declared == 0) | (declared == Kind.CONCEPT), implied, declared)
    kinds = np.where(kinds == _UNKNOWN, declared, kinds).astype(np.uint8)

    # What holds a place is a place.
    is_broader = role == ROLE[fields.BROADER]
    lower, upper = source[is_broader], target[is_broader]
    while len(holders := upper[(kinds[lower] == Kind.PLACE) & (kinds[upper] == Kind.CONCEPT)]):
        kinds[holders] = Kind.PLACE
    return kinds
