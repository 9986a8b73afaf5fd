"""From a file's rows to shelves. A row is shelved only if there is no doubt about its book."""

import re
from dataclasses import dataclass

from django.utils.translation import gettext as _

from community.action_guards import acting
from community.errors import Refused
from community.models import ImportRow, User
from community.resources import CANDIDATES, Match, match_work
from community.shelves.actions import fill_in
from community.shelves.goodreads import MAX_ROWS, ExportedBook
from graph.directory.read import Entry
from graph.kinds import Kind
from search.searcher import Searcher
from web.views import localized_catalogue

# Goodreads adds the series to a title: "Title (Series, #2)".
_SERIES = re.compile(r"\s*\([^()]*#[^()]*\)$")
_BATCH = 100


@dataclass(frozen=True)
class Outcome:
    shelved: int
    to_choose: int


def match(searcher: Searcher, row: ExportedBook) -> Match:
    directory = searcher.localized.directory
    if row.id and (own := searcher.localized.find(row.id)) and own.kind is Kind.WORK:
        return Match(own, [])
    by_isbn = directory.entries(
        dict.fromkeys(n for isbn in row.isbns for n in directory.by_isbn(isbn).tolist())
    )
    if len(by_isbn) == 1:
        return Match(by_isbn[0], [])
    title = _SERIES.sub("", row.title)
    found = match_work(searcher, title, row.author)
    if found.certain and row.author and (not by_isbn or found.certain in by_isbn):
        return found
    # Without its subtitle it may be another book, so that is only offered.
    others = found.candidates or (
        match_work(searcher, title.partition(":")[0], row.author).candidates if ":" in title else []
    )
    return Match(None, list(dict.fromkeys(by_isbn + others))[:CANDIDATES])


def import_rows(user: User, rows: list[ExportedBook]) -> Outcome:
    """Can be repeated: it adds what is missing, and changes nothing that the reader has set."""
    with acting(user, "import", private=True):
        if user.import_rows.count() > 2 * MAX_ROWS:
            raise Refused(_("Choose or skip the books of your earlier imports first."))
    localized = localized_catalogue()
    searcher = Searcher(localized)
    shelved = 0
    # Matched outside the transactions, which are short, so that others can write meanwhile.
    for start in range(0, len(rows), _BATCH):
        matched = [(row, match(searcher, row)) for row in rows[start : start + _BATCH]]
        localized.prefetch(found.certain.iri for _row, found in matched if found.certain)
        with acting(user, "shelve", private=True):
            for row, found in matched:
                if found.certain:
                    fill_in(user, localized.ref(found.certain.iri), row.shelf, row.rating, row.read_on)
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
    return Outcome(shelved, len(rows) - shelved)


def choose(user: User, row: ImportRow, work: Entry | None) -> None:
    """With no work, the row is skipped."""
    ref = localized_catalogue().ref(work.iri) if work else None
    with acting(user, "shelve", private=True):
        if ref:
            fill_in(user, ref, row.shelf, row.rating, row.read_on)
        user.import_rows.filter(pk=row.pk).delete()


def skip_all(user: User) -> None:
    with acting(user, "shelve", private=True):
        user.import_rows.all().delete()
