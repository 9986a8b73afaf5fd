"""The directory's arrays, which workers share by mapping them into memory."""

import sqlite3
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graph import fields
from graph.directory.hierarchy import ancestors, hierarchy, matrix
from graph.directory.layout import ROLE, THING, Records
from graph.kinds import Kind
from graph.labels import ALPHABET
from graph.languages import PORTAL_LANGUAGES

_UNKNOWN = 255
_HIERARCHY = [ROLE[fields.BROADER], ROLE[fields.NARROWER], ROLE[fields.MATCHES]]


def save(path: Path, array: NDArray[Any]) -> None:
    # The old file is a hard link into the previous snapshot, which must not change.
    path.unlink(missing_ok=True)
    np.save(path, array)


def load(path: Path) -> NDArray[Any]:
    return np.asarray(np.load(path, mmap_mode="r"))


def write(folder: Path, database: sqlite3.Connection, links: Records) -> None:
    rows = database.execute(
        "SELECT declared, named, picture != '', year, id, sort_fi, sort_sv, sort_en "
        "FROM thing ORDER BY number"
    ).fetchall()
    things = np.zeros(len(rows), THING)
    for place, name in enumerate(("kind", "named", "pictured", "year")):
        things[name] = [row[place] for row in rows]
    things["kind"] = _kinds(things["kind"], links)
    # A use is a link that comes from a thing with a page, and is not the hierarchy's own.
    uses = links[(things["kind"][links["source"]] > 0) & ~np.isin(links["role"], _HIERARCHY)]
    above = ancestors(*hierarchy(links, things["kind"]), len(rows))
    save(folder / "above.npy", above.indices)
    save(folder / "above_starts.npy", above.indptr)
    things["in_use"][above[np.unique(uses["target"])].indices] = True
    of_works = uses[things["kind"][uses["source"]] == Kind.WORK]
    reached = matrix(of_works["source"], of_works["target"], len(rows)) @ above
    things["works"] = np.bincount(reached.indices, minlength=len(rows))

    # Equal names stand in the order of their IDs, which is the same on every installation.
    by_id = sorted(range(len(rows)), key=[row[4] for row in rows].__getitem__)
    for place, language in enumerate(PORTAL_LANGUAGES, 5):
        keys = [row[place] for row in rows]
        things[f"rank_{language}"][sorted(by_id, key=keys.__getitem__)] = np.arange(len(rows))
        things[f"initial_{language}"] = [ord(key[0]) if key[:1] in ALPHABET else 0 for key in keys]
    save(folder / "things.npy", things)

    for end in ("source", "target"):
        ordered = links[np.argsort(links[end], kind="stable")]
        save(folder / f"by_{end}.npy", ordered)
        save(folder / f"by_{end}_starts.npy", np.searchsorted(ordered[end], np.arange(len(rows) + 1)))


def _kinds(declared: NDArray[np.uint8], links: Records) -> NDArray[np.uint8]:
    """A thing is what it says it is, else what links take it for. "Concept" says little: places are too."""
    implied = np.full(len(declared), _UNKNOWN, np.uint8)
    targets = np.array([field.target for field in fields.LINKS], np.uint8)
    np.minimum.at(implied, links["target"], targets[links["role"]])
    kinds = np.where((declared == 0) | (declared == Kind.CONCEPT), implied, declared)
    kinds = np.where(kinds == _UNKNOWN, declared, kinds).astype(np.uint8)

    # What holds a place is a place.
    broader = links[links["role"] == ROLE[fields.BROADER]]
    while True:
        holders = broader["target"][kinds[broader["source"]] == Kind.PLACE]
        holders = holders[(kinds[holders] == Kind.CONCEPT)]
        if not len(holders):
            return kinds
        kinds[holders] = Kind.PLACE
