"""Opening the record store's files."""

import sqlite3
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from graph.snapshots import folders
from graph.snapshots.sqlite import DerivedSqliteFile, SqliteFile
from ingest.record_store.key_migration import add_keys

_RECORD_TABLES = """
-- `identifier` is OAI-PMH's, if the record was harvested. stored.pack makes `marc`.
-- key_migration.py adds more columns.
CREATE TABLE record (
    edition TEXT PRIMARY KEY, source TEXT NOT NULL, id TEXT NOT NULL, identifier TEXT NOT NULL,
    marc BLOB NOT NULL
);
CREATE INDEX record_identifier ON record (identifier) WHERE identifier != '';
CREATE INDEX record_id ON record (id);
-- The work that each edition and part is published in.
CREATE TABLE placement (mention TEXT PRIMARY KEY, work TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE decision (
    one TEXT, other TEXT, same INTEGER NOT NULL, time TEXT NOT NULL, PRIMARY KEY (one, other)
);
-- `state` is done (and can be undone), final or undone. `summary` is JSON.
CREATE TABLE import (
    number INTEGER PRIMARY KEY, time TEXT NOT NULL, state TEXT NOT NULL, summary TEXT NOT NULL
);
-- A record as it was before an import. Without `marc` it did not exist.
CREATE TABLE earlier (
    import INTEGER, edition TEXT, source TEXT, id TEXT, identifier TEXT, marc BLOB,
    PRIMARY KEY (import, edition)
);
-- The RDF graphs that an import changed. The statements are in the folder `journal`.
CREATE TABLE graph (
    import INTEGER, name TEXT, is_new INTEGER NOT NULL, PRIMARY KEY (import, name)
);
CREATE TABLE bookmark (
    key TEXT, import INTEGER, value TEXT NOT NULL, PRIMARY KEY (key, import)
);
"""
# The register of identities: see ingest.register.
_REGISTER_TABLES = """
-- Every book and piece that there has been. `work` is its identity, and `traits` is JSON.
CREATE TABLE member (
    id TEXT PRIMARY KEY, work TEXT NOT NULL, traits TEXT NOT NULL, is_withdrawn INTEGER NOT NULL
) WITHOUT ROWID;
CREATE INDEX member_work ON member (work);
CREATE INDEX member_withdrawn ON member (id) WHERE is_withdrawn;
INSERT INTO member SELECT mention, work, '[]', 0 FROM placement;
CREATE INDEX placement_work ON placement (work);
CREATE TABLE pointer (old TEXT PRIMARY KEY, new TEXT NOT NULL, import INTEGER) WITHOUT ROWID;
-- `works` is JSON.
CREATE TABLE retired_heading (
    iri TEXT PRIMARY KEY, class TEXT NOT NULL, label TEXT NOT NULL, born TEXT NOT NULL, works TEXT NOT NULL
) WITHOUT ROWID;
-- Every work that has lost a heading, or been withdrawn with it.
CREATE TABLE former_use (heading TEXT, work TEXT, PRIMARY KEY (heading, work)) WITHOUT ROWID;
-- What the next change must do, because a migration sees neither the graph nor Django's database.
CREATE TABLE upgrade_task (name TEXT PRIMARY KEY);
INSERT INTO upgrade_task SELECT 'redirects' FROM import LIMIT 1;
"""
# The joins of what is made from records to curated things: see ingest.curated. They outlive their records.
_JOIN_TABLES = """
CREATE TABLE joined_work (
    work TEXT PRIMARY KEY, curated TEXT NOT NULL, state TEXT NOT NULL, import INTEGER
) WITHOUT ROWID;
CREATE TABLE joined_name (
    iri TEXT PRIMARY KEY, curated TEXT NOT NULL, filled TEXT NOT NULL, import INTEGER
) WITHOUT ROWID;
"""
_CONVERSION_TABLES = """
-- `owned` is packed N-Triples, and `facts` the IDs of the record's rows in `fact`.
CREATE TABLE conversion (
    edition TEXT PRIMARY KEY, owned BLOB NOT NULL, facts BLOB NOT NULL, mentions TEXT NOT NULL
);
CREATE TABLE block (
    key INTEGER, edition TEXT, PRIMARY KEY (key, edition)
) WITHOUT ROWID;
-- What many records may say: statements about people and subjects, names, headings.
CREATE TABLE fact (
    id INTEGER PRIMARY KEY, kind TEXT NOT NULL, text TEXT NOT NULL, uses INTEGER NOT NULL
);
CREATE INDEX fact_kind ON fact (kind) WHERE kind != 'line';
CREATE TABLE spelling (work TEXT, one TEXT, other TEXT, PRIMARY KEY (work, one, other));
CREATE TABLE doubt (
    one TEXT, other TEXT, reason TEXT NOT NULL, one_label TEXT NOT NULL, other_label TEXT NOT NULL,
    PRIMARY KEY (one, other)
);
-- Curated works and records under their titles and ISBNs, and digests of the edits when they were filed.
CREATE TABLE curated_key (key TEXT, iri TEXT, PRIMARY KEY (key, iri)) WITHOUT ROWID;
CREATE INDEX curated_key_iri ON curated_key (iri);
CREATE TABLE record_key (key TEXT, edition TEXT, PRIMARY KEY (key, edition)) WITHOUT ROWID;
CREATE INDEX record_key_edition ON record_key (edition);
CREATE TABLE curated_state (subject TEXT PRIMARY KEY, digest TEXT NOT NULL) WITHOUT ROWID;
-- The curated works that a work of records may be. `doubt` is empty if no librarian need look.
CREATE TABLE curated_fit (
    work TEXT, curated TEXT, doubt TEXT NOT NULL, label TEXT NOT NULL, curated_label TEXT NOT NULL,
    PRIMARY KEY (work, curated)
) WITHOUT ROWID;
CREATE INDEX curated_fit_curated ON curated_fit (curated);
-- The names that both sides of a joined work have.
CREATE TABLE name_evidence (
    work TEXT, iri TEXT, curated TEXT, filled TEXT NOT NULL, PRIMARY KEY (work, iri, curated)
) WITHOUT ROWID;
"""
RECORDS = SqliteFile("records.sqlite3", [_RECORD_TABLES, _REGISTER_TABLES, _JOIN_TABLES, add_keys])
# Raise the version when its tables or a Mention change in layout. The records are then converted again.
CONVERSIONS = DerivedSqliteFile("conversions.sqlite3", _CONVERSION_TABLES, version=4)


def open_for_writing(folder: Path) -> AbstractContextManager[sqlite3.Connection]:
    """Open the record store of a draft."""
    return RECORDS.write(folder, CONVERSIONS)


@contextmanager
def open_for_reading() -> Iterator[sqlite3.Connection]:
    """Open the record store of the current snapshot, which is empty before the first import."""
    lease = folders.lease_current()
    with RECORDS.read(lease.folder if lease else None, CONVERSIONS) as database:
        yield database
