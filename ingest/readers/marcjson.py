"""The reader of MARC-in-JSON: one object, an array, or an object a line. Each record is parsed alone."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any, BinaryIO

from pymarc import Field, Record

from graph.errors import BadInput
from ingest.readers import record_builder
from ingest.readers.base import ReadOptions
from ingest.readers.charsets import as_text
from ingest.readers.events import Event
from ingest.readers.splitter import split
from ingest.readers.unicode import ascii_compatible

# A quote inside a string is escaped, so no text can look like this. A database may put its own keys first.
_RECORD_START = re.compile(
    rb'\{(?=(?:\s*+"[^"]{1,40}"\s*+:\s*+(?:"[^"]{0,200}"|[\w.]{1,40}|\{[^{}\[]{0,200}\})\s*+,){0,8}?'
    rb'\s*+"(?:leader|fields)"\s*+:)'
)
_SUBFIELDS = re.compile(rb'"subfields"\s*:\s*\[')
_DECODER = json.JSONDecoder(strict=False, parse_int=str, parse_float=str)


def recognises(head: bytes) -> bool:
    """Return whether the file is JSON with MARC records in it, or an empty array."""
    return head.strip() == b"[]" or bool(_RECORD_START.search(head) and _SUBFIELDS.search(head))


def read(stream: BinaryIO, options: ReadOptions) -> Iterator[Event]:
    """Yield an event for each record of a MARC-in-JSON file."""
    for position, raw in enumerate(_split_records(ascii_compatible(stream)), 1):
        yield record_builder.parse_or_skip(position, raw, _parse, ".json")


def _split_records(chunks: Iterable[bytes]) -> Iterator[bytes]:
    start = b""
    for text, mark in split(chunks, _RECORD_START):
        rest = start + text
        if start:
            try:
                # Latin-1 has a character for each byte, so the end is a byte's position.
                end = _DECODER.raw_decode(rest.decode("latin-1"))[1]
            except (ValueError, RecursionError):
                end = len(rest.rstrip(b", \r\n"))
            yield rest[:end]
            rest = rest[end:]
        # MARC keys between two records belong to a record whose beginning is damaged.
        has_marc_keys = any(key in rest for key in (b'"subfields"', b'"leader"', b'"fields"'))
        is_cut_at_start = not mark and b"{" in rest[-30:]
        if has_marc_keys or is_cut_at_start:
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
        _parse_field(tag, value)
        for entry in _require_objects(found.get("fields"))
        for tag, value in _names_and_values(entry, "tag")
    ]
    return record_builder.make_record(_require_text(found.get("leader")), fields)


def _names_and_values(entry: dict[str, Any], key: str) -> Iterable[tuple[str, Any]]:
    """Read both {"a": "text"} and, as Melinda's tools write it, {"code": "a", "value": "text"}."""
    if key in entry:
        return [(_require_text(entry[key]), entry.get("value", entry))]
    return entry.items()


def _parse_field(tag: str, value: Any) -> Field:
    tag = record_builder.checked_tag(tag)
    if record_builder.is_control(tag):
        return record_builder.control_field(tag, _require_text(value))
    if not isinstance(value, dict):
        if tag.isdigit():
            raise BadInput(f"field {tag} has no subfields")
        value = {}
    indicators = "".join((_require_text(value.get(name)) or " ")[0] for name in ("ind1", "ind2"))
    subfields = (
        pair
        for entry in _require_objects(value.get("subfields", []))
        for pair in _names_and_values(entry, "code")
    )
    return record_builder.data_field(
        tag, indicators, ((code, _require_text(text)) for code, text in subfields)
    )


def _require_objects(value: Any) -> list[dict[str, Any]]:
    if not isinstance(value, list) or not all(isinstance(each, dict) for each in value):
        raise BadInput("its fields and subfields must be lists of objects")
    return value


def _require_text(value: Any) -> str:
    if value is not None and not isinstance(value, str):
        raise BadInput(f"it has {str(value)[:40]} where text is expected")
    return value or ""
