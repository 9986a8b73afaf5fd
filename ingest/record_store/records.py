"""The original records, and how one import changes them."""

import json
import sqlite3
import zlib
from typing import NamedTuple

from pymarc import Field, Indicators, Leader, Record, Subfield

from graph.errors import BadInput
from ingest.marc.convert import Conversion, convert, identify
from ingest.record_store.conversions import Conversions
from ingest.report import RecordCounts

_ENCODER = json.JSONEncoder(separators=(",", ":"), check_circular=False)


class StoredRecord(NamedTuple):
    """A row of the `record` table. `identifier` is the one that an OAI-PMH server gave, if any."""

    source: str
    id: str
    identifier: str
    marc: bytes


def pack(record: Record) -> bytes:
    """Return a record as it is stored.

    That is deflated JSON: the leader, then each field as [tag, data] or [tag, indicators, subfields].
    """
    fields = [
        (field.tag, field.data or "")
        if field.control_field
        else (field.tag, field.indicators, field.subfields)
        for field in record.fields
    ]
    # The lengths in the leader belong to a file, and differ from one format to the next.
    leader = str(record.leader)
    text = _ENCODER.encode([f"00000{leader[5:12]}00000{leader[17:]}", *fields])
    return zlib.compress(text.encode(), 1)


def unpack(marc: bytes) -> Record:
    """Return the record that `pack` stored."""
    leader, *fields = json.loads(zlib.decompress(marc))
    record = Record()
    record.leader = Leader(leader.ljust(24)[:24])
    for tag, first, *rest in fields:
        if rest:
            record.fields.append(
                Field(tag, Indicators(*first or "  "), [Subfield(*pair) for pair in rest[0]])
            )
        else:
            record.fields.append(Field(tag, data=first))
    return record


def _is_same(one: bytes | None, other: bytes | None) -> bool:
    # Another version of zlib may pack the same text in another way.
    return one == other or bool(one and other and zlib.decompress(one) == zlib.decompress(other))


def _converted(record: Record, record_id: str, edition: str) -> Conversion:
    try:
        return convert(record, record_id, edition)
    except (ValueError, LookupError) as error:
        # One odd record must not stop every night's import.
        raise BadInput(f"record {record_id} cannot be converted: {error!r}") from error


class Records:
    """Changes the kept records of a draft, and their conversions.

    Each record's earlier state is noted under the import's `number`, so that the import can be undone.
    """

    def __init__(self, database: sqlite3.Connection, number: int) -> None:
        self.database = database
        self.number = number
        self.conversions = Conversions(database)
        self._met: set[str] = set()

    def put(self, source: str, record: Record, identifier: str = "") -> bool:
        """Keep a record in place of any that has its ID.

        Returns False if it replaced a different record of this same import.
        """
        record_id, edition = identify(record, source, identifier)
        if str(record.leader)[5:6] == "d":
            self._replace(edition, self._row(edition), None)
            return True
        old, marc = self._row(edition), pack(record)
        is_same = bool(old and _is_same(old.marc, marc))
        new = StoredRecord(source, record_id, identifier or (old.identifier if old else ""), marc)
        if not (old and is_same and old.identifier == new.identifier):
            self._replace(edition, old, new, _converted(record, record_id, edition))
        is_repeated = edition in self._met
        self._met.add(edition)
        return is_same or not (is_repeated and old)

    def withdraw(self, identifier: str, source: str) -> None:
        """Withdraw the record that an OAI-PMH identifier names.

        A record that came from a file has no such identifier, and is found by the control number that the
        identifier ends in.
        """
        execute, harvested = self.database.execute, "FROM record WHERE identifier != '' AND identifier"
        editions = [edition for (edition,) in execute(f"SELECT edition {harvested} = ?", [identifier])]
        if not editions:
            prefix, number = identifier[: (end := max(map(identifier.rfind, ":/")) + 1)], identifier[end:]
            # The server's other records show which source its numbers belong to.
            span = prefix, prefix and prefix + "\U0010ffff"
            sources = {
                source,
                *(name for (name,) in execute(f"SELECT source {harvested} BETWEEN ? AND ? LIMIT 50", span)),
            }
            statement = "SELECT edition, source FROM record WHERE id IN (?, ?) AND identifier = ''"
            editions = [
                edition for edition, name in execute(statement, (identifier, number)) if name in sources
            ]
        for edition in editions:
            self._replace(edition, self._row(edition), None)

    def restore(self, number: int) -> None:
        """Put the records back as they were before an import."""
        statement = "SELECT edition, source, id, identifier, marc FROM earlier WHERE import = ?"
        for edition, *row in self.database.execute(statement, [number]).fetchall():
            old = StoredRecord(*row) if row[-1] else None
            self._replace(
                edition, self._row(edition), old, old and _converted(unpack(old.marc), old.id, edition)
            )

    def reconvert(self) -> list[str]:
        """Convert every record again, and return the causes for which some can no longer be converted.

        Those records leave the catalogue, but are kept.
        """
        causes = []
        for edition, record_id, marc in self.database.execute("SELECT edition, id, marc FROM record"):
            try:
                self.conversions.replace(edition, _converted(unpack(marc), record_id, edition))
            except BadInput as error:
                self.conversions.replace(edition, None)
                causes.append(str(error))
        return causes

    @property
    def lacks_conversions(self) -> bool:
        """Whether there are records but no conversions, as after a restore or an upgrade."""
        return self.conversions.was_empty and bool(self.database.execute("SELECT 1 FROM record").fetchone())

    def counts(self) -> RecordCounts:
        """Count what this import has done to the records."""
        counts, differing = RecordCounts(), set()
        rows = self.database.execute(
            "SELECT edition, earlier.marc, record.marc, earlier.identifier IS NOT record.identifier "
            "FROM earlier LEFT JOIN record USING (edition) WHERE import = ?",
            [self.number],
        )
        for edition, old, new, is_renamed in rows:
            if is_renamed or not _is_same(old, new):
                differing.add(edition)
                counts.new += not old
                counts.withdrawn += not new
                counts.changed += bool(old and new)
        counts.unchanged = len(self._met - differing)
        return counts

    def _row(self, edition: str) -> StoredRecord | None:
        statement = "SELECT source, id, identifier, marc FROM record WHERE edition = ?"
        row = self.database.execute(statement, [edition]).fetchone()
        return StoredRecord(*row) if row else None

    def _replace(
        self,
        edition: str,
        old: StoredRecord | None,
        new: StoredRecord | None,
        conversion: Conversion | None = None,
    ) -> None:
        execute = self.database.execute
        if not (old or new):
            return
        execute(
            "INSERT OR IGNORE INTO earlier VALUES (?,?,?,?,?,?)", (self.number, edition, *(old or [None] * 4))
        )
        if new:
            execute("INSERT OR REPLACE INTO record VALUES (?,?,?,?,?)", (edition, *new))
        else:
            execute("DELETE FROM record WHERE edition = ?", [edition])
        self.conversions.replace(edition, conversion)
