"""Opening an input file as people save it, and telling its format from its content."""

import gzip
import io
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path, PurePath
from typing import Any, BinaryIO
from xml.parsers import expat

from graph.errors import BadInput
from graph.vocabulary import RDF
from ingest.decoding import decode

MOST_BYTES = 32 * 2**30
# Real catalogues shrink to a fiftieth at best. The ratio is not checked for the first 64 MiB.
MOST_COMPRESSION = 300
HEAD_BYTES = 2**20
MOST_ENTITY_LENGTH = 500

_DECLARATION = re.compile(r"\A(\s*)(<\?xml\s[^>]*\?>)")
# Bare tags look like IRIs, as in <urn:a> <urn:b> "c". XML goes on to an attribute or an end tag.
_XML = re.compile(rb"""(?:<[\w.:-]+>[^<>"']*+)*+<(?:[?!]|/[\w.:-]+>|[\w.:-]+(?:\s|/>))""")
_JSON = re.compile(rb'[\[\s]*\{\s*["}]')
_READABLE = "MARCXML, Turtle, N-Triples, N-Quads, TriG, RDF/XML and JSON-LD can be read, gzipped too"

Progress = Callable[[int], object]


class Format(StrEnum):
    ISO_2709 = "ISO 2709"
    MARCXML = "MARCXML"
    MARC_JSON = "MARC-in-JSON"
    ALEPH = "Aleph sequential"
    MARCEDIT = "MarcEdit text"
    GUTENBERG = "Project Gutenberg"
    CSV = "CSV"
    XLSX = "xlsx"
    RDF_XML = "RDF/XML"
    JSON_LD = "JSON-LD"
    # Turtle, TriG, N-Triples or N-Quads: only parsing tells them apart.
    RDF_TEXT = "RDF"

    @property
    def is_rdf(self) -> bool:
        return self in (Format.RDF_XML, Format.JSON_LD, Format.RDF_TEXT)


@dataclass(frozen=True)
class Input:
    """A file, or a member of an archive."""

    # For people: "exports/night.zip/1.mrc.gz".
    name: str
    # Bytes as stored, which is what progress counts.
    size: int
    open: Callable[[], AbstractContextManager[BinaryIO]]
    # Where its pictures may lie. A member of an archive has none.
    folder: Path | None = None
    # Without a format it is not read, and `passed_over` says why.
    format: Format | None = None
    passed_over: str = ""

    @property
    def file_name(self) -> str:
        return PurePath(self.name).name.removesuffix(".gz")


class _Chunks(io.RawIOBase):
    """Pieces of bytes, as a file."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = filter(None, chunks)
        self._pending = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._pending = self._pending or memoryview(next(self._chunks, b""))
        size = min(len(buffer), len(self._pending))
        buffer[:size], self._pending = self._pending[:size], self._pending[size:]
        return size


def as_file(chunks: Iterator[bytes]) -> BinaryIO:
    return io.BufferedReader(_Chunks(chunks), 2**16)


def _unpacked(raw: io.BufferedReader, progress: Progress) -> Iterator[bytes]:
    stream = gzip.GzipFile(fileobj=raw) if raw.peek(2)[:2] == b"\x1f\x8b" else raw
    size = 0
    try:
        while chunk := stream.read(HEAD_BYTES):
            size += len(chunk)
            if size > MOST_BYTES:
                raise BadInput(f"it holds more than {MOST_BYTES // 2**30} GiB. Split it")
            if size > max(64 * 2**20, MOST_COMPRESSION * raw.tell()):
                raise BadInput(
                    f"it unpacks to more than {MOST_COMPRESSION} times its size, as no catalogue does"
                )
            progress(raw.tell())
            yield chunk
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise BadInput(f"the gzip data is damaged or cut short ({error})") from error


def _as_utf8(stream: BinaryIO) -> Iterator[bytes]:
    texts = decode(stream)
    # The declaration may name another encoding, or come after blank lines. Line numbers stay as they were.
    yield _DECLARATION.sub(lambda found: '<?xml version="1.0"?>' + found[1], next(texts)).encode()
    yield from (text.encode() for text in texts)


@contextmanager
def open_bytes(path: Path, progress: Progress = lambda position: None) -> Iterator[BinaryIO]:
    """The file's content, unpacked."""
    if path.exists() and not path.is_file():
        raise BadInput(
            "it is a folder; name the files in it" if path.is_dir() else "it is not an ordinary file"
        )
    try:
        raw = path.open("rb")
    except OSError as error:
        raise BadInput(f"it cannot be opened: {error.strerror}") from error
    with raw:
        yield as_file(_unpacked(raw, progress))


@contextmanager
def open_utf8(path: Path, progress: Progress = lambda position: None) -> Iterator[BinaryIO]:
    """The file's text as UTF-8, whichever encoding it was saved in."""
    with open_bytes(path, progress) as stream:
        yield as_file(_as_utf8(stream))


def detect(path: Path) -> Format:
    with open_bytes(path) as stream:
        head = stream.read(24)
    if head.startswith(b"PK\x03\x04"):
        raise BadInput(f"it is a zip archive. Unpack it: {_READABLE}")
    if re.match(rb"\d{5}[a-z ]{3}.{4}\d{5}", head):
        raise BadInput(f"it is binary MARC (ISO 2709). {_READABLE}")
    with open_utf8(path) as stream:
        head = stream.read(HEAD_BYTES).lstrip()
    if not head:
        raise BadInput("it is empty")
    if _XML.match(head):
        return _xml_format(head)
    if _JSON.match(head):
        return Format.JSON_LD
    if re.match(rb"(?i)[<@#\[({_:]|prefix\b|base\b|graph\b|version\b|[\w.-]+:", head):
        return Format.RDF_TEXT
    raise BadInput(f"its format is unknown. {_READABLE}")


def _xml_format(head: bytes) -> Format:
    names: list[str] = []
    entities: list[str] = []

    def check_entity(name: str, is_parameter: bool, value: str | None, *rest: object) -> None:
        # RDF/XML often shortens a namespace with an entity. Anything more is a way to attack a parser.
        if value is None or is_parameter or "&" in value or len(value) > MOST_ENTITY_LENGTH:
            raise BadInput(f"the XML entity {name!r} is refused: only short, plain ones are allowed")
        entities.append(name)

    def start_element(name: str, attributes: dict[str, str]) -> None:
        # Oxigraph also obeys the declarations that XML passes over.
        if not names and head.count(b"<!ENTITY", 0, parser.CurrentByteIndex) > len(entities):
            raise BadInput("an XML entity is declared twice, or inside a comment or a value. Remove it")
        names.extend([name, *attributes])

    parser = expat.ParserCreate(namespace_separator="")
    parser.EntityDeclHandler = check_entity
    parser.StartElementHandler = start_element
    try:
        for start in range(0, len(head), 4096):
            parser.Parse(head[start : start + 4096])
            if names:
                break
    except expat.ExpatError as error:
        if not names:
            raise BadInput(f"it is not well-formed XML: {error}") from error
    if not names:
        raise BadInput("no XML element begins in its first megabyte")
    is_rdf = names[0].startswith(RDF) or RDF + "about" in names[:8]
    return Format.RDF_XML if is_rdf else Format.MARCXML
