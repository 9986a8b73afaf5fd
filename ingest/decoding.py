"""The bytes of a file as text, in the encoding that the file marks."""

import codecs
import re
from collections.abc import Iterator
from typing import BinaryIO

from graph.errors import BadInput

CHUNK = 1 << 16

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,200}?encoding\s*=\s*[\"']([\w.:-]{1,40})[\"']")


def decode(stream: BinaryIO) -> Iterator[str]:
    """Raises BadInput for an unknown encoding, or for bytes that are not in the marked one."""
    data = b""
    # A pipe may hand over a few bytes at a time.
    while len(data) < CHUNK and (more := stream.read(CHUNK)):
        data += more
    encoding = _encoding(data)
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    while True:
        try:
            text = decoder.decode(data, final=not data)
        except UnicodeError as error:
            if isinstance(error, UnicodeDecodeError):
                line += error.object.count(b"\n", 0, error.start)
            raise BadInput(
                f"line {line}: the text is not valid {encoding}; save the file as UTF-8"
            ) from error
        line += text.count("\n")
        yield text
        if not data:
            return
        data = stream.read(CHUNK)


def _encoding(head: bytes) -> str:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if 0 in head[:2]:
        return "utf-16-be" if head[0] == 0 else "utf-16-le"
    declared = _DECLARED.match(head)
    # Editors save as UTF-8 and leave the old declaration. Legacy text is next to never valid UTF-8.
    if not declared or _shows_utf8(head):
        return "utf-8"
    name = declared[1].decode()
    try:
        reads_ascii = b"<?xml".decode(name, "replace") == "<?xml"
    except (LookupError, UnicodeError) as error:
        raise BadInput(f"line 1: the encoding {name} is not known; save the file as UTF-8") from error
    # The declaration was legible as ASCII, so it is wrong if it says UTF-16.
    return name if reads_ascii else "utf-8"


def _shows_utf8(head: bytes) -> bool:
    try:
        return not codecs.getincrementaldecoder("utf-8")().decode(head).isascii()
    except UnicodeDecodeError:
        return False
