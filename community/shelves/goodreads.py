"""A parser for Goodreads' CSV export, also after a spreadsheet has saved it in its own way."""

import codecs
import csv
import io
import re
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date

from django.utils.translation import gettext as _

from community.errors import Refused
from community.shelves.models import Shelf
from graph.text.values import isbn13

MAX_BYTES = 5_000_000
MAX_ROWS = 3000
SHELVES = {"to-read": Shelf.WANT, "currently-reading": Shelf.READING, "read": Shelf.READ}


@dataclass(frozen=True)
class ExportedBook:
    """One row of an export: a book, with the reader's shelf, rating and reading date for it."""

    title: str
    author: str
    isbns: tuple[str, ...]
    shelf: str
    rating: int | None
    read_on: date | None
    # The work's ID, which only the portal's own export has.
    id: str = ""


@dataclass
class Export:
    """The books that were read from one exported file."""

    rows: list[ExportedBook] = field(default_factory=list)
    # The number of dates that could not be read, or could be read in two ways.
    unclear_dates: int = 0


def read(data: bytes) -> Export:
    """Parse an exported file. Raises Refused, with a message for the reader, if it cannot be imported."""
    if len(data) > MAX_BYTES:
        raise Refused(_("The file is larger than 5 MB."))
    export = Export()
    for line, cells in _read_records(_decode(data)):
        if not cells["title"]:
            continue
        stars = re.fullmatch(r"([0-5])(?:[.,]0*)?", cells.get("my rating") or "0")
        if not stars:
            raise Refused(_("Line %(line)d: the rating must be a whole number from 0 to 5.") % {"line": line})
        day = _parse_date(cells.get("date read", ""))
        if cells.get("date read") and not day:
            export.unclear_dates += 1
        shelf = cells.get("exclusive shelf", "").lower()
        isbns = [_parse_isbn(cells.get(column, "")) for column in ("isbn13", "isbn")]
        export.rows.append(
            ExportedBook(
                title=cells["title"][:300],
                author=cells["author"][:200],
                isbns=tuple(dict.fromkeys(isbn for isbn in isbns if isbn)),
                shelf=SHELVES.get(shelf, Shelf.READ if day else ""),
                rating=int(stars[1]) or None,
                read_on=day,
                id=cells.get("tarinasto id", ""),
            )
        )
        if len(export.rows) > MAX_ROWS:
            raise Refused(_("The file has more than %(most)d books. Split it in parts.") % {"most": MAX_ROWS})
    if not export.rows:
        raise Refused(_("The file has no row with a title."))
    return export


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    if b"\0" in data[:2]:
        return data.decode("utf-16-le" if data[0] else "utf-16-be", "replace")
    text = data.decode("utf-8-sig", "replace")
    # A stray byte does not make the rest of a file something other than UTF-8.
    if 2 * text.count("\ufffd") <= sum(not char.isascii() for char in text):
        return text
    # What Excel writes in the Nordic countries. A wrong guess garbles a title, which then matches no book.
    return data.decode("cp1252", "replace")


def _clean_cell(text: str) -> str:
    text = " ".join(text.replace("\0", "").split())
    # Goodreads writes an ISBN as ="…", and our export puts ' before what looks like a formula.
    return re.sub(r"""^="(.*)"$|^'(?=[-=+@0-9])""", r"\1", text)


def _read_records(text: str) -> list[tuple[int, dict[str, str]]]:
    """Return each row's line number and cells by column name. The header may have other lines above it."""
    lines = io.StringIO(text, newline=None).readlines()
    for index, line in enumerate(lines[:20]):
        for delimiter in ",;\t|":
            with suppress(csv.Error):
                header = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
                names = [_clean_cell(name).lower().replace("_", " ") for name in header]
                if {"title", "author"} <= set(names):
                    return _read_rows(names, lines[index + 1 :], delimiter, index + 1)
    raise Refused(_("This is not a Goodreads export in CSV: it has no columns called Title and Author."))


def _read_rows(
    names: list[str], lines: list[str], delimiter: str, header_line: int
) -> list[tuple[int, dict[str, str]]]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    records = []
    try:
        for row in reader:
            cells = [_clean_cell(cell) for cell in row]
            if any(cells[len(names) :]):
                raise csv.Error
            is_repeated_header = [cell.lower() for cell in cells] == names
            if not is_repeated_header:
                padded = cells + [""] * len(names)
                records.append((header_line + reader.line_num, dict(zip(names, padded, strict=False))))
    except csv.Error:
        message = _("Line %(line)d does not fit the columns. Check its quotation marks and separators.")
        raise Refused(message % {"line": header_line + reader.line_num}) from None
    return records


def _parse_isbn(text: str) -> str | None:
    """Return the cell as an ISBN-13, or None.

    A spreadsheet drops leading zeros, which can be put back, and rounds to 9.78E+12, which cannot be
    undone.
    """
    if "e+" in text.lower():
        return None
    text = re.sub(r"[.,]0{1,2}$", "", text)
    text = re.sub(r"[ ,.'-]", "", text)
    return isbn13(text.zfill(10)) if len(text) >= 7 else None


def _parse_date(text: str) -> date | None:
    """Return the cell as a date, or None if it is not one or if day and month cannot be told apart."""
    with suppress(ValueError):
        if found := re.match(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)(?!\d)", text):
            return date(*map(int, found.groups()))
        if found := re.match(r"(\d\d?)([-/.])(\d\d?)\2(\d{4})(?!\d)", text):
            first, second, year = int(found[1]), int(found[3]), int(found[4])
            if found[2] == "." or first > 12 or first == second:
                return date(year, second, first)
            if second > 12:
                return date(year, first, second)
    return None
