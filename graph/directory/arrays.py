"""Writes and loads the directory's arrays, which workers share by mapping them into memory."""

import sqlite3
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from graph import fields
from graph.directory import prominence
from graph.directory.hierarchy import ancestors, hierarchy
from graph.directory.layout import LINK, ROLE, Numbers, Records
from graph.directory.sort_order import ordered_things
from graph.kinds import Kind
from graph.rdf.terms import digest

_UNKNOWN = 255
_BYTES = np.dtype(f"V{LINK.itemsize}")
_HIERARCHY = [ROLE[fields.BROADER], ROLE[fields.NARROWER]]


def save(path: Path, array: NDArray[Any]) -> None:
    """Write an array into a draft, as a new file."""
    # The old file is a hard link into the previous snapshot, which must not change.
    path.unlink(missing_ok=True)
    np.save(path, array)


def load(path: Path) -> NDArray[Any]:
    """Map a saved array into memory, read-only."""
    return np.asarray(np.load(path, mmap_mode="r"))


def differing(first: Records, second: Records) -> Records:
    """Return the links that are in one of the arrays but not in both."""
    return np.setxor1d(first.view(_BYTES), second.view(_BYTES)).view(LINK)


def write(folder: Path, database: sqlite3.Connection, links: Records, touched: set[int] | None) -> None:
    """Write all the directory's arrays into a draft.

    `links` replace the old links from the touched things. If `touched` is None, they are all the links.
    """
    before = None if touched is None else load(folder / "things.npy")
    things = ordered_things(database, before, touched or set())
    size = len(things)
    _write_links(folder, "target", links, touched, size)
    by_source = _write_links(folder, "source", links, touched, size)

    source, target, role = (np.ascontiguousarray(by_source[name]) for name in ("source", "target", "role"))
    kinds = _kinds(things["declared"], source, target, role)
    things["kind"] = kinds
    above = ancestors(*hierarchy(by_source, kinds), size)
    save(folder / "above.npy", above.indices)
    save(folder / "above_starts.npy", above.indptr)

    # A link is a use of its target if it comes from a thing with a page, and is not part of a hierarchy.
    is_use = ~np.isin(np.arange(len(ROLE)), _HIERARCHY)[role] & (kinds[source] > 0)
    used = np.flatnonzero(np.bincount(target[is_use]))
    things["in_use"] = False
    things["in_use"][above[used].indices] = True

    by_work = is_use & (kinds[source] == Kind.WORK)
    starts = _run_starts(source[by_work], size).astype(np.int32)
    uses = sparse.csr_array((np.ones(starts[-1], bool), target[by_work], starts), shape=(size, size))
    things["works"] = np.bincount((uses @ above).indices, minlength=size)
    prominence.rank(things, by_source, _numbers(database, prominence.TERMS))
    save(folder / "things.npy", things)


def _numbers(database: sqlite3.Connection, iris: tuple[str, ...]) -> dict[str, int]:
    """Return the number of each of the IRIs that the directory has."""
    sql = "SELECT number FROM thing WHERE id = ?"
    return {iri: number for iri in iris for (number,) in database.execute(sql, [digest(iri)])}


def _write_links(folder: Path, end: str, links: Records, touched: set[int] | None, size: int) -> Records:
    """Save all links in the order of one end, "source" or "target", and return them."""
    ordered = links.take(np.argsort(links[end], kind="stable"))
    if touched is not None:
        is_untouched = np.ones(size, bool)
        is_untouched[list(touched)] = False
        old = load(folder / f"by_{end}.npy")
        stays = is_untouched[old["source"]]
        positions = np.searchsorted(old[end][stays], ordered[end], side="right")
        # NumPy moves plain bytes several times faster than records.
        ordered = np.insert(old.view(_BYTES)[stays], positions, ordered.view(_BYTES)).view(LINK)
    save(folder / f"by_{end}.npy", ordered)
    save(folder / f"by_{end}_starts.npy", _run_starts(ordered[end], size))
    return ordered


def _run_starts(numbers: Numbers, size: int) -> NDArray[Any]:
    """Return the index at which each thing's run begins in the sorted numbers, and then their length."""
    return np.append(0, np.bincount(numbers, minlength=size).cumsum())


def _kinds(
    declared: NDArray[np.uint8], source: Numbers, target: Numbers, role: NDArray[np.uint8]
) -> NDArray[np.uint8]:
    """Return each thing's kind: the one that it declares, or else the one that links to it imply.

    Links also overrule a declared "concept", because vocabularies call their places concepts too.
    """
    implied = np.full(len(declared), _UNKNOWN, np.uint8)
    np.minimum.at(implied, target, np.array([field.target for field in fields.LINKS], np.uint8)[role])
    kinds = np.where((declared == 0) | (declared == Kind.CONCEPT), implied, declared)
    kinds = np.where(kinds == _UNKNOWN, declared, kinds).astype(np.uint8)

    # A concept that is broader than a place is a place too.
    is_broader = role == ROLE[fields.BROADER]
    lower, upper = source[is_broader], target[is_broader]
    while len(broader_concepts := upper[(kinds[lower] == Kind.PLACE) & (kinds[upper] == Kind.CONCEPT)]):
        kinds[broader_concepts] = Kind.PLACE
    return kinds
