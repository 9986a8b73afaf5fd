"""Build pymarc records from what the readers find, with composed text and no control characters."""

import re
from collections.abc import Callable, Iterable
from unicodedata import normalize

from pymarc import Field, Indicators, Leader, Record, Subfield

from graph.errors import BadInput
from ingest.readers.events import Read, Skipped
from ingest.readers.splitter import MAX_RECORD_BYTES, TOO_LONG

BOOK_LEADER = "00000nam a2200000uu 4500"
CONTROLS_DROPPED = "control characters were dropped"

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")
_BREAK = re.compile(r"\r\n|[\t-\r\x85]")
_STRAY_CONTROL_BYTE = re.compile(rb"[\x00-\x08\x0b\x0c\x0e-\x1a\x1c\x7f]")

# Makes a record of its bytes. It adds a note for each repair, and raises BadInput if it cannot go on.
Parser = Callable[[bytes, list[str]], Record]


def parse_or_skip(position: int, raw: bytes, parse: Parser, suffix: str) -> Read | Skipped:
    """Parse the bytes of one record, and return `Skipped` if they are too long or the parser refuses them.

    `suffix` is the extension of the file in which a skipped record is saved.
    """
    if len(raw) > MAX_RECORD_BYTES:
        return Skipped(position, TOO_LONG, raw, suffix)
    notes = [CONTROLS_DROPPED] if _STRAY_CONTROL_BYTE.search(raw) else []
    try:
        return Read(position, parse(raw, notes), tuple(dict.fromkeys(notes)))
    except BadInput as error:
        return Skipped(position, str(error), raw, suffix)


def clean(text: str) -> str:
    """Return the text in NFC, with spaces for tabs and line breaks, and without other control characters."""
    if not text.isprintable():
        text = _CONTROL.sub("", _BREAK.sub(" ", text))
    return text if text.isascii() else normalize("NFC", text)


def is_control(tag: str) -> bool:
    """Return whether the tag is that of a control field, which has no indicators or subfields."""
    return tag < "010" and tag.isdigit()


def checked_tag(tag: str) -> str:
    """Return the tag, padded with zeros if it is a short number. Raises BadInput if it is no tag."""
    has_valid_length = len(tag) == 3 or (len(tag) < 3 and tag.isdigit())
    if not (tag.isascii() and tag.isalnum() and has_valid_length):
        raise BadInput(f"{tag[:20]!r} is not a field's tag")
    return tag.zfill(3)


def control_field(tag: str, data: str) -> Field:
    """Return a control field with cleaned text."""
    # In 006 to 008 the position of each character matters, so none may be dropped.
    return Field(tag, data=clean(_CONTROL.sub(" ", data) if "006" <= tag <= "008" else data.strip()))


def data_field(tag: str, indicators: str, subfields: Iterable[tuple[str, str]]) -> Field:
    """Return a data field with cleaned text. Subfields with an invalid code are dropped."""
    if len(indicators) != 2 or not indicators.isprintable():
        indicators = _CONTROL.sub(" ", indicators).ljust(2)
    return Field(
        tag,
        Indicators(indicators[0], indicators[1]),
        [Subfield(code, clean(value)) for code, value in subfields if len(code) == 1 and code.isprintable()],
    )


def make_record(leader: str, fields: list[Field]) -> Record:
    """Return a record whose leader says UTF-8, and is filled up with a book's values if it is short.

    Raises BadInput if there are no fields.
    """
    if not fields:
        raise BadInput("it has no MARC fields")
    leader = re.sub(r"[^ -~]", " ", leader[:24]) + BOOK_LEADER[len(leader) :]
    record = Record(fields=fields)
    record.leader = Leader(f"{leader[:9]}a22{leader[12:20]}4500")
    return record
