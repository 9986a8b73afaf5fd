"""Decode a record or a table, judging the encoding by the bytes: what a leader claims is often false."""

import re
from collections import Counter
from collections.abc import Callable
from unicodedata import normalize

from pymarc.marc8 import MARC8ToUnicode
from pymarc.marc8_mapping import CODESETS

from graph.errors import BadInput

STRAY_BYTES = "bytes that are not UTF-8 were read as Windows-1252"
BAD_BYTES = "bytes that are not text were replaced with \ufffd"
ANSEL = CODESETS[MARC8ToUnicode.ansel]

_CODE_PAGES = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS code page 850"}
# The characters that are usual in catalogue text. The code page that gives the most of them is chosen.
_CHARACTER_WEIGHTS = {
    **dict.fromkeys("ÄÖÅÉØÆÕáàâãèêëíïóôõúñçßøæðþšž‘’“”–—…•«»™£€©°\xa0", 1),
    **dict.fromkeys("äöåéü", 2),
}
_ASCII = bytes(range(128))
# Windows' paired quotes and spaced dashes. As single bytes they could be the ô, ö and û of code page 850.
_WINDOWS_PUNCTUATION = re.compile(rb"(?<!\w)[\x93\x94]\w[^\x93\x94\n]{0,500}\x94(?!\w)| [\x96\x97] ")
# A Latin letter or a punctuation mark in UTF-8. No Western code page makes sense of these bytes.
_SURELY_UTF8 = re.compile(rb"\xc3[\x80-\xbf]|\xe2\x80[\x90-\xa6]")
# The bytes that are not UTF-8, as the error handler "surrogateescape" leaves them.
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
_ESCAPE = re.compile(rb"\x1b(?:[(,)\-$]{1,2}!?[1-4BENQS]|[gbp])")
_ACCENTED = re.compile(rb"([\xe0-\xfe]++)(.?)|[\x80-\xff]", re.DOTALL)
# MARC-8's other signs where they make sense: Đ before a letter, as the same byte before a digit is
# Latin-1's £; a small letter beside another; £, ℗, © or € before a number.
_SIGN = re.compile(
    rb"[\x88\x89\x8d\x8e\xa7\xaa\xae\xb0]|[\xa1\xa2\xa4-\xa6\xac\xad](?!\d)|\xa3[A-Za-z\xe0-\xfe]"
    rb"|[\xb9\xc2\xc3\xc8] ?\d|\xc3 |(?<!\d)[\xb1-\xb8\xba\xbc\xbd]|(?<=[a-z])\xc7"
)
# What Latin-1's ä, ç, é and ñ make of the next letter, if they are taken for MARC-8's accents.
_UNLIKELY_LETTERS = frozenset("ĩũẽỹṽȧȯǎǐǒǔǧǩľǫ")
_CHARACTER_REFERENCE = re.compile(r"&#x(10[0-9A-Fa-f]{4}|[0-9A-Fa-f]{4,5});")


def as_utf8(raw: bytes, notes: list[str]) -> str | None:
    """Return the text if the bytes are UTF-8, and otherwise None.

    Stray bytes, as from text that was pasted in, are read as Windows-1252 or else replaced. A note about
    that is added to `notes`.
    """
    try:
        return raw.decode()
    except UnicodeDecodeError:
        text = raw.decode(errors="surrogateescape")
    strays = _STRAY_BYTES.findall(text)
    readings = {stray: _as_windows(stray) for stray in set(strays)}
    valid_non_ascii = len(text) - len(text.encode("ascii", "ignore")) - sum(map(len, strays))
    is_mixed = all(readings.values()) and _SURELY_UTF8.search(raw)
    if valid_non_ascii < raw.decode(errors="replace").count("\ufffd") and not is_mixed:
        return None
    notes += sorted({STRAY_BYTES if reading else BAD_BYTES for reading in readings.values()})
    return _STRAY_BYTES.sub(lambda found: readings[found[0]] or "\ufffd", text)


def _as_windows(stray: str) -> str:
    """Return escaped bytes as Windows-1252, or "" if they are more likely the remains of a UTF-8 letter."""
    raw = stray.encode(errors="surrogateescape")
    text = raw.decode("cp1252", "replace")
    is_usual = all(character in _CHARACTER_WEIGHTS for character in text)
    return text if is_usual and not raw.startswith(b"\xe2\x80") else ""


def as_text(raw: bytes, notes: list[str]) -> str:
    """Decode the bytes as UTF-8, or else in the Western code page that fits best.

    A guess is added to `notes`. Raises BadInput if the text seems to be in another script.
    """
    text = as_utf8(raw, notes)
    if text is not None:
        return text
    counts = Counter(raw.translate(None, _ASCII))
    # Whole words of such bytes are in another script, and there are too many of those to guess among.
    if 2 * sum(map(len, re.findall(rb"[\x80-\xff]{4,}", raw))) > counts.total():
        raise BadInput("its text is in an encoding that cannot be told. Save it as UTF-8")

    def plausibility(page: str) -> int:
        punctuation = len(_WINDOWS_PUNCTUATION.findall(raw)) if page == "cp1252" else 0
        return 3 * punctuation + sum(
            count * _CHARACTER_WEIGHTS.get(bytes([byte]).decode(page, "replace"), 0)
            for byte, count in counts.items()
        )

    page = max(_CODE_PAGES, key=plausibility)
    notes.append(f"the text is not UTF-8, and was read as {_CODE_PAGES[page]}")
    return raw.decode(page, "replace")


def is_marc8(raw: bytes) -> bool:
    """Return whether the bytes are more likely MARC-8 than UTF-8 or Latin-1.

    MARC-8 puts an accent before its letter. Latin-1 text that is read in that way makes no real letters.
    """
    if b"\x1b" in raw and _ESCAPE.search(raw):
        return True
    if raw.isascii():
        return b"&#x" in raw
    if as_utf8(raw, []) is not None:
        return False
    return sum(map(_marc8_evidence, _ACCENTED.finditer(raw))) >= 0


def _marc8_evidence(found: re.Match[bytes]) -> int:
    """Return 1 if these non-ASCII bytes suggest MARC-8, -1 if they speak against it, and 0 if neither."""
    accents, base_letter = found.groups()
    if not accents:
        return 1 if _SIGN.match(found.string, found.start()) else -1
    if not base_letter.isalpha() or not all(byte in ANSEL for byte in accents):
        return -1
    # The halves of a ligature compose with nothing.
    if accents[0] in b"\xeb\xec":
        return 1
    letter = normalize("NFC", base_letter.decode() + chr(ANSEL[accents[0]][0])).lower()
    if len(letter) > 1 or letter in _UNLIKELY_LETTERS:
        return -1
    # Letters beyond Latin Extended-A are rare, and prove nothing.
    return 1 if letter < "\u0180" else 0


def from_marc8(field: bytes) -> str:
    """Decode one MARC-8 field, and keep its subfield marks. A change of script lasts to the field's end."""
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
    # MARC-8 writes the letters that it lacks as references, such as &#x0416;.
    return _CHARACTER_REFERENCE.sub(lambda found: chr(max(32, int(found[1], 16))), text)
