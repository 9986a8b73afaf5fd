"""A record as the record store keeps it."""

import json
import sqlite3
import zlib
from collections.abc import Container, Iterator
from typing import NamedTuple

from pymarc import Field, Indicators, Leader, Record, Subfield

from ingest.marc.koha import CIRCULATION
from ingest.marc.record_ids import KOHA_KEY

_ENCODER = json.JSONEncoder(separators=(",", ":"), check_circular=False)


class StoredRecord(NamedTuple):
    """A row of the table `record` or `withdrawn`. ingest.record_store.database explains the columns."""

    edition: str
    source: str
    id: str
    identifier: str
    marc: bytes
    key: str
    system: str
    server: str
    sets: str
    is_withdrawn: bool = False

    @property
    def is_from_koha(self) -> bool:
        """Whether the record's ID is a biblionumber."""
        return self.key.startswith(KOHA_KEY)

    @property
    def set_specs(self) -> set[str]:
        """The OAI-PMH sets in which the record has been harvested. "" stands for the whole server."""
        return set(json.loads(self.sets))

    def in_sets(self, set_specs: set[str]) -> "StoredRecord":
        """Return the record as listed in just these sets."""
        return self._replace(sets=json.dumps(sorted(set_specs)))


COLUMNS = ", ".join(StoredRecord._fields[:-1])


def select(database: sqlite3.Connection, condition: str, *values: str) -> Iterator[StoredRecord]:
    """Yield the records, withdrawn ones too, that meet an SQL condition."""
    return map(StoredRecord._make, database.execute(f"SELECT * FROM known_record WHERE {condition}", values))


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


def unpack(marc: bytes, only: Container[str] = ()) -> Record:
    """Return the record that `pack` stored, with all its fields or with `only` those that have some tags."""
    leader, *fields = json.loads(zlib.decompress(marc))
    record = Record()
    record.leader = Leader(leader.ljust(24)[:24])
    for tag, first, *rest in fields:
        if only and tag not in only:
            continue
        if rest:
            record.fields.append(
                Field(tag, Indicators(*first or "  "), [Subfield(*pair) for pair in rest[0]])
            )
        else:
            record.fields.append(Field(tag, data=first))
    return record


def has_same_content(one: bytes, other: bytes) -> bool:
    """Return whether two packed records differ at most in when they were saved, and in loans of copies."""
    return one == other or _lasting_content(one) == _lasting_content(other)


def _lasting_content(marc: bytes) -> object:
    leader, *fields = json.loads(zlib.decompress(marc))
    described = [field for field in fields if field[0] != "005" and field[0] not in CIRCULATION]
    # Koha lists copies in no fixed order, and makes a 942 if it needs one for counting loans.
    local = sorted(
        (tag, lasting)
        for tag, *_, subfields in fields
        if tag in CIRCULATION and (lasting := sorted(s for s in subfields if s[0] not in CIRCULATION[tag]))
    )
    # Leader/05 says only whether the record is new or corrected.
    return leader[6:], described, local
