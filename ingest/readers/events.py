"""What a reader says of each record that it meets. Positions count from 1; a sheet's are its row numbers."""

from typing import NamedTuple

from pymarc import Record


class Read(NamedTuple):
    position: int
    record: Record
    # What was wrong with the record, and was mended or dropped.
    notes: tuple[str, ...] = ()
    # The OAI-PMH identifier, which is all that a later deletion names.
    identifier: str = ""


class Deleted(NamedTuple):
    position: int
    identifier: str


class Skipped(NamedTuple):
    position: int
    cause: str
    # A whole file with this record alone, to be mended and imported again.
    raw: bytes
    suffix: str


class LeftOut(NamedTuple):
    """Sound, but not wanted."""

    position: int
    cause: str


Event = Read | Deleted | Skipped | LeftOut
