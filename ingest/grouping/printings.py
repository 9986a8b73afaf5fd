"""Finds the records that describe one printing, as two libraries' records of one book do."""

from collections.abc import Iterator, Sequence

from ingest.grouping.evidence import have_other_series_numbers, have_same_pages, is_rewording
from ingest.grouping.mentions import Mention, by
from ingest.grouping.titles import same_numbers

# A record is compared with at most this many printings of its work, year, language and carrier.
MAX_PRINTINGS = 200


def same_printings(books: Sequence[Mention]) -> Iterator[tuple[str, str]]:
    """Yield each of a work's editions that is another's printing, with the first edition of that printing."""
    dated = sorted(book for book in books if book.year)
    for same in by(dated, lambda book: (book.year, book.language, book.medium, book.carrier)).values():
        printings: list[list[Mention]] = []
        for book in same:
            # It must fit every record, or a brief record would chain two printings together.
            fitting = (
                printing
                for printing in printings[:MAX_PRINTINGS]
                if all(_is_same_printing(book, other) for other in printing)
            )
            if printing := next(fitting, None):
                printing.append(book)
                yield book.id, printing[0].id
            else:
                printings.append([book])


def _is_same_printing(one: Mention, other: Mention) -> bool:
    if not (is_rewording(one.own, other.own) and same_numbers(one.own, other.own)):
        return False
    if not is_rewording(one.subtitle, other.subtitle) or have_other_series_numbers(one, other):
        return False
    if one.impression and other.impression and one.impression != other.impression:
        return False
    if one.isbns and other.isbns:
        # The volumes of a set share its ISBN, and each has its own beside it.
        fewer, more = sorted((set(one.isbns), set(other.isbns)), key=len)
        return fewer <= more and (have_same_pages(one, other) or not (one.pages and other.pages))
    facts = [(book.own, book.publisher, book.pages, book.impression or "1") for book in (one, other)]
    return facts[0] == facts[1] and all(facts[0])
