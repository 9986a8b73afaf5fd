"""Cuts a stream at the marks between records, before any parsing, so that damage stays in its record."""

import re
from collections.abc import Iterable, Iterator

# Union catalogues reach some hundred thousand bytes of XML.
MAX_RECORD_BYTES = 5_000_000
TOO_LONG = f"it is longer than {MAX_RECORD_BYTES:,} bytes; only its beginning is saved"

_LINE_END = re.compile(rb"\r*\n|\r")


def split(chunks: Iterable[bytes], mark: re.Pattern[bytes]) -> Iterator[tuple[bytes, bytes]]:
    """Pairs of (text, the mark after it); the last has no mark. Overlong text is cut just over the limit."""
    source, most = iter(chunks), MAX_RECORD_BYTES
    held, buffer, ended = b"", b"", False
    while not ended:
        parts, size = [buffer], len(buffer)
        while size < 2 * most and not ended:
            chunk = next(source, None)
            ended = chunk is None
            parts.append(chunk or b"")
            size += len(parts[-1])
        buffer, start = b"".join(parts), 0
        # A mark near the end may be incomplete.
        safe = size if ended else size - most
        for found in mark.finditer(buffer):
            if found.start() >= safe:
                break
            yield (held + buffer[start : found.start()])[: most + 1], found[0]
            held, start = b"", found.end()
        held = (held + buffer[start:safe])[: most + 1]
        buffer = buffer[max(start, safe) :]
    yield held, b""


def lines(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Without their ends, or the marks that joined files and DOS leave."""
    for line, _ in split(chunks, _LINE_END):
        yield line.removeprefix(b"\xef\xbb\xbf").strip(b"\x1a")


class Lines:
    """The lines of one record, up to the limit."""

    def __init__(self) -> None:
        self.raw = bytearray()

    def add(self, line: bytes) -> None:
        if len(self.raw) <= MAX_RECORD_BYTES:
            self.raw += line + b"\n"
