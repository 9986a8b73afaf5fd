"""The original records, and how one import changes them."""

import sqlite3

from pymarc import Record

from graph.errors import BadInput
from ingest.marc import koha
from ingest.marc.convert import Conversion, convert
from ingest.marc.draft import mint
from ingest.marc.record_ids import identify, record_key
from ingest.marc.unimarc import refuse_unimarc
from ingest.record_store.conversions import Conversions
from ingest.record_store.finder import Finder, is_named
from ingest.record_store.stored import COLUMNS, StoredRecord, has_same_content, pack, select, unpack
from ingest.report import RecordCounts

_VALUES = ", ".join("?" for _ in COLUMNS.split())


def _conversion(record: Record, record_id: str, edition: str) -> Conversion | None:
    if koha.is_suppressed(record):
        return None
    refuse_unimarc(record)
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
        # The editions whose records this import has had, even in a version that could not be used.
        self.present: set[str] = set()
        self._taken: set[str] = set()

    def put(
        self, finder: Finder, source: str, record: Record, identifier: str = "", former: Record | None = None
    ) -> bool:
        """Keep a record in place of its stored version, or withdraw that if the record is deleted or hidden.

        `former` is another reading of the record, as which it may be stored. Returns False if it replaced a
        different record of this same import.
        """
        record_id, edition = identify(record, source, identifier)
        key = record_key(record, record_id, identifier)
        new = StoredRecord(edition, source, record_id, identifier, pack(record), key, source, "", "[]")
        versions = finder.stored_as(source, former) or finder.versions(new, record)
        if str(record.leader)[5:6] == "d" or koha.is_suppressed(record):
            self.withdraw(*versions)
            return True
        self.present.update(row.edition for row in versions)
        new = self._next_version(finder, versions[0], new) if versions else self._first_version(finder, new)
        if feed := finder.origin.feed:
            new = new._replace(server=feed.server).in_sets(new.set_specs | {feed.set_spec})
        old = versions[0] if versions and not versions[0].is_withdrawn else None
        self._replace(old, new, record)
        self.withdraw(*versions[1:])
        is_repeated = new.edition in self._taken
        self._taken.add(new.edition)
        self.present.add(new.edition)
        return not (is_repeated and old and old.marc != new.marc)

    def _first_version(self, finder: Finder, new: StoredRecord) -> StoredRecord:
        """Give a record that has never been seen its system, and an IRI that no other record has had."""
        edition = new.edition
        while self.database.execute("SELECT 1 FROM known_record WHERE edition = ?", [edition]).fetchone():
            edition = mint("edition", edition, finder.origin.server, new.identifier, new.key)
        system = finder.koha_system if new.is_from_koha else new.source
        return new._replace(edition=edition, system=system, source=system if is_named(system) else new.source)

    def _next_version(self, finder: Finder, old: StoredRecord, new: StoredRecord) -> StoredRecord:
        """Give a record what stays from its stored version: above all, the edition's IRI."""
        return old._replace(
            source=finder.origin.source or old.source,
            id=new.id,
            identifier=new.identifier or old.identifier,
            marc=old.marc if has_same_content(old.marc, new.marc) else new.marc,
            key=new.key,
            system=old.system or finder.koha_system,
            sets="[]" if old.is_withdrawn else old.sets,
            is_withdrawn=False,
        )

    def withdraw(self, *rows: StoredRecord) -> None:
        """Take records out of the catalogue. They are remembered, and get their IRIs back if they return."""
        for row in rows:
            if not row.is_withdrawn:
                self._replace(row, None)

    def unlist(self, row: StoredRecord, set_spec: str) -> None:
        """Note that a record has left one of its OAI-PMH sets."""
        self._replace(row, row.in_sets(row.set_specs - {set_spec}))

    def restore(self, number: int) -> None:
        """Put the records back as they were before an import."""
        rows = self.database.execute(f"SELECT {COLUMNS} FROM earlier WHERE import = ?", [number]).fetchall()
        for earlier in (StoredRecord(*row) for row in rows):
            current = next(select(self.database, "edition = ? AND NOT is_withdrawn", earlier.edition), None)
            self._replace(current, earlier if earlier.marc else None)

    def reconvert(self) -> list[str]:
        """Convert every record again, and return the causes for which some can no longer be converted.

        Those records leave the catalogue, but are kept. So do hidden records that version 1 stored.
        """
        causes = []
        for edition, record_id, marc in self.database.execute("SELECT edition, id, marc FROM record"):
            try:
                self.conversions.replace(edition, _conversion(unpack(marc), record_id, edition))
            except BadInput as error:
                self.conversions.replace(edition, None)
                causes.append(str(error))
        return causes

    @property
    def lacks_conversions(self) -> bool:
        """Whether there are records but no conversions, as after a restore or an upgrade."""
        return self.conversions.was_empty and bool(self.database.execute("SELECT 1 FROM record").fetchone())

    @property
    def have_moved(self) -> bool:
        """Whether this import has changed where a record is from, as the first harvest after a file does."""
        statement = (
            "SELECT 1 FROM earlier AS old JOIN record AS new USING (edition) WHERE import = ? AND "
            "(old.identifier, old.system, old.server, old.sets) != "
            "(new.identifier, new.system, new.server, new.sets)"
        )
        return bool(self.database.execute(statement, [self.number]).fetchone())

    def counts(self) -> RecordCounts:
        """Count what this import has done to the records."""
        counts, differing = RecordCounts(), set()
        rows = self.database.execute(
            "SELECT edition, old.marc, new.marc, (old.source, old.id) != (new.source, new.id) "
            "FROM earlier AS old LEFT JOIN record AS new USING (edition) WHERE import = ?",
            [self.number],
        )
        for edition, old, new, is_renamed in rows:
            if is_renamed or not (has_same_content(old, new) if old and new else old == new):
                differing.add(edition)
                counts.new += not old
                counts.withdrawn += not new
                counts.changed += bool(old and new)
        counts.unchanged = len(self._taken - differing)
        return counts

    def _replace(
        self, old: StoredRecord | None, new: StoredRecord | None, record: Record | None = None
    ) -> None:
        """Put one state of an edition's record in place of another. `record` saves unpacking the new one."""
        if old == new or not (row := new or old):
            return
        execute, edition = self.database.execute, row.edition
        if not new:
            self.conversions.replace(edition, None)
        elif not old or (old.id, old.marc) != (new.id, new.marc):
            # This comes first, so that nothing has changed if the record cannot be converted.
            self.conversions.replace(edition, _conversion(record or unpack(new.marc), new.id, edition))
        if old:
            execute(
                f"INSERT OR IGNORE INTO earlier (import, {COLUMNS}) VALUES (?, {_VALUES})",
                (self.number, *old[:-1]),
            )
        else:
            execute("INSERT OR IGNORE INTO earlier (import, edition) VALUES (?, ?)", (self.number, edition))
        entered, left = ("record", "withdrawn") if new else ("withdrawn", "record")
        execute(f"INSERT OR REPLACE INTO {entered} ({COLUMNS}) VALUES ({_VALUES})", row[:-1])
        execute(f"DELETE FROM {left} WHERE edition = ?", [edition])
