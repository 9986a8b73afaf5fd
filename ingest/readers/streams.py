"""An adapter from an iterator of bytes to a readable file."""

import io
from collections.abc import Iterator
from typing import Any, BinaryIO


class _ChunkReader(io.RawIOBase):
    def __init__(self, chunks: Iterator[bytes]) -> None:
        # An empty chunk would be taken for the end of the file.
        self._chunks = filter(None, chunks)
        self._pending = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if not self._pending:
            self._pending = memoryview(next(self._chunks, b""))
        size = min(len(buffer), len(self._pending))
        buffer[:size] = self._pending[:size]
        self._pending = self._pending[size:]
        return size


def as_file(chunks: Iterator[bytes]) -> BinaryIO:
    """Return a file that reads the chunks one after another, and takes each only when it is needed."""
    return io.BufferedReader(_ChunkReader(chunks), 2**16)
