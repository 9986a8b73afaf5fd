"""The reader of Aleph sequential files, which have a field on each line: `000123456 24510 L $$aTitle`."""

import re
from collections.abc import Iterable, Iterator
from typing import BinaryIO

from pymarc import Field, Record, Subfield

from graph.errors import BadInput
from ingest.readers import record_builder
from ingest.readers.base import ReadOptions
from ingest.readers.charsets import as_text
from ingest.readers.events import Event
from ingest.readers.splitter import RecordLines, lines, most_lines_match
from ingest.readers.unicode import ascii_compatible

# The system number, the tag, the indicators, a letter for the script, and the content.
_LINE = re.compile(r"(\d{9}) ([0-9A-Za-z]{3})(..) [A-Z](?: (.*))?", re.ASCII)
_START = re.compile(rb"(\d{9}) ([0-9A-Za-z]{3}).. [A-Z](?: |$)")


def recognises(head: bytes) -> bool:
    """Return whether most of the first lines are Aleph fields."""
    return most_lines_match(head, _START)


def read(stream: BinaryIO, options: ReadOptions) -> Iterator[Event]:
    """Yield an event for each record of an Aleph sequential file."""
    for position, raw in enumerate(_split_records(ascii_compatible(stream)), 1):
        yield record_builder.parse_or_skip(position, raw, _parse, ".seq")


def _split_records(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Yield the lines of each record. Stray lines between two records are yielded as one of their own."""
    record = RecordLines()
    strays = RecordLines()
    number = b""
    seen_tags: set[bytes] = set()
    for line in lines(chunks):
        found = _START.match(line)
        if not found:
            if number and line.startswith(number):
                record.add(line)
            elif line.strip():
                strays.add(line)
            continue
        system_number, tag = found.groups()
        # Files made for loading give every record the same number.
        repeats_header = tag in (b"FMT", b"LDR") and tag in seen_tags
        if system_number != number or repeats_header:
            yield from (bytes(each.raw) for each in (record, strays) if each.raw)
            record = RecordLines()
            number = system_number
            seen_tags = set()
        elif strays.raw:
            # The record goes on, so the stray lines were inside it.
            record.add(bytes(strays.raw[:-1]))
        strays.raw.clear()
        seen_tags.add(tag)
        record.add(line)
    yield from (bytes(each.raw) for each in (record, strays) if each.raw)


def _parse(raw: bytes, notes: list[str]) -> Record:
    leader, number, deleted = "", "", False
    fields: list[Field] = []
    for count, line in enumerate(as_text(raw, notes).split("\n")[:-1], 1):
        if not (found := _LINE.fullmatch(line)):
            raise BadInput(f"line {count} of the record is not a field: {line[:40]!r}")
        number, tag, indicators, text = found.groups("")
        if tag == "LDR":
            leader = text.replace("^", " ")
        elif record_builder.is_control(tag):
            fields.append(record_builder.control_field(tag, text.replace("^", " ")))
        elif text.startswith("$$"):
            parts = [(part[:1], part[1:]) for part in text.split("$$")[1:]]
            _add_or_continue(fields, record_builder.data_field(tag, indicators, parts))
            deleted = deleted or (tag, text.strip()) in (("DEL", "$$aY"), ("STA", "$$aDELETED"))
        elif tag.isdigit() and text.strip():
            raise BadInput(f"field {tag} does not begin with $$")
    # The rest of a record that a wrong number has cut in two must not replace the whole.
    if not (leader or deleted):
        raise BadInput("it has no LDR line")
    if int(number) and not any(field.tag == "001" for field in fields):
        fields.insert(0, record_builder.control_field("001", number))
    if deleted:
        leader = record_builder.BOOK_LEADER[:5] + "d" + leader[6:]
    return record_builder.make_record(leader, fields)


def _add_or_continue(fields: list[Field], field: Field) -> None:
    """Add a field to the list, or join it to the previous field if it is a continuation.

    Aleph continues a long field in another: after $$9^ at a new subfield, and after $$9^^ inside one.
    """
    rest = field.subfields[1:]
    is_marked = bool(rest) and field.subfields[0] in (("9", "^"), ("9", "^^"))
    if not (is_marked and fields and fields[-1].tag == field.tag):
        fields.append(field)
        return
    earlier = fields[-1].subfields
    # The conversion reads no further in a value than this.
    if field.subfields[0].value == "^^" and earlier and len(earlier[-1].value) < 10_000:
        earlier[-1] = Subfield(earlier[-1].code, earlier[-1].value + rest.pop(0).value)
    earlier.extend(rest)
