"""The events that a reader yields, one for each record that it meets.

Positions count records from 1. In a table they are row numbers.
"""

from typing import NamedTuple

from pymarc import Record


class Read(NamedTuple):
    """A record that was read, perhaps after small repairs."""

    position: int
    record: Record
    # What was wrong with the record, and was repaired or dropped.
    notes: tuple[str, ...] = ()
    # The OAI-PMH identifier, which is all that a later deletion names.
    identifier: str = ""
    # The record as version 1 read it, if that differs and may have been stored under another ID.
    former: Record | None = None


class Deleted(NamedTuple):
    """An OAI-PMH server's notice that the record with this identifier has been deleted."""

    position: int
    identifier: str


class Skipped(NamedTuple):
    """A record that could not be read."""

    position: int
    cause: str
    # A whole file with this record alone, which can be corrected and imported again.
    raw: bytes
    # The extension for that file, such as ".mrc".
    suffix: str
    # The OAI-PMH identifier, if the record has one that is legible.
    identifier: str = ""


class LeftOut(NamedTuple):
    """A valid record that is not wanted, such as non-fiction in Project Gutenberg's catalogue."""

    position: int
    cause: str


Event = Read | Deleted | Skipped | LeftOut
