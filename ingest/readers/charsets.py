"""The encoding of a record or a table, judged by its bytes: what a leader claims is often false."""

import re
from collections import Counter
from collections.abc import Callable
from unicodedata import normalize

from pymarc.marc8 import MARC8ToUnicode
from pymarc.marc8_mapping import CODESETS

from graph.errors import BadInput

BAD_BYTES = "bytes that are not text were replaced with \ufffd"
ANSEL = CODESETS[MARC8ToUnicode.ansel]

_CODE_PAGES = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS code page 850"}
_USUAL = {**dict.fromkeys("ÄÖÅÉØÆÕáàâãèêëíïóôõúñçßøæðþšž’“”–…£€©°\xa0", 1), **dict.fromkeys("äöåéü", 2)}
_ASCII = bytes(range(128))
_ESCAPE = re.compile(rb"\x1b(?:[(,)\-$]{1,2}!?[1-4BENQS]|[gbp])")
_ACCENTED = re.compile(rb"([\xe0-\xfe]++)(.?)|[\x80-\xff]", re.DOTALL)
# MARC-8's other signs where they make sense: Đ before a letter, as the same byte before a digit is
# Latin-1's £; a small letter beside another; £, ℗, © or € before a number.
_SIGN = re.compile(
    rb"[\x88\x89\x8d\x8e\xa7\xaa\xae\xb0]|[\xa1\xa2\xa4-\xa6\xac\xad](?!\d)|\xa3[A-Za-z\xe0-\xfe]"
    rb"|[\xb9\xc2\xc3\xc8] ?\d|\xc3 |(?<!\d)[\xb1-\xb8\xba\xbc\xbd]|(?<=[a-z])\xc7"
)
# What Latin-1's ä, ç, é and ñ make of the next letter, if they are taken for MARC-8's accents.
_UNLIKELY = frozenset("ĩũẽỹṽȧȯǎǐǒǔǧǩľǫ")
_REFERENCE = re.compile(r"&#x(10[0-9A-Fa-f]{4}|[0-9A-Fa-f]{4,5});")


def as_utf8(raw: bytes, notes: list[str]) -> str | None:
    """None unless the bytes are UTF-8, or that with a few faults."""
    try:
        text = raw.decode()
    except UnicodeDecodeError:
        text = raw.decode(errors="replace")
        bad = text.count("\ufffd")
        if len(text) - len(text.encode("ascii", "ignore")) - bad < bad:
            return None
        notes.append(BAD_BYTES)
    return text


def as_text(raw: bytes, notes: list[str]) -> str:
    text = as_utf8(raw, notes)
    if text is not None:
        return text
    counts = Counter(raw.translate(None, _ASCII))
    # Whole words of such bytes are in another script, and there are too many of those to guess among.
    if 2 * sum(map(len, re.findall(rb"[\x80-\xff]{4,}", raw))) > counts.total():
        raise BadInput("its text is in an encoding that cannot be told. Save it as UTF-8")

    def fit(page: str) -> int:
        return sum(n * _USUAL.get(bytes([byte]).decode(page, "replace"), 0) for byte, n in counts.items())

    page = max(_CODE_PAGES, key=fit)
    notes.append(f"the text is not UTF-8, and was read as {_CODE_PAGES[page]}")
    return raw.decode(page, "replace")


def is_marc8(raw: bytes) -> bool:
    """MARC-8 puts an accent before its letter. In Latin-1 text the same bytes make no letters."""
    if b"\x1b" in raw and _ESCAPE.search(raw):
        return True
    if raw.isascii():
        return b"&#x" in raw
    if as_utf8(raw, []) is not None:
        return False
    return sum(map(_evidence, _ACCENTED.finditer(raw))) >= 0


def _evidence(found: re.Match[bytes]) -> int:
    """For MARC-8, or against."""
    if not found[1]:
        return 1 if _SIGN.match(found.string, found.start()) else -1
    if not found[2].isalpha() or not all(byte in ANSEL for byte in found[1]):
        return -1
    # The halves of a ligature compose with nothing.
    if found[1][0] in b"\xeb\xec":
        return 1
    letter = normalize("NFC", found[2].decode() + chr(ANSEL[found[1][0]][0])).lower()
    # Letters beyond Latin Extended-A are rare, and prove nothing.
    return -1 if len(letter) > 1 or letter in _UNLIKELY else int(letter < "\u0180")


def from_marc8(field: bytes) -> str:
    """A field, with its subfield marks. A change of script lasts to the field's end."""
    if field.isascii() and b"\x1b" not in field:
        text = field.decode()
    else:
        translate: Callable[[bytes], str] = MARC8ToUnicode(quiet=True).translate
        first, *parts = field.replace(b"\x1b)!E", b"\x1b)E").split(b"\x1f")
        try:
            text = translate(first) + "".join(
                "\x1f" + part[:1].decode("latin-1") + translate(part[1:]) for part in parts
            )
        except (IndexError, TypeError, KeyError) as error:
            raise BadInput("its MARC-8 text has a broken escape sequence") from error
    # How MARC-8 writes the letters that it lacks.
    return _REFERENCE.sub(lambda found: chr(max(32, int(found[1], 16))), text)
