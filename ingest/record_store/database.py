"""Opening the record store's files."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from graph.errors import DataFolderError
from graph.snapshots import folders

RECORDS, CONVERSIONS = "records.sqlite3", "conversions.sqlite3"
LAYOUT = 1
# Raise this when conversions.sqlite3 or a Mention changes in layout. The next import then reconverts.
DERIVED_LAYOUT = 1

# In a statement, a list of values given as one JSON parameter.
LIST = "(SELECT value FROM json_each(?))"

_KEPT = f"""
PRAGMA user_version = {LAYOUT};
-- `identifier` is OAI-PMH's, if the record was harvested. records.pack makes `marc`.
CREATE TABLE IF NOT EXISTS record (
    edition TEXT PRIMARY KEY, source TEXT NOT NULL, id TEXT NOT NULL, identifier TEXT NOT NULL,
    marc BLOB NOT NULL
);
CREATE INDEX IF NOT EXISTS record_identifier ON record (identifier) WHERE identifier != '';
CREATE INDEX IF NOT EXISTS record_id ON record (id);
-- Where each edition and part was last published, so that a work that goes can name its heir.
CREATE TABLE IF NOT EXISTS placement (mention TEXT PRIMARY KEY, work TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS decision (
    one TEXT, other TEXT, same INTEGER NOT NULL, time TEXT NOT NULL, PRIMARY KEY (one, other)
);
-- `state` is done (and can be undone), final or undone. `summary` is JSON.
CREATE TABLE IF NOT EXISTS import (
    number INTEGER PRIMARY KEY, time TEXT NOT NULL, state TEXT NOT NULL, summary TEXT NOT NULL
);
-- A record as it was before an import. Without `marc` it did not exist.
CREATE TABLE IF NOT EXISTS earlier (
    import INTEGER, edition TEXT, source TEXT, id TEXT, identifier TEXT, marc BLOB,
    PRIMARY KEY (import, edition)
);
-- The RDF graphs that an import changed. The statements are in the folder `journal`.
CREATE TABLE IF NOT EXISTS graph (
    import INTEGER, name TEXT, is_new INTEGER NOT NULL, PRIMARY KEY (import, name)
);
CREATE TABLE IF NOT EXISTS bookmark (
    key TEXT, import INTEGER, value TEXT NOT NULL, PRIMARY KEY (key, import)
);
"""
_DERIVED = f"""
PRAGMA derived.user_version = {DERIVED_LAYOUT};
-- `owned` is packed N-Triples, and `facts` the IDs of the record's rows in `fact`.
CREATE TABLE IF NOT EXISTS derived.conversion (
    edition TEXT PRIMARY KEY, owned BLOB NOT NULL, facts BLOB NOT NULL, mentions TEXT NOT NULL
);
CREATE TABLE IF NOT EXISTS derived.block (
    key INTEGER, edition TEXT, PRIMARY KEY (key, edition)
) WITHOUT ROWID;
-- What many records may say: statements about people and subjects, names, headings.
CREATE TABLE IF NOT EXISTS derived.fact (
    id INTEGER PRIMARY KEY, kind TEXT NOT NULL, text TEXT NOT NULL, uses INTEGER NOT NULL
);
CREATE INDEX IF NOT EXISTS derived.fact_kind ON fact (kind) WHERE kind != 'line';
CREATE TABLE IF NOT EXISTS derived.spelling (work TEXT, one TEXT, other TEXT, PRIMARY KEY (work, one, other));
CREATE TABLE IF NOT EXISTS derived.doubt (
    one TEXT, other TEXT, reason TEXT NOT NULL, one_label TEXT NOT NULL, other_label TEXT NOT NULL,
    PRIMARY KEY (one, other)
);
"""


def _check_layout(database: sqlite3.Connection) -> None:
    (layout,) = database.execute("PRAGMA user_version").fetchone()
    if layout != LAYOUT and database.execute("SELECT 1 FROM sqlite_master").fetchone():
        raise DataFolderError(f"The record store has layout {layout}, and this release reads only {LAYOUT}.")


@contextmanager
def open_for_writing(folder: Path) -> Iterator[sqlite3.Connection]:
    """The store of a draft. Nobody reads that before it is whole, so SQLite needs no journal."""
    derived = folders.unshare(folder / CONVERSIONS)
    with closing(sqlite3.connect(derived)) as old:
        (layout,) = old.execute("PRAGMA user_version").fetchone()
    if layout != DERIVED_LAYOUT:
        derived.unlink(missing_ok=True)
    with closing(sqlite3.connect(folders.unshare(folder / RECORDS))) as database:
        _check_layout(database)
        database.execute("ATTACH ? AS derived", [str(derived)])
        for name in ("main", "derived"):
            for setting in ("journal_mode = OFF", "synchronous = OFF", "cache_size = -64000"):
                database.execute(f"PRAGMA {name}.{setting}")
        database.executescript(_KEPT + _DERIVED)
        yield database
        database.commit()


@contextmanager
def open_for_reading() -> Iterator[sqlite3.Connection]:
    """The store of the current snapshot; an empty one before the first import."""
    lease = folders.lease_current()

    def address(name: str) -> str:
        return f"{(lease.folder / name).absolute().as_uri()}?immutable=1" if lease else ""

    exists = lease is not None and (lease.folder / CONVERSIONS).exists()
    with closing(sqlite3.connect(address(RECORDS) if exists else ":memory:", uri=True)) as database:
        _check_layout(database)
        database.execute("ATTACH ? AS derived", [address(CONVERSIONS) if exists else ":memory:"])
        if not exists:
            database.executescript(_KEPT + _DERIVED)
        yield database
