"""The reader of MARCXML, bare or in an OAI-PMH or SRU response. Each record is parsed alone.

Namespaces are left unresolved: exports use the right one, a wrong one, or none.
"""

import html
import re
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from itertools import count
from typing import BinaryIO
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from pymarc import Field, Record

from graph.errors import BadInput
from ingest.readers import record_builder
from ingest.readers.base import ReadOptions
from ingest.readers.charsets import as_text
from ingest.readers.events import Deleted, Event, Skipped
from ingest.readers.splitter import MAX_RECORD_BYTES, split
from ingest.readers.unicode import ascii_compatible

# A pattern for the namespace prefix that an element's name may have.
PREFIX = rb"(?:[\w.-]{1,40}+:)?"

_RECORD_TAG_OR_COMMENT = re.compile(
    rb"<(?:/?%brecord(?:\s[^<>]*+)?/?>|!--(?:(?!<!--).)*?-->)" % PREFIX, re.DOTALL
)
_FIELD = re.compile(rb"<%b(?:leader|controlfield|datafield)[\s>]" % PREFIX)
_ESCAPED_FIELD = re.compile(rb"&(?:lt|#60|#x3[cC]);%b(?:leader|controlfield|datafield)" % PREFIX)
_ROOT = re.compile(rb"<%b([A-Za-z][\w.-]*+)[^<>]*+>" % PREFIX)
_HEADER = re.compile(rb"<%bheader\b([^<>]*+)>" % PREFIX)
_DELETED = re.compile(rb"""status\s*=\s*["']deleted""")
_ERROR = re.compile(rb"""<%berror\s+code\s*=\s*["'](\w{1,40})""" % PREFIX)
_DTD = re.compile(rb"<!ENTITY|<!DOCTYPE[^<>\[]{0,200}(?:\[|SYSTEM|PUBLIC)")
_FORBIDDEN_CHARACTER = re.compile(
    r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|&#(?:x0*(?:[0-8bcef]|1[0-9a-f])|0*(?:[0-8]|1[124-9]|2\d|3[01]));",
    re.IGNORECASE,
)
_ROOTS_THAT_MAY_BE_EMPTY = (b"collection", b"OAI-PMH", b"searchRetrieveResponse")


class _Ending(Enum):
    """What ends the text that begins at a <record> tag."""

    END_TAG = auto()
    NEXT_RECORD = auto()
    END_OF_FILE = auto()


def has_fields(text: bytes) -> bool:
    """Return whether the text has a MARCXML leader or field as an element."""
    return bool(_FIELD.search(text))


def holds_marc(text: bytes) -> bool:
    """Return whether the text has MARCXML, either as elements or escaped in a string."""
    return has_fields(text) or bool(_ESCAPED_FIELD.search(text))


def recognises(head: bytes) -> bool:
    """Return whether an XML file holds MARC records, or is a collection or a response that could."""
    root = _ROOT.search(head)
    return holds_marc(head) or bool(root and root[1] in _ROOTS_THAT_MAY_BE_EMPTY)


def element_text(name: bytes, document: bytes) -> str:
    """Return the text of the first element whose name matches the pattern `name`, or "".

    This works even if the document is malformed.
    """
    found = re.search(
        rb"<%b%b(?:\s[^<>]*+)?(?<!/)>\s*+(?:<!\[CDATA\[([^<]*?)\]\]>|([^<]*))" % (PREFIX, name), document
    )
    if not found:
        return ""
    text = (found[1] or found[2] or b"").decode(errors="replace").strip()
    return text if found[1] else _unescaped(text)


def error_code(document: bytes) -> str:
    """Return the error code of an OAI-PMH response, or "" if it has none."""
    return found[1].decode() if (found := _ERROR.search(document)) else ""


def _unescaped(text: str) -> str:
    # html.unescape alone would also replace the "&copy" of a query string.
    return re.sub(
        r"&(?:lt|gt|amp|quot|apos|#x?[0-9a-fA-F]{1,7});", lambda found: html.unescape(found[0]), text
    )


def read(stream: BinaryIO, options: ReadOptions) -> Iterator[Event]:
    """Yield an event for each MARCXML record, and for each deletion in an OAI-PMH response."""
    positions = count(1)
    # The beginning of an OAI-PMH or SRU <record>, whose MARC record comes next.
    envelope = b""
    for text, ending in _spans(ascii_compatible(stream)):
        if envelope and ending is not _Ending.END_OF_FILE and _HEADER.search(text):
            yield _to_event(next(positions), envelope, b"")
            envelope = b""
        if ending is _Ending.NEXT_RECORD and not has_fields(text):
            envelope = envelope or text
        elif ending is _Ending.END_OF_FILE:
            yield Skipped(next(positions), "the file is cut short here", envelope + text, ".xml")
            envelope = b""
        else:
            yield _to_event(next(positions), text, envelope)
            envelope = b""


def _spans(chunks: Iterable[bytes]) -> Iterator[tuple[bytes, _Ending]]:
    """Yield the text from each <record> to its end tag, the next <record> or the end of the file."""
    span = bytearray()
    in_record = False
    root = None
    for text, mark in split(chunks, _RECORD_TAG_OR_COMMENT):
        if len(span) <= MAX_RECORD_BYTES:
            span += text
        if mark.startswith(b"<!--"):
            continue
        is_end_tag = mark.startswith(b"</")
        if not in_record:
            _check_between_records(bytes(span))
            root = root or _ROOT.search(bytes(span) + mark)
        if not mark:
            break
        # Fields outside a record have lost their start tag.
        if in_record or has_fields(bytes(span)):
            if is_end_tag:
                yield bytes(span + mark), _Ending.END_TAG
            else:
                yield bytes(span), _Ending.NEXT_RECORD
        in_record = not is_end_tag and not mark.endswith(b"/>")
        span = bytearray(mark if in_record else b"")
    if in_record or has_fields(bytes(span)) or (root and _is_left_open(root, span)):
        yield bytes(span), _Ending.END_OF_FILE


def _is_left_open(root: re.Match[bytes], tail: bytearray) -> bool:
    if root[1] == b"record" or root[0].endswith(b"/>"):
        return False
    return not re.search(rb"</%b%b\s*>" % (PREFIX, re.escape(root[1])), tail)


def _check_between_records(text: bytes) -> None:
    if _DTD.search(text):
        raise BadInput("a DTD can declare entities and is not read; remove the DOCTYPE")
    if (code := error_code(text)) not in ("", "noRecordsMatch"):
        raise BadInput(f"it is an OAI-PMH error message: {code}")


def _to_event(position: int, text: bytes, envelope: bytes) -> Event:
    """Parse one record. `envelope` is the start of the OAI-PMH or SRU record around it, if any."""
    envelope = envelope or (b"" if has_fields(text) else text)
    header = _HEADER.search(envelope)
    identifier = record_builder.clean(element_text(b"identifier", envelope)) if header else ""
    if header and identifier and _DELETED.search(header[1]):
        return Deleted(position, identifier)
    if not has_fields(text) and _ESCAPED_FIELD.search(text):
        unescaped = element_text(b"(?:recordData|metadata)", text).encode()
        text = next((span for span, _ in _spans([unescaped]) if has_fields(span)), text)
    event = record_builder.parse_or_skip(position, text, _parse, ".xml")
    event = event._replace(identifier=identifier)
    if isinstance(event, Skipped) and identifier and has_fields(text):
        # It is saved with its header, so that the server can still delete the corrected record.
        start = f"<record><header><identifier>{html.escape(identifier)}</identifier></header><metadata>"
        return event._replace(raw=start.encode() + text + b"</metadata></record>")
    return event


def _parse(raw: bytes, notes: list[str]) -> Record:
    text, dropped = _FORBIDDEN_CHARACTER.subn("", as_text(raw, notes))
    if dropped:
        notes.append(record_builder.CONTROLS_DROPPED)
    if "<!DOCTYPE" in text:
        raise BadInput("a DTD can declare entities and is not read")
    builder, parser = TreeBuilder(), expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.data
    try:
        parser.Parse(text.encode(), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise BadInput(f"malformed XML on line {error.lineno} of the record: {cause}") from error
    leader, fields = "", []
    for element in builder.close().iter():
        name = element.tag.rpartition(":")[2]
        if name == "leader":
            leader = element.text or ""
        elif name in ("controlfield", "datafield") and (field := _parse_field(element, notes)):
            fields.append(field)
    # Spaces are significant, unless an editor has put the leader on a line of its own.
    return record_builder.make_record(leader.strip() if "\n" in leader else leader, fields)


def _parse_field(element: Element, notes: list[str]) -> Field | None:
    try:
        tag = record_builder.checked_tag(element.get("tag", "").strip())
    except BadInput as error:
        notes.append(f"{error}, so the field was dropped")
        return None
    if record_builder.is_control(tag):
        return record_builder.control_field(tag, element.text or "")
    indicators = (element.get("ind1") or " ")[0] + (element.get("ind2") or " ")[0]
    # Markup such as <i> inside a value must not cost its text.
    subfields = [
        (child.get("code", "").strip(), "".join(child.itertext()) if len(child) else child.text or "")
        for child in element
    ]
    return record_builder.data_field(tag, indicators, subfields)
