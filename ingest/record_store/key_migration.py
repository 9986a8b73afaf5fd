"""The migration that gives each stored record a key, by which its later versions find it."""

import sqlite3

from ingest.marc.koha import biblionumber
from ingest.marc.record_ids import record_key
from ingest.record_store.finder import FILE_SYSTEM
from ingest.record_store.stored import unpack

_NEW_COLUMNS = (
    # See ingest.marc.record_ids.record_key.
    "key TEXT NOT NULL DEFAULT ''",
    # The library system in which the key is unique, or '' if that is not known: see the module `finder`.
    "system TEXT NOT NULL DEFAULT ''",
    # The OAI-PMH server that the record was harvested from, and a JSON list of its sets there.
    "server TEXT NOT NULL DEFAULT ''",
    "sets TEXT NOT NULL DEFAULT '[]'",
)
_TABLES = """
CREATE INDEX record_by_key ON record (key);
CREATE INDEX record_source ON record (source, system);
CREATE INDEX record_server ON record (server, system) WHERE server != '';
-- The last version of each record that has left `record`, so that it gets its edition's IRI if it returns.
CREATE TABLE withdrawn (
    edition TEXT PRIMARY KEY, source TEXT NOT NULL, id TEXT NOT NULL, identifier TEXT NOT NULL,
    marc BLOB NOT NULL, key TEXT NOT NULL, system TEXT NOT NULL, server TEXT NOT NULL, sets TEXT NOT NULL
);
CREATE INDEX withdrawn_key ON withdrawn (key);
CREATE INDEX withdrawn_id ON withdrawn (id);
CREATE INDEX withdrawn_identifier ON withdrawn (identifier) WHERE identifier != '';
INSERT OR REPLACE INTO withdrawn
    SELECT edition, source, id, identifier, marc, key, system, server, sets FROM earlier
    WHERE marc IS NOT NULL AND edition NOT IN (SELECT edition FROM record) ORDER BY import;
CREATE VIEW known_record AS
    SELECT edition, source, id, identifier, marc, key, system, server, sets, 0 AS is_withdrawn FROM record
    UNION ALL SELECT *, 1 FROM withdrawn;
"""


def add_keys(database: sqlite3.Connection) -> None:
    """Work out the keys of the records and of their earlier versions. No edition's IRI changes."""
    named = {name for (name,) in database.execute("SELECT json_extract(summary, '$.source') FROM import")}
    for table in ("record", "earlier"):
        for column in _NEW_COLUMNS:
            database.execute(f"ALTER TABLE {table} ADD COLUMN {column}")
        rows = database.execute(f"SELECT rowid, source, id, identifier, marc FROM {table} WHERE marc NOTNULL")
        values = [(*_id_key_and_system(named, *row), rowid) for rowid, *row in rows]
        database.executemany(f"UPDATE {table} SET id = ?, key = ?, system = ? WHERE rowid = ?", values)
    database.executescript(_TABLES)


def _id_key_and_system(
    named: set[str], source: str, record_id: str, identifier: str, marc: bytes
) -> tuple[str, str, str]:
    """Work out three columns of a row. `named` has the sources that were ever given with --source."""
    record = unpack(marc, only=("003", "999"))
    number = biblionumber(record, identifier)
    record_id, system = number or record_id, source
    if number and source not in named:
        # A source that was taken from 003 does not say which Koha the record is from.
        is_from_003 = any((field.data or "").strip() == source for field in record.get_fields("003"))
        system = "" if is_from_003 else FILE_SYSTEM + source
    return record_id, record_key(record, record_id, identifier), system
