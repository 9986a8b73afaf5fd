"""Finds the stored record that an incoming record or deletion is about.

A harvested record is found by its server and its OAI-PMH identifier, and any other by its key within its
*system*: the library system that gave out the number. A system is usually named as the source is. But a
Koha record does not say which Koha it is from, and every Koha counts from 1. Without `--source`, its system
is named after the file or the server, and is known again by having the same books under the same numbers.
"""

import sqlite3
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from pymarc import Record

from graph.errors import BadInput
from ingest.marc import koha
from ingest.marc.record_ids import AUTHORITY_KEY, KOHA_KEY, identify, record_key
from ingest.record_store.stored import StoredRecord, select, unpack

# How the name of a system begins if the operator has not given it.
FILE_SYSTEM, SERVER_SYSTEM = "file:", "oai:"
# How many records of one origin are compared with the stored ones, to recognise its system.
MAX_COMPARED = 1000
# So many other books under the numbers of a file's records show that two Kohas use one file name.
MIN_CLASHES = 10


@dataclass(frozen=True)
class Feed:
    """What a harvest asks for: all the records of one OAI-PMH server, or one set of them."""

    # The server's host and path.
    server: str
    set_spec: str
    bookmark_key: str


@dataclass(frozen=True)
class Origin:
    """Where some records come from."""

    # The name that the operator gave with --source, if any.
    source: str
    # The file's name without its extension, or the server's host name.
    name: str
    # The system to assume for Koha's records, if the operator gave no name.
    system: str
    feed: Feed | None = None

    @property
    def server(self) -> str:
        """The server that is being harvested, or "" for a file."""
        return self.feed.server if self.feed else ""


class Finder:
    """Looks up stored records on behalf of one origin, and never finds another library's."""

    def __init__(self, database: sqlite3.Connection, origin: Origin) -> None:
        self.origin = origin
        self._database = database
        feeds = {key for (key,) in database.execute("SELECT DISTINCT key FROM bookmark")}
        own_feed = {origin.feed.bookmark_key} if origin.feed else set()
        self.was_harvested = bool(feeds & own_feed)
        self.has_other_feeds = bool(feeds - own_feed)
        self._known_systems = self._systems_on_record()
        # By system: how many numbers it has for the same book as this origin, and for another book.
        self._agreements: Counter[str] = Counter()
        self._clashes: Counter[str] = Counter()
        self._compared = 0

    def _systems_on_record(self) -> set[str]:
        origin, execute = self.origin, self._database.execute
        if origin.source:
            rows = execute("SELECT DISTINCT system FROM record WHERE source = ?", [origin.source])
            return {origin.source, *(system for (system,) in rows)} - {""}
        rows = execute(
            "SELECT DISTINCT system FROM record WHERE server != '' AND server = ?", [origin.server]
        )
        systems = {origin.system, *(system for (system,) in rows)}
        # A server that is new here has no claim to the records of another on the same host.
        if self.was_harvested or not origin.feed:
            systems |= {origin.name, FILE_SYSTEM + origin.name}
        return systems

    def recognise(self, records: Iterable[tuple[Record, str]]) -> None:
        """Learn which stored systems this origin is, from some of its records and their identifiers.

        Raises BadInput if the file has the name of another Koha's file, whose records it would replace.
        """
        origin = self.origin
        for record, identifier in records:
            number = koha.biblionumber(record, identifier)
            if not number or self._compared >= MAX_COMPARED:
                continue
            rows = self._with_key(KOHA_KEY + number)
            if origin.server and any(row.server == origin.server for row in rows):
                continue
            self._compared += 1
            for system in {row.system for row in rows if self._may_be_same_system(row)}:
                agrees = any(_is_same_book(row, record) for row in rows if row.system == system)
                (self._agreements if agrees else self._clashes)[system] += 1
        clashes = self._clashes[origin.system]
        if not (origin.source or origin.feed) and clashes >= MIN_CLASHES * (
            self._agreements[origin.system] + 1
        ):
            raise BadInput(
                "an earlier file of this name had other books under the same Koha numbers (999 $c). "
                "Give each library a name of its own with --source"
            )

    def _may_be_same_system(self, row: StoredRecord) -> bool:
        # Two names that the operator has given are two libraries.
        are_both_named = self.origin.source and is_named(row.system)
        return bool(row.system) and not are_both_named and not self._is_of_another_server(row)

    @property
    def recognised_systems(self) -> list[str]:
        """The systems that have this origin's books under the same numbers, the surest first."""
        surplus = self._agreements - self._clashes
        return [system for system, _ in surplus.most_common() if system not in self._known_systems]

    @property
    def koha_system(self) -> str:
        """The system in which to store a new record of Koha's."""
        if self.origin.source:
            return self.origin.source
        linked = sorted(filter(is_named, self._known_systems - {self.origin.name}))
        return next(iter(self.recognised_systems or linked), self.origin.system)

    def owns(self, row: StoredRecord) -> bool:
        """Return whether a stored record is from the same library system as this origin."""
        if self._is_of_another_server(row):
            return False
        if row.system in self._known_systems or self._agreements[row.system] > self._clashes[row.system]:
            return True
        if self.origin.source:
            return row.source == self.origin.source
        # Version 1 did not store a record's server. If only one has ever been harvested, it is that one.
        return bool(row.identifier) and self.was_harvested and not self.has_other_feeds

    def versions(self, new: StoredRecord, record: Record) -> list[StoredRecord]:
        """Return the stored versions of an incoming record, withdrawn ones too, with the likeliest first.

        There are several only if version 1 of the store doubled a Koha record whose 001 changed.
        """
        rows = self._by_identifier(new, record) or self._by_key(new, record) or self._by_edition(new)
        if len(rows) < 2:
            return rows
        alike = {row.edition for row in rows if _is_same_book(row, record)}
        best, *others = sorted(
            rows, key=lambda row: (row.is_withdrawn, row.edition != new.edition, row.edition not in alike)
        )
        doubles = (row for row in others if row.is_from_koha and not row.server and row.edition in alike)
        return [best, *doubles]

    def stored_as(self, source: str, former: Record | None) -> list[StoredRecord]:
        """Return the record, if any, that was stored from an earlier reading of a spreadsheet's row."""
        if former is None:
            return []
        rows = self._with_key(record_key(former, identify(former, source)[0]))
        # Part "1.0" had the ID that part 10 has, so the ID alone is not enough.
        return [row for row in rows if row.source == source and _titles(unpack(row.marc)) == _titles(former)][
            :1
        ]

    def _by_identifier(self, new: StoredRecord, record: Record) -> list[StoredRecord]:
        rows = self._with_identifier(new.identifier)
        if harvested := [row for row in rows if self._was_harvested_here(row)]:
            return harvested
        rows = [row for row in rows if row.source == new.source]
        if self.origin.source and (moved := [row for row in rows if self._is_of_another_server(row)]):
            # The library's server has a new address.
            return [row for row in moved if _is_same_book(row, record)]
        return [row for row in rows if not (row.is_from_koha or self._is_of_another_server(row))]

    def _by_key(self, new: StoredRecord, record: Record) -> list[StoredRecord]:
        rows = self._with_key(new.key)
        if not new.is_from_koha:
            return [row for row in rows if row.source == new.source and self._may_replace(row, new)]
        return [
            row
            for row in rows
            if (self.owns(row) or (not row.system and _is_same_book(row, record)))
            # The library may have changed its archive ID, with which the identifiers begin.
            and (self._may_replace(row, new) or _has_default_archive(row) or _is_same_book(row, record))
        ]

    def _by_edition(self, new: StoredRecord) -> list[StoredRecord]:
        """Find by its control number a record that has gained or lost its biblionumber."""
        rows = select(self._database, "edition = ?", new.edition)
        return [row for row in rows if row.is_from_koha != new.is_from_koha and self._may_replace(row, new)]

    def deleted_by(self, identifier: str) -> list[StoredRecord]:
        """Return the records that an OAI-PMH deletion withdraws. If there is any doubt, there are none."""
        rows = self._with_identifier(identifier)
        if harvested := [row for row in rows if self._was_harvested_here(row)]:
            return [row for row in harvested if not row.is_withdrawn]
        is_unique = not (self.origin.source or identifier.startswith(koha.DEFAULT_ARCHIVE))
        systems = self._systems_of_archive(identifier) if is_unique else set()
        found = [row for row in self._candidates(identifier) if self.owns(row) or row.system in systems]
        found += [row for row in rows if is_unique and row not in found and self._may_withdraw(row)]
        found = [row for row in found if row.identifier == identifier] or found
        if len(found) > 1 and not all(_is_same_book(row, unpack(found[0].marc)) for row in found):
            return []
        return found

    def may_have_deleted(self, identifier: str) -> bool:
        """Return whether a deletion that withdrew nothing names a Koha record that could be this origin's."""
        return not any(map(self._was_harvested_here, self._with_identifier(identifier))) and any(
            row.is_from_koha
            and (
                self.owns(row)
                or not (self._clashes[row.system] or (self.origin.source and is_named(row.system)))
            )
            for row in self._candidates(identifier)
        )

    def _candidates(self, identifier: str) -> list[StoredRecord]:
        """Return the records that have an identifier, or that came from a file with the number at its end."""
        number = identifier[len(_archive(identifier)) :]
        numbered = [
            row
            for row in select(self._database, "id IN (?, ?)", identifier, number)
            if row.identifier != identifier
            and (not row.identifier or (row.server and _has_default_archive(row)))
            and not row.key.startswith(AUTHORITY_KEY)
        ]
        return list(filter(self._may_withdraw, [*self._with_identifier(identifier), *numbered]))

    def _systems_of_archive(self, identifier: str) -> set[str]:
        """Return the systems of some records whose identifiers begin as this one does."""
        archive = _archive(identifier)
        rows = self._database.execute(
            "SELECT system FROM record WHERE identifier != '' AND identifier BETWEEN ? AND ? AND server = '' "
            "LIMIT 50",
            (archive, archive and archive + "\U0010ffff"),
        )
        return {system for (system,) in rows} - {""}

    def _was_harvested_here(self, row: StoredRecord) -> bool:
        feed, source = self.origin.feed, self.origin.source
        # Two libraries may each harvest their own set of a union catalogue, and have a record in common.
        return bool(
            feed
            and row.server == feed.server
            and (source in ("", row.source) or feed.set_spec in row.set_specs)
        )

    def _may_replace(self, row: StoredRecord, new: StoredRecord) -> bool:
        has_other_identifier = row.identifier and new.identifier and row.identifier != new.identifier
        return not self._is_of_another_server(row) and (row.is_withdrawn or not has_other_identifier)

    def _may_withdraw(self, row: StoredRecord) -> bool:
        return not (row.is_withdrawn or self._is_of_another_server(row))

    def _is_of_another_server(self, row: StoredRecord) -> bool:
        return bool(self.origin.server and row.server and row.server != self.origin.server)

    def _with_key(self, key: str) -> list[StoredRecord]:
        return [row for row in select(self._database, "key = ?", key) if not self._is_of_another_server(row)]

    def _with_identifier(self, identifier: str) -> list[StoredRecord]:
        if not identifier:
            return []
        return list(select(self._database, "identifier != '' AND identifier = ?", identifier))


def is_named(system: str) -> bool:
    """Return whether a system has the name of a source, and not that of a file or a server."""
    return bool(system) and not system.startswith((FILE_SYSTEM, SERVER_SYSTEM))


def _titles(record: Record) -> list[str]:
    return [field.value() for field in record.get_fields("245", "490")]


def _archive(identifier: str) -> str:
    """Return an OAI-PMH identifier without the record's number at its end."""
    return identifier[: max(map(identifier.rfind, ":/")) + 1]


def _has_default_archive(row: StoredRecord) -> bool:
    return row.identifier.startswith(koha.DEFAULT_ARCHIVE)


def _is_same_book(row: StoredRecord, record: Record) -> bool:
    return koha.is_same_book(unpack(row.marc), record)
