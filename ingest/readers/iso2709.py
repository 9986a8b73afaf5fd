"""The reader of binary MARC (ISO 2709).

Terminators are trusted before lengths and offsets, which any re-encoding makes wrong.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import BinaryIO

from pymarc import Field, Record

from graph.errors import BadInput
from ingest.readers import charsets
from ingest.readers.base import ReadOptions
from ingest.readers.events import Event
from ingest.readers.record_builder import control_field, data_field, is_control, make_record, parse_or_skip
from ingest.readers.splitter import MAX_RECORD_BYTES, split
from ingest.readers.unicode import ascii_compatible

_MAX_STRAY_ENDS = 10
# The byte 1D ends a record, 1E ends the directory and each field, and 1F begins a subfield.
_RECORD_END = re.compile(rb"\x1d")
_PADDING = re.compile(rb"(?:[\r\n\0\x1a\t]|\xef\xbb\xbf| (?! {0,4}[a-z]{2}))*+")
_LEADER = re.compile(rb"[\d ]{5}[a-z ]{3}.{4}\d{5}")
_RECORD_START = re.compile(rb"\d{5}[a-z]{2}...22\d{5}...45..(?=(?:\w{3}\d{9}){1,2000}+\x1e)")
_DIRECTORY_ENTRY = re.compile(r"([0-9A-Za-z]{3})(.{4})(.{5})", re.DOTALL)
_WRONG_LENGTHS = "its lengths or offsets were wrong, so it was read by its terminators"


def recognises(head: bytes) -> bool:
    """Return whether the file begins with a leader, or has a leader and a directory further on."""
    # The first length may be blank.
    return bool(_LEADER.match(head) or (b"\x1e" in head and _RECORD_START.search(b"00000" + head)))


def read(stream: BinaryIO, options: ReadOptions) -> Iterator[Event]:
    """Yield an event for each record of an ISO 2709 file."""
    for position, raw in enumerate(_split_records(ascii_compatible(stream)), 1):
        yield parse_or_skip(position, raw, _parse, ".mrc")


def _split_records(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Yield the bytes of each record, also where a terminator is missing or stands inside a field."""
    unfinished, joins = b"", 0
    for text, end in split(chunks, _RECORD_END):
        if len(text) > MAX_RECORD_BYTES:
            yield from filter(None, (unfinished, text))
            unfinished = b""
            continue
        padding = _PADDING.match(text)
        raw = text[padding.end() :] if padding else text
        if not raw.strip():
            continue
        if unfinished:
            # A terminator inside a field ends nothing, unless a record follows it.
            if _LEADER.match(raw) or joins >= _MAX_STRAY_ENDS:
                yield unfinished + b"\x1d"
            else:
                raw, joins = unfinished + text, joins + 1
            unfinished = b""
        if not _is_one_whole_record(raw):
            # A record that has lost its end runs into the next.
            starts = [0, *(found.start() for found in _RECORD_START.finditer(raw, 1))]
            yield from (raw[start:stop] for start, stop in pairwise(starts))
            raw = raw[starts[-1] :]
            if end and not raw.endswith(b"\x1e") and raw[:5].isdigit() and int(raw[:5]) > len(raw) + 2:
                unfinished = raw
                continue
        yield raw + end
        joins = 0
    if unfinished:
        yield unfinished + b"\x1d"


def _is_one_whole_record(raw: bytes) -> bool:
    """Check a record whose terminator has been cut off: its length is right, and no other begins in it."""
    has_stated_length = raw[:5] == b"%05d" % (len(raw) + 1)
    return has_stated_length and raw.endswith(b"\x1e") and not _RECORD_START.search(raw, 24)


def _parse(raw: bytes, notes: list[str]) -> Record:
    if raw[:5] != b"%05d" % len(raw):
        notes.append(_WRONG_LENGTHS)
        unwrapped = raw.translate(None, b"\r\n")
        if unwrapped[:5] == b"%05d" % len(unwrapped):
            raw = unwrapped
    if not raw.endswith(b"\x1d") and not raw.rstrip(b"\r\n").endswith(b"\x1e"):
        raise BadInput("it is cut short")
    directory, _, body = raw.removesuffix(b"\x1d").rstrip(b"\r\n")[24:].partition(b"\x1e")
    entries = _DIRECTORY_ENTRY.findall(directory.decode("latin-1"))
    if not entries or len(entries) * 12 != len(directory):
        raise BadInput("its leader or directory is damaged")
    claims_utf8 = raw[9:10] == b"a"
    texts = _decode_fields(_field_contents(entries, body, notes), claims_utf8, notes)
    fields = [_parse_field(entry[0], text, notes) for entry, text in zip(entries, texts, strict=True)]
    return make_record(raw[:24].decode("latin-1"), fields)


def _field_contents(entries: list[tuple[str, str, str]], body: bytes, notes: list[str]) -> list[bytes]:
    """Return the bytes of each field, in the directory's order."""
    try:
        spans = [(start := int(offset), start + int(length) - 1) for _, length, offset in entries]
    except ValueError:
        spans = []
    if spans and _spans_fit(spans, body):
        return [body[start:stop].replace(b"\x1e", b"") for start, stop in spans]
    parts = body.removesuffix(b"\x1e").split(b"\x1e")
    if len(parts) != len(entries):
        raise BadInput(f"its directory lists {len(entries)} fields, but it has {len(parts)}")
    notes.append(_WRONG_LENGTHS)
    # Fields may be stored in another order than they are listed. Wrong offsets still tell that order,
    # if each begins where another ends.
    order = sorted(range(len(spans)), key=spans.__getitem__)
    if spans and all(spans[a][1] + 1 == spans[b][0] for a, b in pairwise(order)):
        return [part for _, part in sorted(zip(order, parts, strict=True))]
    return parts


def _spans_fit(spans: list[tuple[int, int]], body: bytes) -> bool:
    """Return whether the body has room for the fields, and each lies between two field terminators."""
    if sum(stop - start + 1 for start, stop in spans) > len(body):
        return False
    # At each offset, this has the byte that comes before that offset in the body.
    preceding = b"\x1e" + body
    return all(
        0 <= start <= stop and preceding[start : start + 1] == b"\x1e" and body[stop : stop + 1] == b"\x1e"
        for start, stop in spans
    )


def _decode_fields(contents: list[bytes], claims_utf8: bool, notes: list[str]) -> list[str]:
    joined = b"\x1e".join(contents)
    if charsets.is_marc8(joined):
        if claims_utf8 and not joined.isascii():
            notes.append("its leader says UTF-8, but the text is MARC-8")
        return [charsets.from_marc8(content) for content in contents]
    return charsets.as_text(joined, notes).split("\x1e")


def _parse_field(tag: str, text: str, notes: list[str]) -> Field:
    if is_control(tag):
        return control_field(tag, text)
    indicators, *parts = text.split("\x1f")
    if len(indicators) > 2 and tag.isdigit():
        notes.append(f"field {tag} has text outside its subfields, which was read as $a")
        parts.insert(0, "a" + indicators[2:])
    return data_field(tag, indicators, [(part[:1], part[1:]) for part in parts])
