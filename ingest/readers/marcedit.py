"""MarcEdit's text, also called MARCMaker: `=245  10$aTitle`, a field to a line."""

import re
from collections.abc import Iterable, Iterator
from html.entities import html5

from pymarc import Record

from graph.errors import BadInput
from ingest.readers import charsets, record_builder
from ingest.readers.events import Event
from ingest.readers.splitter import Lines, lines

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
    first = [line for line in head[:20_000].splitlines() if line.strip()][:20]
    return 2 * sum(bool(_START.match(line)) for line in first) > len(first)


def read(chunks: Iterable[bytes]) -> Iterator[Event]:
    for position, raw in enumerate(_records(chunks), 1):
        yield record_builder.attempt(position, raw, _parse, ".mrk")


def _records(chunks: Iterable[bytes]) -> Iterator[bytes]:
    record, previous, after_blank, has_leader = Lines(), b"", False, False
    for line in lines(chunks):
        if not line.strip():
            after_blank = True
            continue
        tag = found[1].replace(b"LDR", b"000") if (found := _START.match(line)) else b""
        # A blank line alone proves nothing: some files are double-spaced.
        goes_on = tag and has_leader and not tag < b"010" <= previous
        if tag == b"000" or (after_blank and not goes_on):
            if record.raw:
                yield bytes(record.raw)
            record, has_leader = Lines(), tag == b"000"
        record.add(line)
        previous, after_blank = tag, False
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
            fields.append(record_builder.control_field(tag, _spelled_out(text.replace("\\", " "))))
        elif "$" in text[:3]:
            indicators, *parts = text.split("$")
            subfields = [(part[:1], _spelled_out(part[1:])) for part in parts]
            fields.append(record_builder.data_field(tag, indicators.translate(_BLANKS).rjust(2), subfields))
        elif tag.isdigit() and text.strip("\\ "):
            raise BadInput(f"field {tag} does not begin with two indicators and $")
    return record_builder.make_record(leader, fields)


def _spelled_out(text: str) -> str:
    return _MNEMONIC.sub(_letter, text) if "{" in text else text


def _letter(found: re.Match[str]) -> str:
    accents, name, letter = found.groups("")
    if name.startswith("U+"):
        letter = chr(int(name[2:], 16))
    elif name:
        letter = _LETTERS.get(name) or html5.get(name + ";", f"{{{name}}}")
    return letter + "".join(_ACCENTS[accent] for accent in re.findall(r"\w+", accents))
