"""Cut a stream at the marks between records. This precedes parsing, so that damage stays in its record."""

import re
from collections.abc import Iterable, Iterator

# Union catalogues reach some hundred thousand bytes of XML.
MAX_RECORD_BYTES = 5_000_000
TOO_LONG = f"it is longer than {MAX_RECORD_BYTES:,} bytes; only its beginning is saved"

_LINE_END = re.compile(rb"\r*\n|\r")


def split(chunks: Iterable[bytes], mark: re.Pattern[bytes]) -> Iterator[tuple[bytes, bytes]]:
    """Yield each text between two marks, with the mark after it. The last text has an empty mark.

    A text that is longer than MAX_RECORD_BYTES is cut to one byte over that, so that the caller can tell.
    """
    source = iter(chunks)
    limit = MAX_RECORD_BYTES
    # The beginning of the current text, which has left the buffer.
    carried = b""
    buffer = b""
    ended = False
    while not ended:
        parts = [buffer]
        size = len(buffer)
        while size < 2 * limit and not ended:
            chunk = next(source, None)
            ended = chunk is None
            parts.append(chunk or b"")
            size += len(parts[-1])
        buffer = b"".join(parts)
        start = 0
        # A mark near the end of the buffer may be incomplete.
        safe_end = size if ended else size - limit
        for found in mark.finditer(buffer):
            if found.start() >= safe_end:
                break
            yield (carried + buffer[start : found.start()])[: limit + 1], found[0]
            carried = b""
            start = found.end()
        carried = (carried + buffer[start:safe_end])[: limit + 1]
        buffer = buffer[max(start, safe_end) :]
    yield carried, b""


def most_lines_match(head: bytes, pattern: re.Pattern[bytes]) -> bool:
    """Return whether more than half of the first 20 lines that are not blank begin with the pattern."""
    first_lines = [line for line in head[:20_000].splitlines() if line.strip()][:20]
    matching = [line for line in first_lines if pattern.match(line)]
    return 2 * len(matching) > len(first_lines)


def lines(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Yield each line without its ending, a byte-order mark or the end-of-file mark of DOS."""
    for line, _ in split(chunks, _LINE_END):
        yield line.removeprefix(b"\xef\xbb\xbf").strip(b"\x1a")


class RecordLines:
    """A buffer for the lines of one record, which stops growing once it is over MAX_RECORD_BYTES."""

    def __init__(self) -> None:
        self.raw = bytearray()

    def add(self, line: bytes) -> None:
        """Append a line and a line feed, unless the record is too long already."""
        if len(self.raw) <= MAX_RECORD_BYTES:
            self.raw += line + b"\n"
