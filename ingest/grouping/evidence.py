"""Signs that two records are of different books, which need no list of words."""

from collections.abc import Iterable, Sequence
from statistics import median

from rapidfuzz.fuzz import ratio

from graph import vocabulary as v
from ingest.grouping.mentions import Mention

# The likeness, from 0 to 100, at which two titles are wordings of one.
MIN_LIKENESS = 80
# The volumes of a set come out within a few years. A new translation or a new title comes later.
MAX_YEARS_BETWEEN_VOLUMES = 5
# Cataloguers count the last leaves of a book in different ways.
MAX_PAGE_DIFFERENCE = 4
# A book with another title and less than this share of a work's pages is only a part of that work.
MIN_SHARE_OF_PAGES = 0.4
# Translations of shorter works than this are often abridged, or set closely in a journal.
MIN_PAGES_OF_CYCLE = 500
# The picture books and comics of a series all have as many pages. Longer books do so only if reprinted.
MAX_PAGES_OF_BOOKLET = 64
# Only this many books of a title are compared with those of another.
MAX_COMPARED_BOOKS = 20


def is_rewording(one: str, other: str, min_likeness: int = MIN_LIKENESS) -> bool:
    """Return whether the keys of two titles are alike, or one holds the other."""
    return one in other or other in one or ratio(one, other) >= min_likeness


def wordings(keys: Iterable[str], min_likeness: int = MIN_LIKENESS) -> dict[str, str]:
    """Map each key of a title to the one that stands for all its wordings."""
    heads: dict[str, str] = {}
    for key in sorted(keys):
        heads[key] = next((heads[other] for other in heads if is_rewording(other, key, min_likeness)), key)
    return heads


def have_same_pages(one: Mention, other: Mention) -> bool:
    """Return whether both books have a page count, and these agree."""
    return bool(one.pages and other.pages and abs(one.pages - other.pages) <= MAX_PAGE_DIFFERENCE)


def have_other_series_numbers(one: Mention, other: Mention) -> bool:
    """Return whether the books have different numbers in one series."""
    numbers = dict(entry.rsplit("|", 1) for entry in one.series_numbers)
    others = (entry.rsplit("|", 1) for entry in other.series_numbers)
    return any(numbers.get(series, number) != number for series, number in others)


def usual_pages(books: Iterable[Mention]) -> float:
    """Return the median page count of the books, or 0 if none has one."""
    return median([book.pages for book in books if book.pages] or [0])


def is_poetry_from(books: Sequence[Mention], work: Sequence[Mention]) -> bool:
    """Return whether the books are poems, and the work that they name is a novel."""
    are_poems = all(book.form == v.POETRY_COLLECTION for book in books)
    return are_poems and 2 * sum(book.form == v.NOVEL for book in work) > len(work)


def is_excerpt(books: Sequence[Mention], work: Sequence[Mention]) -> bool:
    """Return whether the books can hold only a part of the work that they name."""
    longest = max(book.pages or 0 for book in books)
    whole = usual_pages(work)
    is_comparable = whole >= MIN_PAGES_OF_CYCLE or not any(book.is_translation for book in books)
    return (is_comparable and 0 < longest < MIN_SHARE_OF_PAGES * whole) or is_poetry_from(books, work)


def are_companions(some: Sequence[Mention], others: Sequence[Mention]) -> bool:
    """Return whether the books of two titles came out side by side, as the volumes of a cycle do.

    A publisher does not sell one text under two titles at once, so such books are different works.
    """
    pairs = [(one, other) for one in some[:MAX_COMPARED_BOOKS] for other in others[:MAX_COMPARED_BOOKS]]
    return any(_are_companions(*pair) for pair in pairs)


def _may_be_one_publisher(one: str, other: str) -> bool:
    return one == other or bool(one and other and (one in other or other in one))


def _are_companions(one: Mention, other: Mention) -> bool:
    if one.year and other.year and abs(one.year - other.year) > MAX_YEARS_BETWEEN_VOLUMES:
        return False
    if have_other_series_numbers(one, other):
        return True
    if one.carrier != other.carrier or not _may_be_one_publisher(one.publisher, other.publisher):
        return False
    if have_same_pages(one, other) and (one.pages or 0) > MAX_PAGES_OF_BOOKLET:
        return False
    if one.isbns and other.isbns and set(one.isbns) != set(other.isbns):
        return True
    return bool(one.pages and other.pages) and not have_same_pages(one, other)
