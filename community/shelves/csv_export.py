"""The export of a reader's shelves as a CSV file."""

import csv
import io

from community import visibility
from community.models import User
from community.resources import cards_by_id, last_names_by_id
from community.shelves.goodreads import SHELVES
from web.views import localized_catalogue

_GOODREADS_SHELF_NAMES = {str(shelf): name for name, shelf in SHELVES.items()}


def _escape_formula(cell: str) -> str:
    """Put an apostrophe before a cell that a spreadsheet would take for a formula."""
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def shelves_csv(user: User) -> str:
    """Return the user's shelves as CSV in Goodreads' columns, after a BOM that tells Excel it is UTF-8."""
    rows = list(visibility.shelvings(user, user))
    localized = localized_catalogue()
    cards = cards_by_id(localized, (row.resource_id for row in rows))
    last_names = last_names_by_id(localized, (row.resource_id for row in rows))
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(["Title", "Author", "My Rating", "Date Read", "Exclusive Shelf", "Tarinasto Id"])
    for row in rows:
        card = cards.get(row.resource_id)
        title = card.ref.name if card else last_names.get(row.resource_id, row.title)
        author = card.authors[0].name if card and card.authors else ""
        day = f"{row.read_on:%Y/%m/%d}" if row.read_on else ""
        writer.writerow(
            [
                _escape_formula(title),
                _escape_formula(author),
                row.rating or 0,
                day,
                _GOODREADS_SHELF_NAMES.get(row.shelf, ""),
                row.resource_id,
            ]
        )
    return "\ufeff" + out.getvalue()
