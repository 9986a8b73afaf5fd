"""The facts of one publication: year, extent, ISBNs and history."""

import re

from stdnum import ean

from graph import vocabulary as v
from graph.rdf.terms import Text
from graph.text import values
from graph.text.languages import language_iri
from ingest.marc.book import Book
from ingest.marc.draft import Draft
from ingest.marc.fields import Fields
from ingest.marc.publishers import imprints
from ingest.marc.text import bare, fold
from ingest.marc.titles import ordinal

YEAR = re.compile(r"(?<!\d)(?:1[4-9]|20)\d\d(?!\d)")
_OLD_ISBN = re.compile(r"[0-9]{9}[0-9X]")
_IN_PAGES = re.compile(r"(?<![^\W\d])(?:s|p|pp|sivua?|sidor|sider|pages?|seiten|páginas)\b", re.IGNORECASE)
# Older records begin with these: "5 p. l., 3-108 p."
_PRELIMINARY_LEAVES = re.compile(r"^\d+ ?p\. ?[lℓ1]\.,? ?")
_FIRST_EDITION = re.compile(
    r"(?:1|1st|1a|first|ensimmäinen|första|förste)(?:p|painos|laitos|ed|edition|uppl|upplagan?|utg|utgåvan?|utgave)"
    r"|ensipainos|upplaga1|originalutgåva"
)
_PUBLISHED_BEFORE = re.compile(
    r"ilmesty|alun ?perin|aiemmin|[1-9]\. p(?:\.|ainos)|originalupp|tidigare|ursprunglig|originally"
    r"|first published|previously|reprint",
    re.IGNORECASE,
)


def read_year(fields: Fields) -> int | None:
    """Return the year of publication, from the imprint or else from 008."""
    stated = [text for field in imprints(fields) for text in field.all("c")]
    # A guess such as "1900 to 1999" would pass for the work's earliest edition.
    is_guess = fields.fixed[6] in "qn" and fields.fixed[7:10] != fields.fixed[11:14]
    for text in (*stated, "" if is_guess else fields.fixed[7:11], *fields.all("264", "c")):
        # "1954 [i.e. 1955]" corrects the book's own date.
        if found := YEAR.search(re.split(r"i\. ?e\.|p\. ?o\.", text)[-1]):
            return int(found[0])
    return None


def read_isbns(fields: Fields) -> list[str]:
    """Return the valid ISBNs in 020, each with 13 digits."""
    return [isbn for text in fields.all("020", "a") if (isbn := _isbn(text))]


def _isbn(text: str) -> str | None:
    # Most are plain digits, and the general reader would take a twelfth of a record's time.
    digits = text.partition(" ")[0].replace("-", "")
    if _OLD_ISBN.fullmatch(digits):
        checksum = sum(place * (10 if digit == "X" else int(digit)) for place, digit in enumerate(digits, 1))
        if checksum % 11 == 0:
            return f"978{digits[:9]}{ean.calc_check_digit('978' + digits[:9])}"
    is_plain = len(digits) == 13 and digits.isascii() and digits.isdigit() and digits[:3] in ("978", "979")
    return digits if is_plain and ean.calc_check_digit(digits[:12]) == digits[12] else values.isbn13(text)


def read_pages(fields: Fields) -> int | None:
    """Return the number of pages in 300."""
    extent = _PRELIMINARY_LEAVES.sub("", fields.get("300", "a"))
    # In a recording's extent "s" is seconds.
    return values.page_count(extent) if fields.leader[6] not in "gij" and _IN_PAGES.search(extent) else None


def read_carrier(fields: Fields) -> str:
    """Return a code that is the same for two printed books, and differs for an e-book or an audiobook."""
    kind, form, physical = fields.leader[6], fields.fixed[23], fields.control("007")[:1]
    is_digital = (
        kind == "m"
        or (kind in "atij" and form in "oqs")
        or physical == "c"
        or fields.get("338", "b").startswith("c")
        or "online" in fields.get("300", "a")
    )
    if kind not in "atm":
        return f"{kind} digital" if is_digital else kind
    # In 008, a to c are microforms and f is braille. A note in 245 $h marks anything else but print.
    return "digital" if is_digital else form if form in "abcf" else fold(fields.get("245", "h"))


def read_impression(fields: Fields) -> str:
    """Return the numbers in the edition statement: "2-3" for the third impression of the second edition.

    The year of printing in 260 $g counts as one of them.
    """
    statement = " ".join([*fields.all("250", "a"), *fields.all("260", "g")])
    return "-".join(re.findall(r"\d+", statement)) or (statement and ordinal(statement))


def add_edition(draft: Draft, book: Book) -> None:
    """Add the edition's title, languages, year, ISBNs, pages and history to the draft."""
    fields, title = book.fields, book.title
    draft.of_work(v.HAS_EDITION, draft.edition)
    draft.of_edition(v.TYPE, v.EDITION)
    draft.of_edition(v.NAME, Text(title.text, fields.language))
    if title.subtitle:
        draft.of_edition(v.SUBTITLE, Text(title.subtitle, fields.language))
    for code in fields.languages:
        draft.of_edition(v.LANGUAGE, language_iri(code))
    if book.year:
        draft.of_edition(v.YEAR, draft.date(book.year))
    for isbn in book.isbns:
        draft.of_edition(v.ISBN, Text(isbn))
    if book.pages:
        draft.of_edition(v.PAGES, Text(str(book.pages)))
    for field in fields("250", "534"):
        if note := bare(" ".join(field.all("p", "a", "t", "b", "c", "n"))):
            draft.of_edition(v.PUBLICATION_HISTORY, Text(note))


def is_first_edition(fields: Fields, year: int | None) -> bool:
    """Return whether 250 calls this the first edition, and nothing points to an earlier one."""
    statements = fields.all("250", "a")
    if not statements or not all(_FIRST_EDITION.fullmatch(fold(text)) for text in statements):
        return False
    dates = " ".join([fields.fixed[11:15], *fields.all("264", "c"), *fields.all("260", "c")])
    return not (
        fields("534")
        or fields.fixed[6] == "r"
        or any(int(other) < (year or 0) for other in YEAR.findall(dates))
        or any(_PUBLISHED_BEFORE.search(note) for note in fields.all("500", "a"))
    )
