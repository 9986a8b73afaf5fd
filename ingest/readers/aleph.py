"""Aleph sequential: `000123456 24510 L $$aTitle`, a field to a line."""

import re
from collections.abc import Iterable, Iterator

from pymarc import Field, Record, Subfield

from graph.errors import BadInput
from ingest.readers import record_builder
from ingest.readers.charsets import as_text
from ingest.readers.events import Event
from ingest.readers.splitter import Lines, lines

_LINE = re.compile(r"(\d{9}) ([0-9A-Za-z]{3})(..) [A-Z](?: (.*))?", re.ASCII)
_START = re.compile(rb"(\d{9}) ([0-9A-Za-z]{3}).. [A-Z](?: |$)")


def recognises(head: bytes) -> bool:
    first = [line for line in head[:20_000].splitlines() if line.strip()][:20]
    return 2 * sum(bool(_START.match(line)) for line in first) > len(first)


def read(chunks: Iterable[bytes]) -> Iterator[Event]:
    for position, raw in enumerate(_records(chunks), 1):
        yield record_builder.attempt(position, raw, _parse, ".seq")


def _records(chunks: Iterable[bytes]) -> Iterator[bytes]:
    record, strays, number, tags = Lines(), Lines(), b"", set[bytes]()
    for line in lines(chunks):
        if not (found := _START.match(line)):
            if line.strip():
                (record if number and line.startswith(number) else strays).add(line)
            continue
        # Files made for loading give every record the same number.
        if found[1] != number or (found[2] in (b"FMT", b"LDR") and found[2] in tags):
            yield from (bytes(each.raw) for each in (record, strays) if each.raw)
            record, number, tags = Lines(), found[1], set()
        elif strays.raw:
            record.add(bytes(strays.raw[:-1]))
        strays.raw.clear()
        tags.add(found[2])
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
            _add(fields, record_builder.data_field(tag, indicators, parts))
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


def _add(fields: list[Field], field: Field) -> None:
    """Aleph continues a long field in another: after $$9^ at a new subfield, after $$9^^ inside one."""
    mark, rest = field.subfields[:1], field.subfields[1:]
    if not (rest and mark[0] in (("9", "^"), ("9", "^^")) and fields and fields[-1].tag == field.tag):
        fields.append(field)
        return
    earlier = fields[-1].subfields
    # The conversion reads no further in a value than this.
    if mark[0].value == "^^" and earlier and len(earlier[-1].value) < 10_000:
        earlier[-1] = Subfield(earlier[-1].code, earlier[-1].value + rest.pop(0).value)
    earlier += rest
