"""CSV for people, who will open it in a spreadsheet."""

import csv
from collections.abc import Iterable

from django.http import HttpResponse

Value = str | int | float | None

_FORMULA_STARTS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")


def escape_formula(value: Value) -> Value:
    """Put an apostrophe before text that a spreadsheet would otherwise run as a formula."""
    if isinstance(value, str) and (value.lstrip().startswith(_FORMULA_STARTS) or value[:1] in ("\t", "\r")):
        return "'" + value
    return value


def csv_response(name: str, rows: Iterable[Iterable[Value]]) -> HttpResponse:
    """Return the rows as a download called NAME.csv, with formulas escaped."""
    response = HttpResponse(content_type="text/csv; charset=utf-8")
    response["Content-Disposition"] = f'attachment; filename="{name}.csv"'
    response.write("\ufeff")  # Excel takes a file without it for a legacy encoding.
    # All text is quoted, since a Nordic Excel would start a new cell at a semicolon.
    csv.writer(response, quoting=csv.QUOTE_NONNUMERIC).writerows(map(escape_formula, row) for row in rows)
    return response
