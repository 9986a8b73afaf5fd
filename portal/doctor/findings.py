"""The result of one of the doctor's checks."""

from dataclasses import dataclass
from enum import StrEnum


class Level(StrEnum):
    """How serious a finding is. Only a fault makes `doctor` fail."""

    OK = "ok"
    # Worth knowing, but the portal works.
    NOTE = "note"
    FAULT = "FAULT"


@dataclass(frozen=True)
class Finding:
    """What a check found and, if something is wrong, what to do about it."""

    level: Level
    text: str


def ok(text: str) -> Finding:
    """Return a finding that all is well."""
    return Finding(Level.OK, text)


def note(text: str) -> Finding:
    """Return a finding that is worth knowing, though the portal works."""
    return Finding(Level.NOTE, text)


def fault(text: str) -> Finding:
    """Return a finding that the operator must act on."""
    return Finding(Level.FAULT, text)
