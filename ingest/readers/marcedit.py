"""The reader of MarcEdit (MARCMaker) text, which has a field on each line: `=245  10$aTitle`."""

import re
from collections.abc import Iterable, Iterator
from html.entities import html5
from typing import BinaryIO

from pymarc import Record

from graph.errors import BadInput
from ingest.readers import charsets, record_builder
from ingest.readers.base import ReadOptions
from ingest.readers.events import Event
from ingest.readers.splitter import RecordLines, lines, most_lines_match
from ingest.readers.unicode import ascii_compatible

_START = re.compile(rb"=(LDR|00\d|[0-9A-Za-z]{3}(?= {1,2}..\$))(?: |$)")
_LINE = re.compile(r"=([0-9A-Za-z]{3})(?: {1,2}(.*))?")
_BLANKS = str.maketrans("\\#", "  ")

# MARC-8's accents, in the order of their codes from E0. Each is written before its letter.
_ACCENT_NAMES = (
    "hooka grave acute circ tilde macr breve dot uml caron ring llig rlig rcommaa dblac candra "
    "cedil ogon dotb dbldotb ringb dblunder under commab rcedil breveb ldbltil rdbltil"
)
_ACCENTS = {name: chr(charsets.ANSEL[code][0]) for code, name in enumerate(_ACCENT_NAMES.split(), 0xE0)}
_ACCENTS["diaer"] = _ACCENTS["uml"]
# Most other names, such as {dollar} and {aelig}, are also HTML's.
_LETTERS = {
    "Ostrok": "Ø",
    "ostrok": "ø",
    "softsign": "ʹ",
    "hardsign": "ʺ",
    "mlrhring": "ʼ",
    "mllhring": "ʻ",
    "phono": "℗",
}
_MNEMONIC = re.compile(
    rf"((?:\{{(?:{'|'.join(_ACCENTS)})\}})*+)(?:\{{(\w{{2,12}}|U\+[0-9A-F]{{4}})\}}|(.)|$)"
)


def recognises(head: bytes) -> bool:
    """Return whether most of the first lines are MarcEdit fields."""
    return most_lines_match(head, _START)


def read(stream: BinaryIO, options: ReadOptions) -> Iterator[Event]:
    """Yield an event for each record of a MarcEdit text file."""
    for position, raw in enumerate(_split_records(ascii_compatible(stream)), 1):
        yield record_builder.parse_or_skip(position, raw, _parse, ".mrk")


def _split_records(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Yield the lines of each record. A record begins at a leader, or after a blank line."""
    record = RecordLines()
    previous_tag = b""
    after_blank = False
    has_leader = False
    for line in lines(chunks):
        if not line.strip():
            after_blank = True
            continue
        found = _START.match(line)
        tag = found[1].replace(b"LDR", b"000") if found else b""
        # A blank line alone proves nothing: some files are double-spaced.
        back_to_control_fields = tag < b"010" <= previous_tag
        continues_record = tag and has_leader and not back_to_control_fields
        if tag == b"000" or (after_blank and not continues_record):
            if record.raw:
                yield bytes(record.raw)
            record = RecordLines()
            has_leader = tag == b"000"
        record.add(line)
        previous_tag = tag
        after_blank = False
    if record.raw:
        yield bytes(record.raw)


def _parse(raw: bytes, notes: list[str]) -> Record:
    leader, fields = "", []
    for count, line in enumerate(charsets.as_text(raw, notes).split("\n")[:-1], 1):
        if not (found := _LINE.fullmatch(line)):
            raise BadInput(f"line {count} of the record is not a field: {line[:40]!r}")
        tag, text = found.groups("")
        if tag in ("LDR", "000"):
            leader = text.translate(_BLANKS)
        elif record_builder.is_control(tag):
            fields.append(record_builder.control_field(tag, _expand_mnemonics(text.replace("\\", " "))))
        elif "$" in text[:3]:
            indicators, *parts = text.split("$")
            subfields = [(part[:1], _expand_mnemonics(part[1:])) for part in parts]
            fields.append(record_builder.data_field(tag, indicators.translate(_BLANKS).rjust(2), subfields))
        elif tag.isdigit() and text.strip("\\ "):
            raise BadInput(f"field {tag} does not begin with two indicators and $")
    return record_builder.make_record(leader, fields)


def _expand_mnemonics(text: str) -> str:
    """Replace mnemonics such as {dollar} and {uml}o with the characters that they stand for."""
    return _MNEMONIC.sub(_expand_mnemonic, text) if "{" in text else text


def _expand_mnemonic(found: re.Match[str]) -> str:
    accents, name, letter = found.groups("")
    if name.startswith("U+"):
        letter = chr(int(name[2:], 16))
    elif name:
        letter = _LETTERS.get(name) or html5.get(name + ";", f"{{{name}}}")
    return letter + "".join(_ACCENTS[accent] for accent in re.findall(r"\w+", accents))
