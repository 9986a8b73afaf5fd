"""Opening an input as people save it, within limits."""

import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path, PurePath
from typing import IO, Any, BinaryIO

from graph.errors import BadInput
from ingest.readers.unicode import decode

MAX_BYTES = 32 * 2**30
# Real catalogues shrink to a fiftieth at best. The ratio is not checked for the first FREE_BYTES.
MAX_COMPRESSION = 300
FREE_BYTES = 64 * 2**20

_DECLARATION = re.compile(r"\A(\s*)(<\?xml\s[^>]*\?>)")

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


class Allowance:
    """How much a file may unpack to, with all the archives inside it."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._parts: dict[str, int] = {}
        self._total = 0

    def charge(self, name: str, unpacked: int) -> None:
        """A part that is read twice is paid for once."""
        more = max(0, unpacked - self._parts.setdefault(name, 0))
        self._parts[name] += more
        self._total += more
        if self._total > MAX_BYTES:
            raise BadInput(f"it holds more than {MAX_BYTES // 2**30} GiB. Split it")
        if self._total > max(FREE_BYTES, MAX_COMPRESSION * self._size):
            raise BadInput(f"it unpacks to more than {MAX_COMPRESSION} times its size, as no catalogue does")


@dataclass(frozen=True)
class Input:
    """A file, or a member of an archive."""

    # For people: "exports/night.zip/1.mrc.gz".
    name: str
    # Bytes as stored, which is what progress counts.
    size: int
    open: Callable[[], AbstractContextManager[IO[bytes]]]
    # Where its pictures may lie. A member of an archive has none.
    folder: Path | None = None
    # Without a format it is not read, and `passed_over` says why.
    format: Format | None = None
    passed_over: str = ""
    # That of the outermost archive, if it is in one.
    allowance: Allowance | None = None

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


def _unpacked(source: Input, raw: IO[bytes], progress: Progress) -> Iterator[bytes]:
    allowance, size = source.allowance or Allowance(source.size), 0
    try:
        is_gzip = raw.read(2) == b"\x1f\x8b"
        raw.seek(0)
        stream = gzip.GzipFile(fileobj=raw, mode="rb") if is_gzip else raw
        while chunk := stream.read(2**18):
            size += len(chunk)
            allowance.charge(source.name, size)
            progress(raw.tell())
            yield chunk
    except (gzip.BadGzipFile, zipfile.BadZipFile, EOFError, zlib.error) as error:
        raise BadInput(f"the packed data is damaged or cut short ({error})") from error


def _as_utf8(stream: BinaryIO) -> Iterator[bytes]:
    texts = decode(stream)
    # The declaration may name another encoding, or come after blank lines. Line numbers stay as they were.
    yield _DECLARATION.sub(lambda found: '<?xml version="1.0"?>' + found[1], next(texts)).encode()
    yield from (text.encode() for text in texts)


@contextmanager
def open_bytes(source: Input, progress: Progress = lambda position: None) -> Iterator[BinaryIO]:
    """The content, unpacked."""
    try:
        opened = source.open()
    except OSError as error:
        raise BadInput(f"it cannot be opened: {error.strerror}") from error
    with opened as raw:
        yield as_file(_unpacked(source, raw, progress))


@contextmanager
def open_utf8(source: Input, progress: Progress = lambda position: None) -> Iterator[BinaryIO]:
    """The text as UTF-8, whichever encoding it was saved in."""
    with open_bytes(source, progress) as stream:
        yield as_file(_as_utf8(stream))
