"""MARC-in-JSON: one object, an array, or an object a line. Each record is parsed alone."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from pymarc import Field, Record

from graph.errors import BadInput
from ingest.readers import record_builder
from ingest.readers.charsets import as_text
from ingest.readers.events import Event
from ingest.readers.splitter import split

# A quote inside a string is escaped, so no text can look like this. A database may put its own keys first.
_START = re.compile(
    rb'\{(?=(?:\s*+"[^"]{1,40}"\s*+:\s*+(?:"[^"]{0,200}"|[\w.]{1,40}|\{[^{}\[]{0,200}\})\s*+,){0,8}?'
    rb'\s*+"(?:leader|fields)"\s*+:)'
)
_SUBFIELDS = re.compile(rb'"subfields"\s*:\s*\[')
_DECODER = json.JSONDecoder(strict=False, parse_int=str, parse_float=str)


def recognises(head: bytes) -> bool:
    return head.strip() == b"[]" or bool(_START.search(head) and _SUBFIELDS.search(head))


def read(chunks: Iterable[bytes]) -> Iterator[Event]:
    for position, raw in enumerate(_records(chunks), 1):
        yield record_builder.attempt(position, raw, _parse, ".json")


def _records(chunks: Iterable[bytes]) -> Iterator[bytes]:
    start = b""
    for text, mark in split(chunks, _START):
        rest = start + text
        if start:
            try:
                # Latin-1 has a character for each byte, so the end is a byte's position.
                end = _DECODER.raw_decode(rest.decode("latin-1"))[1]
            except (ValueError, RecursionError):
                end = len(rest.rstrip(b", \r\n"))
            yield rest[:end]
            rest = rest[end:]
        # What lies between records is one whose beginning is damaged.
        if (
            b'"subfields"' in rest
            or b'"leader"' in rest
            or b'"fields"' in rest
            or (not mark and b"{" in rest[-30:])
        ):
            yield rest.strip(b", \r\n")
        start = mark


def _parse(raw: bytes, notes: list[str]) -> Record:
    try:
        found = _DECODER.decode(as_text(raw, notes))
    except ValueError as error:
        raise BadInput(f"malformed JSON: {error}") from error
    except RecursionError as error:
        raise BadInput("its JSON is nested too deep") from error
    if not isinstance(found, dict):
        raise BadInput("it is not a JSON object")
    fields = [
        _field(tag, value) for entry in _objects(found.get("fields")) for tag, value in _pairs(entry, "tag")
    ]
    return record_builder.make_record(_text(found.get("leader")), fields)


def _pairs(entry: dict[str, Any], key: str) -> Iterable[tuple[str, Any]]:
    """{"a": "text"}, or {"code": "a", "value": "text"} as Melinda's tools write it."""
    return [(_text(entry[key]), entry.get("value", entry))] if key in entry else entry.items()


def _field(tag: str, value: Any) -> Field:
    tag = record_builder.checked_tag(tag)
    if record_builder.is_control(tag):
        return record_builder.control_field(tag, _text(value))
    if not isinstance(value, dict):
        if tag.isdigit():
            raise BadInput(f"field {tag} has no subfields")
        value = {}
    indicators = "".join((_text(value.get(name)) or " ")[0] for name in ("ind1", "ind2"))
    subfields = (pair for entry in _objects(value.get("subfields", [])) for pair in _pairs(entry, "code"))
    return record_builder.data_field(tag, indicators, ((code, _text(text)) for code, text in subfields))


def _objects(value: Any) -> list[dict[str, Any]]:
    if not isinstance(value, list) or not all(isinstance(each, dict) for each in value):
        raise BadInput("its fields and subfields must be lists of objects")
    return value


def _text(value: Any) -> str:
    if value is not None and not isinstance(value, str):
        raise BadInput(f"it has {str(value)[:40]} where text is expected")
    return value or ""
