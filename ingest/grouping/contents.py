"""Which of the contents that a work's records list are the work's own, and not just one edition's."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from graph import vocabulary as v
from ingest.grouping.mentions import Mention, Role, by

# A book with more pieces than this holds stories, not other collections.
MAX_IN_OMNIBUS = 7
COLLECTIONS = (v.STORY_COLLECTION, v.POETRY_COLLECTION, v.ANTHOLOGY)
# With this many records, contents that only a quarter of them list do not make a collection.
MIN_RECORDS_TO_OUTVOTE = 5


def without_stray_pieces(pieces: Sequence[Mention], works: Iterable[Sequence[Mention]]) -> list[Mention]:
    """Return the pieces, without the extras of a few editions and a cycle's parts under translated titles.

    `works` has the books of each work. Only pieces by a book's own author are weighed, since an import may
    group the others without the book.
    """
    by_edition = by(pieces, lambda piece: piece.edition)
    strays: set[str] = set()
    for books in works:
        contents = {
            book: own
            for book in books
            if (own := [piece for piece in by_edition.get(book.id, ()) if piece.author == book.author != ""])
        }
        if contents and _is_single_work(books, contents.keys()):
            strays.update(piece.id for own in contents.values() for piece in own)
        elif len(contents) > 1:
            strays.update(piece.id for piece in _translated_parts(contents))
    return [piece for piece in pieces if piece.id not in strays]


def _is_single_work(books: Sequence[Mention], holders: Iterable[Mention]) -> bool:
    holders = list(holders)
    is_collection = any(book.form in COLLECTIONS for book in holders) or 6 * sum(
        book.form in COLLECTIONS for book in books
    ) > max(len(books), 6)
    return len(books) >= max(MIN_RECORDS_TO_OUTVOTE, 4 * len(holders)) and not is_collection


def _translated_parts(contents: Mapping[Mention, list[Mention]]) -> Iterator[Mention]:
    """Yield the pieces of translations that would repeat, under other titles, the original's few parts."""
    originals = [own for book, own in contents.items() if not book.is_translation]
    parts = {piece.key for own in originals for piece in own if piece.role == Role.PIECE}
    if 1 < len(parts) <= MAX_IN_OMNIBUS:
        for book, own in contents.items():
            if book.is_translation:
                yield from (piece for piece in own if piece.key not in parts)
