"""Decode a file in the encoding that its byte-order mark or its XML declaration gives."""

import codecs
import re
from collections.abc import Iterator
from typing import BinaryIO

from graph.errors import BadInput

CHUNK = 1 << 16

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,200}?encoding\s*=\s*[\"']([\w.:-]{1,40})[\"']")


def decode(stream: BinaryIO) -> Iterator[str]:
    """Yield the text of a file in pieces. UTF-8 is assumed if the file marks no encoding.

    Raises BadInput for an unknown encoding, or for bytes that are not valid in the marked one.
    """
    data = stream.read(CHUNK)
    encoding = _detect_encoding(data)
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


def ascii_compatible(stream: BinaryIO) -> Iterator[bytes]:
    """Yield the bytes of a file in pieces, converted to UTF-8 if the file marks another encoding.

    Other bytes pass as they are, so that their encoding can be judged a record at a time.
    """
    data = stream.read(CHUNK)
    encoding = _detect_encoding(data)
    if encoding in ("utf-8", "utf-8-sig"):
        yield data.removeprefix(codecs.BOM_UTF8)
        yield from iter(lambda: stream.read(CHUNK), b"")
        return
    decoder = codecs.getincrementaldecoder(encoding)("replace")
    while data:
        yield decoder.decode(data).encode(errors="replace")
        data = stream.read(CHUNK)
    yield decoder.decode(b"", final=True).encode(errors="replace")


def _detect_encoding(head: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    # A stray zero or two do not make UTF-16.
    if unmarked := re.match(rb"(\0[^\0]){4}|(?:[^\0]\0){4}", head):
        return "utf-16-be" if unmarked[1] else "utf-16-le"
    declared = _DECLARED.match(head)
    # Editors save as UTF-8 and leave the old declaration. Legacy text is next to never valid UTF-8.
    if not declared or declared[1].lower() in (b"utf-8", b"utf8", b"us-ascii") or _has_utf8_characters(head):
        return "utf-8"
    name = declared[1].decode()
    try:
        reads_ascii = b"<?xml".decode(name, "replace") == "<?xml"
    except (LookupError, UnicodeError) as error:
        raise BadInput(f"line 1: the encoding {name} is not known; save the file as UTF-8") from error
    # The declaration was legible as ASCII, so it is wrong if it says UTF-16.
    return name if reads_ascii else "utf-8"


def _has_utf8_characters(head: bytes) -> bool:
    try:
        return not codecs.getincrementaldecoder("utf-8")().decode(head).isascii()
    except UnicodeDecodeError:
        return False
