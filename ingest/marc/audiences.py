"""Whom a book is meant for: children, young adults or adults."""

import re
from functools import lru_cache

from graph import vocabulary as v
from ingest.marc.book import Book
from ingest.marc.fields import Field, Fields
from ingest.marc.forms import Medium, class_numbers
from ingest.marc.text import bare
from ingest.marc.word_lists import any_of

MIN_YOUNG_ADULT_AGE = 12
MIN_ADULT_AGE = 18
MAX_PRESCHOOL_PAGES = 64

# For the young, of no stated age. That means children, unless the record says more.
_JUVENILE = "juvenile"
_CODES = {**dict.fromkeys("abc", v.CHILDREN), "d": v.YOUNG_ADULTS, "e": v.ADULTS, "j": _JUVENILE}
_HEADINGS = {
    v.CHILDREN: re.compile(any_of("children_headings"), re.IGNORECASE),
    v.YOUNG_ADULTS: re.compile(any_of("young_adult_headings"), re.IGNORECASE),
    _JUVENILE: re.compile(any_of("juvenile_headings"), re.IGNORECASE),
}
# In this order, so that "young adults" is not also read as "adults".
_READERS = re.compile(
    rf"\b(?:({any_of('children_words')})|({any_of('young_adult_words')})|({any_of('adult_words')}))\b", re.I
)
_AGE_WORD = re.compile(rf"\b{any_of('age_words')}\b|\d\+", re.IGNORECASE)
_AGES = re.compile(r"(?<!\d)0?(\d\d?)(?: ?[-–] ?0?(\d\d?))?(?!\d)")
_CLASSES = {
    "ykl": ((r"N ?\d", v.YOUNG_ADULTS), (r"L ?\d|85\.(?:1|2(?!5))", _JUVENILE)),
    "kssb": ((r"uH", v.YOUNG_ADULTS), (r"Hc[fg]", v.CHILDREN), (r"u[A-Z]|.*,u", _JUVENILE)),
    "ddc": ((r"\[E\]|E$", v.CHILDREN), (r"\[Fic\]|[jJ] ?\d", _JUVENILE)),
    # PZ1 to PZ4 are adults' fiction in English.
    "lcc": ((r"PZ(?![1-4](?!\d))", _JUVENILE),),
}


def read_audiences(book: Book) -> list[str]:
    """Return the audiences that a record names. Any sign of a young one overrules a sign of adults."""
    fields = book.fields
    signs = {_coded(book), *map(_heading_audience, _headings(book))}
    classes = class_numbers(fields)
    signs.update(_class_audience(scheme, number) for scheme, number in classes)
    # A film's or a game's age limit says who may see it, and not whom it is for.
    for field in fields("385", "521") if book.medium is Medium.TEXT else fields("385"):
        signs.update(_stated(field))
    if young := [audience for audience in (v.CHILDREN, v.YOUNG_ADULTS) if audience in signs]:
        return young
    if _JUVENILE in signs or (book.form == v.PICTURE_BOOK and v.ADULTS not in signs):
        return [v.CHILDREN]
    # Libraries that use YKL or SAB mark only the books for the young.
    is_unmarked = fields.fixed[22] == " " and any(scheme in ("ykl", "kssb") for scheme, _ in classes)
    return [v.ADULTS] if v.ADULTS in signs or (is_unmarked and book.medium is Medium.TEXT) else []


def names_audience(heading: str) -> bool:
    """Return whether a heading only says whom a book is for, as "Juvenile fiction" does."""
    return bool(_heading_audience(heading))


@lru_cache(maxsize=1 << 15)
def _heading_audience(heading: str) -> str:
    text = bare(heading)
    return next((audience for audience, pattern in _HEADINGS.items() if pattern.fullmatch(text)), "")


def _headings(book: Book) -> list[str]:
    """Return the headings that may name an audience. In non-fiction, a topic is only what it is about."""
    fields = book.fields
    codes = ("v", "x") if book.form == v.NON_FICTION else ("a", "v", "x")
    topics = [text for field in fields("600", "650", "651", "653") for text in field.all(*codes)]
    return [term for text in (*fields.all("655", "a", "v"), *topics) for term in text.split("--")]


def _coded(book: Book) -> str:
    fields = book.fields
    # Maps and serials use 008/22 for other things.
    if fields.leader[6] in "efp" or fields.leader[7] in "bis":
        return ""
    code = fields.fixed[22]
    # "a" is a preschooler in MARC 21, but an adult in NORMARC.
    if code == "a" and (_is_normarc(fields) or (book.pages or 0) > MAX_PRESCHOOL_PAGES):
        return ""
    return _CODES.get(code, "")


def _is_normarc(fields: Fields) -> bool:
    return bool(fields.all("019", "b", "d"))


@lru_cache(maxsize=4096)
def _class_audience(scheme: str, number: str) -> str:
    return next((audience for pattern, audience in _CLASSES.get(scheme, ()) if re.match(pattern, number)), "")


def _stated(field: Field) -> set[str]:
    """Return the audiences in a 385 or a 521, which has words for readers, or their ages."""
    text = " ; ".join(field.all("a") or field.all("b"))[:200]
    if named := {found.lastindex or 0 for found in _READERS.finditer(text)}:
        return {(v.CHILDREN, v.YOUNG_ADULTS, v.ADULTS)[group - 1] for group in named}
    # Other numbers are school years and reading levels.
    is_age = (field.tag, field.first) == ("521", "1") or _AGE_WORD.search(text)
    if not (is_age and (found := _AGES.search(text))):
        return set()
    youngest, oldest = int(found[1]), int(found[2] or found[1])
    if youngest >= MIN_YOUNG_ADULT_AGE:
        return {v.ADULTS if youngest >= MIN_ADULT_AGE else v.YOUNG_ADULTS}
    is_for_teens_too = MIN_YOUNG_ADULT_AGE + 1 < oldest <= MIN_ADULT_AGE
    return {v.CHILDREN, v.YOUNG_ADULTS} if is_for_teens_too else {v.CHILDREN}
