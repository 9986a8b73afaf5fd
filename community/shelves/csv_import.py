"""The import of a Goodreads export to shelves. A row is shelved only if there is no doubt about its book."""

import re
from dataclasses import dataclass

from django.utils.translation import gettext as _

from community.action_guards import reader_action
from community.errors import Refused
from community.models import ImportRow, User
from community.resources import MAX_CANDIDATES, Match, match_work
from community.shelves.actions import shelve_imported
from community.shelves.goodreads import MAX_ROWS, ExportedBook
from graph.directory.read import Entry
from graph.kinds import Kind
from search.searcher import Searcher
from web.views import localized_catalogue

# Goodreads adds the series to a title: "Title (Series, #2)".
_SERIES = re.compile(r"\s*\([^()]*#[^()]*\)$")
_BATCH_SIZE = 100


@dataclass(frozen=True)
class ImportResult:
    """How many rows of an import were shelved, and how many wait for the reader to choose their book."""

    shelved: int
    to_choose: int


def match_row(searcher: Searcher, row: ExportedBook) -> Match:
    """Look for a row's work by the portal's own ID, then by ISBN, and then by title and author."""
    directory = searcher.localized.directory
    if row.id and (by_id := searcher.localized.find(row.id)) and by_id.kind is Kind.WORK:
        return Match(by_id, [])
    numbers = (number for isbn in row.isbns for number in directory.by_isbn(isbn).tolist())
    by_isbn = directory.entries(dict.fromkeys(numbers))
    if len(by_isbn) == 1:
        return Match(by_isbn[0], [])
    title = _SERIES.sub("", row.title)
    found = match_work(searcher, title, row.author)
    if found.certain and row.author and (not by_isbn or found.certain in by_isbn):
        return found
    candidates = found.candidates
    if not candidates and ":" in title:
        # Without its subtitle it may be another book, so such a match is only offered.
        candidates = match_work(searcher, title.partition(":")[0], row.author).candidates
    return Match(None, list(dict.fromkeys(by_isbn + candidates))[:MAX_CANDIDATES])


def import_rows(user: User, rows: list[ExportedBook]) -> ImportResult:
    """Shelve the rows whose work is certain, and save the others as ImportRows for the user to choose.

    It can be repeated: it adds what is missing, and changes nothing that the user has set.
    """
    with reader_action(user, "import", private=True):
        if user.import_rows.count() > 2 * MAX_ROWS:
            raise Refused(_("Choose or skip the books of your earlier imports first."))
    localized = localized_catalogue()
    searcher = Searcher(localized)
    shelved = 0
    # Matched outside the transactions, which are short, so that others can write meanwhile.
    for start in range(0, len(rows), _BATCH_SIZE):
        matched = [(row, match_row(searcher, row)) for row in rows[start : start + _BATCH_SIZE]]
        localized.prefetch(found.certain.iri for _row, found in matched if found.certain)
        with reader_action(user, "shelve", private=True):
            for row, found in matched:
                if found.certain:
                    shelve_imported(
                        user, localized.ref(found.certain.iri), row.shelf, row.rating, row.read_on
                    )
                    user.import_rows.filter(title=row.title, author=row.author).delete()
                    shelved += 1
                else:
                    values = {
                        "shelf": row.shelf,
                        "rating": row.rating,
                        "read_on": row.read_on,
                        "candidates": [each.id for each in found.candidates],
                    }
                    user.import_rows.update_or_create(title=row.title, author=row.author, defaults=values)
    return ImportResult(shelved, len(rows) - shelved)


def choose(user: User, row: ImportRow, work: Entry | None) -> None:
    """Shelve a waiting row as the work that the user chose, or skip the row if `work` is None."""
    ref = localized_catalogue().ref(work.iri) if work else None
    with reader_action(user, "shelve", private=True):
        if ref:
            shelve_imported(user, ref, row.shelf, row.rating, row.read_on)
        user.import_rows.filter(pk=row.pk).delete()


def skip_all(user: User) -> None:
    """Drop all of the user's rows that wait for a choice."""
    with reader_action(user, "shelve", private=True):
        user.import_rows.all().delete()
