"""Numbers, years, ISBNs and addresses, read from text as cataloguers type it."""

import re
from functools import lru_cache
from itertools import pairwise
from urllib.parse import urlsplit

from stdnum import ean, isbn
from stdnum.exceptions import ValidationError
from stdnum.util import clean

_ISBN = re.compile(r"(?<![\dX])(?:97[89][ .-]?)?(?:\d[ .-]?){9}[\dX](?![\dX])")
_PLAIN_ISBN = re.compile(r"97[89][0-9]{10}|[0-9]{9}[0-9X]")
_YEAR = re.compile(r"(?<!\d)\d{3,4}(?!\d)")
_BEFORE_OUR_ERA = re.compile(r"^-\d|\b(?:eaa|ekr|f\.? ?kr|f\.v\.t|b\.?c\.?e?)\b", re.IGNORECASE)
_EARLY_YEAR = re.compile(r"(?<!\d)\d{1,2}(?= ?$)")
_COMPACT_DATE = re.compile(r"(?<!\d)([12]\d{3})(?:0[1-9]|1[0-2])[0-3]\d(?!\d)")
_THOUSANDS = re.compile(r"(?<![\d,.])([1-9])[ \xa0\u202f,.](?=\d{3}(?!\d))")
_NUMBER = re.compile(r"(?<!\d)\d{1,7}(?:[.,]\d{1,2})?(?!\d)")
_ROMAN = re.compile(r"\b(?=[IVXL])(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})\b(?<=[IVXLC])")
_ROMAN_VALUES = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100}
_PAGES = re.compile(r"(?<!\d)\d{1,5}(?!\d)")
_PAGE_WORD = re.compile(r"\b(?:s|p|pp|l|sivua?|sidor|sider|pages?|seiten|páginas)\b", re.IGNORECASE)


def isbn13(text: str) -> str | None:
    """Return the 13 digits of an ISBN in any spelling, or None if the text holds no valid one."""
    digits = text.replace("-", "")
    if _PLAIN_ISBN.fullmatch(digits):
        if len(digits) == 13:
            # This is the commonest form, and a full validation would take four times as long.
            return digits if ean.calc_check_digit(digits[:12]) == digits[12] else None
        return _validated_isbn(digits)
    cleaned = re.sub(r"ISBN[ -]?1[03]\b", "", clean(text).upper())
    for candidate in (cleaned, *_ISBN.findall(cleaned)):
        if valid := _validated_isbn(candidate.replace(".", "")):
            return valid
    return None


def _validated_isbn(number: str) -> str | None:
    try:
        return isbn.validate(number, convert=True)
    except ValidationError:
        return None


@lru_cache(maxsize=4096)
def year(text: str) -> int | None:
    """Return the first year in a text such as "1945", "19.9.1908", "1970-luku" or "[c1945?]".

    A year before our era is negative.
    """
    found = _YEAR.search(_COMPACT_DATE.sub(r"\1", text))
    if not found and (era := _BEFORE_OUR_ERA.search(text)):
        found = _EARLY_YEAR.search(text[: era.start()])
    if not found or not 0 < int(found[0]) < 3000:
        return None
    return -int(found[0]) if _BEFORE_OUR_ERA.search(text) else int(found[0])


def part_number(text: str) -> float | None:
    """Return the position in a series that a text such as "3", "[6]", "osa 2,5" or "III" stands for."""
    if found := _NUMBER.search(text):
        return float(found[0].replace(",", "."))
    if found := _ROMAN.search(text):
        digits = [_ROMAN_VALUES[letter] for letter in found[0]]
        # A numeral before a larger one is subtracted.
        pairs = pairwise([*digits, 0])
        return float(sum(-digit if digit < following else digit for digit, following in pairs))
    return None


@lru_cache(maxsize=4096)
def page_count(text: str) -> int | None:
    """Return the number of pages in a text such as "779", "ix, 283 sivua" or "2 vol. (391, [3] s.)".

    Of several runs of pages, the longest counts.
    """
    text = _THOUSANDS.sub(r"\1", text)
    word = _PAGE_WORD.search(text)
    numbers = _PAGES.findall(text[: word.start()] if word else text) or _PAGES.findall(text)
    return max(map(int, numbers), default=0) or None


def web_address(text: str) -> str | None:
    """Return the trimmed text if it is safe to link to (http or https, with a host), or else None."""
    address = text.strip()
    if re.search(r"[\x00-\x1f\x7f\\]", address):
        return None
    try:
        parts = urlsplit(address)
    except ValueError:
        return None
    return address if parts.scheme in ("http", "https") and parts.hostname else None
