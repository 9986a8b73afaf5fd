"""Open an input file, unpack it within limits, and report how far it has been read."""

import gzip
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import IO, BinaryIO

from graph.errors import BadInput
from ingest.readers.formats import Format
from ingest.readers.streams import as_file
from ingest.readers.unicode import decode

MAX_BYTES = 32 * 2**30
# Real catalogues shrink to a fiftieth at best. The ratio is not checked for the first FREE_BYTES.
MAX_COMPRESSION = 300
FREE_BYTES = 64 * 2**20

_DECLARATION = re.compile(r"\A(\s*)(<\?xml\s[^>]*\?>)")

# Called with the number of stored bytes that have been read so far.
Progress = Callable[[int], object]


class UnpackLimit:
    """A guard against zip bombs, which counts what one file and all the archives in it unpack to."""

    def __init__(self, packed_size: int) -> None:
        self._packed_size = packed_size
        self._sizes: dict[str, int] = {}
        self._total = 0

    def count(self, name: str, unpacked_size: int) -> None:
        """Note that a member unpacks to at least this size, and raise BadInput if the total is too large.

        A member that is read twice counts once.
        """
        growth = max(0, unpacked_size - self._sizes.setdefault(name, 0))
        self._sizes[name] += growth
        self._total += growth
        if self._total > MAX_BYTES:
            raise BadInput(f"it holds more than {MAX_BYTES // 2**30} GiB. Split it")
        if self._total > max(FREE_BYTES, MAX_COMPRESSION * self._packed_size):
            raise BadInput(f"it unpacks to more than {MAX_COMPRESSION} times its size, as no catalogue does")


@dataclass(frozen=True)
class Input:
    """A file to import, on disk or in a zip archive."""

    # The path that messages show, such as "exports/night.zip/1.mrc.gz".
    name: str
    # The size as stored, before any gzip is unpacked. Progress counts up to this.
    size: int
    open: Callable[[], AbstractContextManager[IO[bytes]]]
    # The folder in which its pictures may lie. A member of an archive has none.
    folder: Path | None = None
    # Without a format it is not read, and `passed_over` says why.
    format: Format | None = None
    passed_over: str = ""
    # Whether it was passed over as unreadable, and so could be a damaged file of records.
    may_hold_records: bool = False
    # The limit of the outermost archive, if the file is in one.
    unpack_limit: UnpackLimit | None = None

    @property
    def file_name(self) -> str:
        """The last part of the name, without `.gz`."""
        return PurePath(self.name).name.removesuffix(".gz")

    @property
    def stem(self) -> str:
        """The file's name without its extension, which names the source if nothing else does."""
        return PurePath(self.file_name).stem


def _unpacked(source: Input, raw: IO[bytes], progress: Progress) -> Iterator[bytes]:
    unpack_limit = source.unpack_limit or UnpackLimit(source.size)
    size = 0
    try:
        is_gzip = raw.read(2) == b"\x1f\x8b"
        raw.seek(0)
        stream = gzip.GzipFile(fileobj=raw, mode="rb") if is_gzip else raw
        while chunk := stream.read(2**18):
            size += len(chunk)
            unpack_limit.count(source.name, size)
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
    """Open the content of a file for reading, and unpack it if it is gzipped."""
    try:
        opened = source.open()
    except OSError as error:
        raise BadInput(f"it cannot be opened: {error.strerror}") from error
    with opened as raw:
        yield as_file(_unpacked(source, raw, progress))


@contextmanager
def open_utf8(source: Input, progress: Progress = lambda position: None) -> Iterator[BinaryIO]:
    """Open the text of a file as UTF-8 bytes, whichever encoding it was saved in."""
    with open_bytes(source, progress) as stream:
        yield as_file(_as_utf8(stream))
