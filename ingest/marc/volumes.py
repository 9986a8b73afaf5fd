"""The designations of an e-text's volumes and versions: "Vol. 2 (of 3)", "Erster Band", "Illustrated"."""

import re

from graph.text.values import part_number
from ingest.marc.word_lists import any_of

NUMERAL = r"(?:\d{1,3}|(?-i:(?=[IVXL])L?X{0,4}(?:IX|IV|V?I{0,3})(?<=[IVXL])))(?![\w'’])"
_NUMBER_WORDS = {number: any_of(f"number_{number}") for number in range(1, 11)}
_ORDINAL = rf"(?:{'|'.join(_NUMBER_WORDS.values())})\b"
_NUMBER = rf"(?:{NUMERAL}|{_ORDINAL})"
_UNIT = rf"(?:{any_of('volume_words')}|{any_of('part_words')}|{any_of('section_words')})"
_RANGE = rf"(?:(?: ?[-–&] ?| {any_of('range_words')} )(?:{_NUMBER}|{any_of('last_words')}))?"
_OUT_OF = rf"(?: ?/ ?| {any_of('out_of_words')} ){_NUMBER}"
_TOTAL = rf"(?:\.?,? ?[(\[]{any_of('out_of_words')} {_NUMBER}\.?[)\]]|\.?{_OUT_OF})"
# "Volume 2", "Chapters 1 to 5", "Zweiter Band" or "2. kötet".
DIVISION = (
    rf"(?<![\w'’])(?:{_UNIT}(?:(?<=\.)|(?=\d)| (?:the )?){_NUMBER}{_RANGE}"
    # After a word, as in "My First Book" and "in Three Parts", a spelt number is part of the title.
    rf"|(?:(?<!\w ){_ORDINAL}|{NUMERAL}(?:\.|:\w+)|(?<!\w ){NUMERAL}) {_UNIT}(?!\w))"
)
# A division, or "2/3", with the number of volumes if that is given.
VOLUME = rf"(?:{DIVISION}{_TOTAL}?|(?<![\w/-])(?:\d\d?(?:-\d\d?)?|(?-i:[IVX]+)){_TOTAL})"
VERSION = rf"\b{any_of('version_words')}\b"

_DESIGNATION = re.compile(
    rf"(?:(?:{VOLUME}|{VERSION}|{NUMERAL}{_RANGE})(?:, |$))+",
    re.IGNORECASE,
)
_COUNTED = re.compile(_TOTAL, re.IGNORECASE)
_NUMBERS = re.compile(rf"(?<!\w)(?:{NUMERAL}|{_ORDINAL})", re.IGNORECASE)
_VERSIONS = re.compile(VERSION, re.IGNORECASE)
_OPEN_RANGE = re.compile(rf"\b{any_of('last_words')}\b", re.IGNORECASE)
_PART = re.compile(rf"\b{any_of('part_words')}(?!\w)", re.IGNORECASE)
# No designation is longer, and the limit keeps the patterns quick.
MAX_LENGTH = 100


def is_designation(text: str) -> bool:
    """Return whether the text only says which volume or version of a book is meant."""
    return len(text) <= MAX_LENGTH and bool(_DESIGNATION.fullmatch(text))


def is_counted(designation: str) -> bool:
    """Return whether a designation says how many volumes there are."""
    return bool(_COUNTED.search(designation))


def is_part(designation: str) -> bool:
    """Return whether a designation names a part of the text, and not just a physical volume."""
    return bool(_PART.search(designation))


def without_total(designation: str) -> str:
    """Return "Vol. 2" for "Vol. 2 (of 3)"."""
    return _COUNTED.sub("", designation)


def volume_number(designation: str) -> str:
    """Return the number of the one volume that a text names, in digits. For any other text, return ""."""
    numbers = (
        _NUMBERS.findall(_VERSIONS.sub("", without_total(designation))) if is_designation(designation) else []
    )
    if len(numbers) != 1 or _OPEN_RANGE.search(designation):
        return ""
    for number, pattern in _NUMBER_WORDS.items():
        if re.fullmatch(pattern, numbers[0], re.IGNORECASE):
            return str(number)
    return f"{found:g}" if (found := part_number(numbers[0])) else ""
