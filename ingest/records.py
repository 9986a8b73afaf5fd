"""The MARC records behind the catalogue, kept so that a work can be made again when one of them changes."""

import json
import sqlite3
import zlib
from array import array
from collections.abc import Iterator
from pathlib import Path

import pymarc

from graph.snapshots import unshare
from graph.terms import Text, to_line
from ingest.marc.convert import Conversion, Heading, convert
from ingest.marc.identity import Name
from ingest.staging import Stage, graph_name

FILE = "records.sqlite3"

_SCHEMA = """
PRAGMA journal_mode = OFF;
PRAGMA synchronous = OFF;
CREATE TABLE IF NOT EXISTS record (
    edition TEXT PRIMARY KEY, source TEXT NOT NULL, work TEXT NOT NULL,
    names TEXT NOT NULL, headings TEXT NOT NULL, marc BLOB NOT NULL
);
CREATE INDEX IF NOT EXISTS record_work ON record (work, source);
-- Checksums of what each record says about things that other records may mention too.
CREATE TABLE IF NOT EXISTS claim (edition TEXT PRIMARY KEY, source TEXT NOT NULL, sums BLOB NOT NULL);
CREATE TEMP TABLE earlier (edition TEXT PRIMARY KEY, source TEXT NOT NULL, marc BLOB);
CREATE TEMP TABLE incoming (edition TEXT PRIMARY KEY, owned TEXT NOT NULL, shared TEXT NOT NULL);
CREATE TEMP TABLE touched (source TEXT, work TEXT, PRIMARY KEY (source, work));
"""
_CHANGED = "FROM earlier JOIN record USING (edition, source) WHERE earlier.marc IS NOT record.marc"


def _lines(conversion: Conversion) -> tuple[str, str]:
    return "".join(map(to_line, conversion.owned)), "".join(map(to_line, conversion.shared))


def _split(text: str) -> list[str]:
    # Not splitlines(), which also breaks at characters that N-Triples leaves unescaped.
    return [line + "\n" for line in text.split("\n")[:-1]]


def _checksum(line: str) -> int:
    return zlib.crc32(line.encode())


def _stored_lines(marc: bytes, source: str) -> tuple[str, str]:
    return _lines(convert(next(iter(pymarc.JSONReader(zlib.decompress(marc).decode()))), source))


class Records:
    """The record store of a draft snapshot."""

    def __init__(self, folder: Path) -> None:
        self._database = sqlite3.connect(unshare(folder / FILE))
        self._database.executescript(_SCHEMA)

    @property
    def changed(self) -> bool:
        return bool(self._database.execute(f"SELECT 1 {_CHANGED} LIMIT 1").fetchone())

    def close(self) -> None:
        self._database.commit()
        self._database.close()

    def put(self, source: str, record: pymarc.Record) -> bool:
        """Keep a record in place of any with its ID. False if this import had another one with that ID."""
        new = convert(record, source)
        execute = self._database.execute
        marc = record.as_json(ensure_ascii=False).encode()
        old = execute("SELECT work, marc FROM record WHERE edition = ?", [new.edition]).fetchone()
        repeated = execute("SELECT 1 FROM incoming WHERE edition = ?", [new.edition]).fetchone()
        differs = not old or zlib.decompress(old[1]) != marc
        packed = zlib.compress(marc, 1) if differs else old[1]
        if differs:
            execute("INSERT OR IGNORE INTO earlier VALUES (?, ?, ?)", (new.edition, source, old and old[1]))
        owned, shared = _lines(new)
        row = (new.edition, source, new.work, json.dumps(new.names), _headings(new), packed)
        execute("INSERT OR REPLACE INTO record VALUES (?, ?, ?, ?, ?, ?)", row)
        execute("INSERT OR REPLACE INTO incoming VALUES (?, ?, ?)", (new.edition, owned, shared))
        sums = array("I", map(_checksum, _split(shared))).tobytes()
        execute("INSERT OR REPLACE INTO claim VALUES (?, ?, ?)", (new.edition, source, sums))
        for work in {new.work, old[0] if old else new.work}:
            execute("INSERT OR IGNORE INTO touched VALUES (?, ?)", (source, work))
        return not (repeated and differs)

    def stage(self, stage: Stage) -> None:
        """Stage each work that gained, lost or repeated a record, from all of its records."""
        for (source,) in self._database.execute("SELECT DISTINCT source FROM touched").fetchall():
            staged = stage[graph_name("marc", source)]
            works = self._database.execute("SELECT work FROM touched WHERE source = ?", [source])
            staged.replaced.update(work for (work,) in works)
            shared: set[str] = set()
            staged.add(self._owned_lines(source, shared))
            staged.add(shared, replace=False)
            staged.retracted = self._retracted(source)

    def _retracted(self, source: str) -> set[str]:
        """What changed records used to say about people, series and subjects, and no record says now."""
        execute = self._database.execute
        lines: set[str] = set()
        for (marc,) in execute(f"SELECT earlier.marc {_CHANGED} AND source = ?", [source]):
            if marc:
                lines.update(_split(_stored_lines(marc, source)[1]))
        unclaimed = set(map(_checksum, lines))
        for (sums,) in execute("SELECT sums FROM claim WHERE source = ?", [source]):
            if not unclaimed:
                break
            unclaimed.difference_update(array("I", sums))
        return {line for line in lines if _checksum(line) in unclaimed}

    def _owned_lines(self, source: str, shared: set[str]) -> Iterator[str]:
        rows = self._database.execute(
            "SELECT work, marc, owned, shared FROM touched JOIN record USING (source, work) "
            "LEFT JOIN incoming USING (edition) WHERE source = ? ORDER BY work",
            [source],
        )
        current, seen = "", set[str]()
        for work, marc, own, common in rows:
            if own is None:
                own, common = _stored_lines(marc, source)
            if work != current:
                current, seen = work, set()
            shared.update(_split(common))
            lines = set(_split(own)) - seen
            seen |= lines
            yield from lines

    def names(self) -> list[Name]:
        return [Name(*values) for values in self._distinct("names")]

    def headings(self) -> list[Heading]:
        return [Heading(iri, Text(text, language)) for iri, text, language in self._distinct("headings")]

    def _distinct(self, column: str) -> Iterator[list[str]]:
        for (value,) in self._database.execute(f"SELECT DISTINCT value FROM record, json_each({column})"):
            yield json.loads(value)


def _headings(conversion: Conversion) -> str:
    return json.dumps([(heading.iri, *heading.label[:2]) for heading in conversion.headings])
