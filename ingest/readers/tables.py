"""Read the rows of a CSV file or a workbook, under the headings that the calling reader knows."""

import csv
import io
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from datetime import date
from itertools import islice
from typing import BinaryIO, NamedTuple
from zipfile import ZipFile

from graph.errors import BadInput
from ingest.readers.charsets import BAD_BYTES, as_text
from ingest.readers.events import LeftOut, Skipped
from ingest.readers.streams import as_file
from ingest.readers.unicode import ascii_compatible

MAX_TABLE_BYTES = 256 * 2**20
MAX_COLUMNS = 256
MAX_LINES = 4_000_000
MAX_CELL_LENGTH = 20_000
HEADER_WITHIN = 30

# Takes the cells of a row, and returns what each means as a heading ("" if it is unknown).
# Returns [] if the row is not a header.
HeaderParser = Callable[[list[str]], list[str]]


class _Line(NamedTuple):
    number: int
    cells: list[str]
    # The line as it was written, if it cannot be split into cells.
    broken: str = ""


class SheetRow(NamedTuple):
    """A row of a table, whose cells are looked up by the meanings of their headings."""

    number: int
    cells: list[str]
    header: list[str]
    meanings: list[str]
    notes: tuple[str, ...] = ()
    sheet: str = ""

    def get_all(self, meaning: str) -> list[str]:
        """Return the text of each cell that has this meaning and is not empty."""
        pairs = zip(self.meanings, self.cells, strict=False)
        return [text for column, cell in pairs if column == meaning and (text := cell.strip())]

    def get(self, meaning: str) -> str:
        """Return the text of the first cell that has this meaning and is not empty, or ""."""
        return next(iter(self.get_all(meaning)), "")

    def with_sheet_name(self, message: str) -> str:
        """Return the message, with the sheet's name before it if the workbook has several."""
        return f"sheet {self.sheet}: {message}" if self.sheet else message

    def skipped(self, cause: str) -> Skipped:
        """Return the event that skips this row, and holds it as a CSV file with its headings."""
        text = io.StringIO()
        csv.writer(text).writerows([list(map(_escape_formula, row)) for row in (self.header, self.cells)])
        # The byte-order mark makes Excel read it as UTF-8.
        return Skipped(
            self.number, self.with_sheet_name(cause), text.getvalue().encode("utf-8-sig", "replace"), ".csv"
        )


def _escape_formula(cell: str) -> str:
    """Quote a cell that a spreadsheet would run as a formula when the saved row is opened."""
    return "'" + cell if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def has_header(head: bytes, parse_header: HeaderParser) -> bool:
    """Return whether one of the first rows of a CSV file is a header that `parse_header` accepts."""
    try:
        text = as_text(head[: 2**16], [])
    except BadInput:
        text = head[: 2**16].decode("cp1252", "replace")
    return bool(_find_separator(_text_lines(text), parse_header))


def csv_rows(stream: BinaryIO, parse_header: HeaderParser) -> Iterator[SheetRow | Skipped | LeftOut]:
    """Yield the rows under the header of a CSV file, whatever its encoding and separator."""
    notes: list[str] = []
    lines = _text_lines(as_text(_read_within_limit(as_file(ascii_compatible(stream))), notes))
    separator = _find_separator(lines, parse_header)
    if not separator:
        raise BadInput("its headings cannot be read. Save it as UTF-8")
    encoding_notes = tuple(note for note in notes if note != BAD_BYTES)
    for row in _rows_under_header(_split_cells(lines, separator), parse_header, separator):
        if isinstance(row, SheetRow) and not (text := "".join(row.cells)).isascii():
            damage_notes = (BAD_BYTES,) if "\ufffd" in text else ()
            row = row._replace(notes=encoding_notes + damage_notes)
            # A guessed encoding is reported once, at the first row that depends on it.
            encoding_notes = ()
        yield row


def _read_within_limit(stream: BinaryIO) -> bytes:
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


def _find_separator(lines: list[str], parse_header: HeaderParser) -> str:
    """Return the separator that gives the most known headings, or "" if none gives any."""

    def known_headings(separator: str) -> int:
        rows = islice(_split_cells(lines, separator), HEADER_WITHIN)
        return max((sum(map(bool, parse_header(row.cells))) for row in rows), default=0)

    best = max(",;\t|", key=known_headings)
    return best if known_headings(best) else ""


def _split_cells(lines: list[str], separator: str) -> Iterator[_Line]:
    """Split lines into cells. A quote that is never closed costs its own line, and not all that follow."""
    line_index, number = 0, 0
    while line_index < len(lines):
        number += 1
        rest = (lines[index] for index in range(line_index, min(len(lines), line_index + 200)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            yield _Line(number, next(reader))
            line_index += reader.line_num
        except csv.Error:
            line = lines[line_index]
            line_index += 1
            if line.count('"') % 2 or len(line) > csv.field_size_limit():
                yield _Line(number, [], line)
            else:
                yield _Line(number, next(csv.reader([line], delimiter=separator, skipinitialspace=True)))


def _rows_under_header(
    lines: Iterable[_Line], parse_header: HeaderParser, separator: str = "", sheet: str = ""
) -> Iterator[SheetRow | Skipped | LeftOut]:
    header: list[str] = []
    meanings: list[str] = []
    rows_above_header: list[int] = []
    for number, cells, broken in lines:
        if not broken and not "".join(cells).strip():
            continue
        if not header:
            if len(rows_above_header) < HEADER_WITHIN and (meanings := parse_header(cells)):
                header = cells
            else:
                rows_above_header.append(number)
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
        yield from (LeftOut(number, "on a sheet without known headings") for number in rows_above_header)


def is_workbook(archive: ZipFile) -> bool:
    """Return whether a zip archive is an xlsx workbook. Raises BadInput for one that is too large."""
    if "xl/workbook.xml" not in archive.namelist():
        return False
    if sum(member.file_size for member in archive.infolist()) > MAX_TABLE_BYTES:
        raise BadInput(f"a workbook may unpack to {MAX_TABLE_BYTES // 2**20} MiB. Split it")
    return True


def workbook_rows(stream: BinaryIO, parse_header: HeaderParser) -> Iterator[SheetRow | Skipped | LeftOut]:
    """Yield the rows under the header of each visible sheet. Those of a sheet without one are left out."""
    sheets = _read_sheets(_read_within_limit(stream))
    if not any(parse_header(line.cells) for lines in sheets.values() for line in lines[:HEADER_WITHIN]):
        raise BadInput("no sheet has a row of headings such as Title and Author")
    for name, lines in sheets.items():
        yield from _rows_under_header(lines, parse_header, sheet=name if len(sheets) > 1 else "")


def _read_sheets(content: bytes) -> dict[str, list[_Line]]:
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
                    if any(cells := [_cell_text(value) for value in values[:MAX_COLUMNS]]):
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


def _cell_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, date):
        return value.isoformat()[:10]
    # Excel stores a carriage return as _x000D_.
    return "" if value is None else re.sub("_x000[dD]_", "", str(value))
