"""The rows of a CSV file or a workbook, under the headings that a reader knows."""

import csv
import io
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from itertools import islice
from typing import BinaryIO, NamedTuple

from graph.errors import BadInput
from ingest.readers.charsets import BAD_BYTES, as_text
from ingest.readers.events import LeftOut, Skipped
from ingest.readers.files import as_file

MAX_TABLE_BYTES = 256 * 2**20
MAX_COLUMNS = 256
MAX_LINES = 4_000_000
MAX_CELL_LENGTH = 20_000
HEADER_WITHIN = 30

# What each cell of a row would mean as a heading; nothing, if the row is no header.
Columns = Callable[[list[str]], list[str]]


class _Line(NamedTuple):
    number: int
    cells: list[str]
    # As it was written, if it cannot be split into cells.
    broken: str = ""


class SheetRow(NamedTuple):
    number: int
    cells: list[str]
    header: list[str]
    meanings: list[str]
    notes: tuple[str, ...] = ()
    sheet: str = ""

    def all(self, meaning: str) -> list[str]:
        pairs = zip(self.meanings, self.cells, strict=False)
        return [text for own, cell in pairs if own == meaning and (text := cell.strip())]

    def get(self, meaning: str) -> str:
        return next(iter(self.all(meaning)), "")

    def located(self, message: str) -> str:
        return f"sheet {self.sheet}: {message}" if self.sheet else message

    def skipped(self, cause: str) -> Skipped:
        text = io.StringIO()
        csv.writer(text).writerows([list(map(_inert, row)) for row in (self.header, self.cells)])
        # The mark makes Excel read it as UTF-8.
        return Skipped(
            self.number, self.located(cause), text.getvalue().encode("utf-8-sig", "replace"), ".csv"
        )


def _inert(cell: str) -> str:
    """The saved row will be opened in a spreadsheet, which must not run it as a formula."""
    return "'" + cell if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def has_header(head: bytes, columns: Columns) -> bool:
    try:
        text = as_text(head[: 2**16], [])
    except BadInput:
        text = head[: 2**16].decode("cp1252", "replace")
    return bool(_separator(_text_lines(text), columns))


def csv_rows(chunks: Iterator[bytes], columns: Columns) -> Iterator[SheetRow | Skipped | LeftOut]:
    notes: list[str] = []
    lines = _text_lines(as_text(_whole(as_file(chunks)), notes))
    separator = _separator(lines, columns)
    if not separator:
        raise BadInput("its headings cannot be read. Save it as UTF-8")
    guessed = tuple(note for note in notes if note != BAD_BYTES)
    for row in _rows(_split(lines, separator), columns, separator):
        if isinstance(row, SheetRow) and not (text := "".join(row.cells)).isascii():
            # The guess is told once, at the first row that depends on it.
            row, guessed = row._replace(notes=guessed + (BAD_BYTES,) * ("\ufffd" in text)), ()
        yield row


def _whole(stream: BinaryIO) -> bytes:
    content = stream.read(MAX_TABLE_BYTES + 1)
    if len(content) > MAX_TABLE_BYTES:
        raise BadInput(f"a table is read up to {MAX_TABLE_BYTES // 2**20} MiB. Split it")
    return content


def _text_lines(text: str) -> list[str]:
    lines = list(
        islice(io.StringIO(text.rstrip("\x1a").replace("\r\r\n", "\r\n"), newline=""), MAX_LINES + 1)
    )
    if len(lines) > MAX_LINES:
        raise BadInput(f"it has more than {MAX_LINES:,} lines. Split it")
    return lines


def _separator(lines: list[str], columns: Columns) -> str:
    def known(separator: str) -> int:
        rows = islice(_split(lines, separator), HEADER_WITHIN)
        return max((sum(map(bool, columns(row.cells))) for row in rows), default=0)

    best = max(",;\t|", key=known)
    return best if known(best) else ""


def _split(lines: list[str], separator: str) -> Iterator[_Line]:
    """A quote that is never closed costs its own line, and not all that follow."""
    at, number = 0, 0
    while at < len(lines):
        number += 1
        rest = (lines[index] for index in range(at, min(len(lines), at + 200)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            yield _Line(number, next(reader))
            at += reader.line_num
        except csv.Error:
            line = lines[at]
            at += 1
            if line.count('"') % 2 or len(line) > csv.field_size_limit():
                yield _Line(number, [], line)
            else:
                yield _Line(number, next(csv.reader([line], delimiter=separator, skipinitialspace=True)))


def _rows(
    lines: Iterable[_Line], columns: Columns, separator: str = "", sheet: str = ""
) -> Iterator[SheetRow | Skipped | LeftOut]:
    header: list[str] = []
    meanings: list[str] = []
    above: list[int] = []
    for number, cells, broken in lines:
        if not broken and not "".join(cells).strip():
            continue
        if not header:
            if len(above) < HEADER_WITHIN and (meanings := columns(cells)):
                header = cells
            else:
                above.append(number)
            continue
        # Lists that are pasted together repeat their headings.
        if [cell.lstrip("\ufeff") for cell in cells] == header:
            continue
        row = SheetRow(number, cells, header, meanings, sheet=sheet)
        if broken:
            cause = "it is too long" if len(broken) > MAX_CELL_LENGTH else "a quotation mark is not closed"
            yield row._replace(cells=broken.rstrip("\r\n").split(separator)).skipped(cause)
        elif separator and "".join(cells[len(header) :]).strip():
            yield row.skipped(f"it has more cells than headings. Put quotes around text with {separator!r}")
        elif max(map(len, cells)) > MAX_CELL_LENGTH:
            yield row.skipped(f"a cell is longer than {MAX_CELL_LENGTH:,} characters")
        else:
            yield row
    if not header:
        yield from (LeftOut(number, "on a sheet without known headings") for number in above)


def workbook_rows(stream: BinaryIO, columns: Columns) -> Iterator[SheetRow | Skipped | LeftOut]:
    sheets = _sheets(_whole(stream))
    if not any(columns(line.cells) for lines in sheets.values() for line in lines[:HEADER_WITHIN]):
        raise BadInput("no sheet has a row of headings such as Title and Author")
    for name, lines in sheets.items():
        yield from _rows(lines, columns, sheet=name if len(sheets) > 1 else "")


def _sheets(content: bytes) -> dict[str, list[_Line]]:
    import openpyxl  # Slow to load, and seldom needed.

    sheets: dict[str, list[_Line]] = {}
    rows = size = 0
    try:
        # It warns of styles and extensions, which are not read here.
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True, keep_links=False
            )
            for sheet in book.worksheets:
                if sheet.sheet_state != "visible":
                    continue
                sheet.reset_dimensions()  # Other programs state them wrongly.
                for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
                    if any(cells := [_cell(value) for value in values[:MAX_COLUMNS]]):
                        sheets.setdefault(sheet.title, []).append(_Line(number, cells))
                        size += sum(map(len, cells)) + len(cells)
                    rows += 1
                    # One stored string can fill any number of cells.
                    if rows > MAX_LINES or size > MAX_TABLE_BYTES:
                        raise BadInput("it has too many rows, or too much text. Split it")
    except BadInput:
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise.
        raise BadInput(f"the workbook cannot be read: {str(error.__cause__ or error)[:200]}") from error
    return sheets


def _cell(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, date):
        return value.isoformat()[:10]
    # How Excel stores a carriage return.
    return "" if value is None else re.sub("_x000[dD]_", "", str(value))
