"""The volumes of an e-text, which are editions of the whole book unless they are books of their own."""

from collections import Counter
from collections.abc import Sequence

from ingest.grouping.evidence import wordings
from ingest.grouping.mentions import Mention, Mode, by
from ingest.marc.volumes import is_counted, is_part


def as_editions_of_wholes(books: Sequence[Mention]) -> list[Mention]:
    """Return one author's books, with the whole book's key and title on each volume of an e-text."""
    volumes = [book for book in books if book.designation]
    if not volumes:
        return list(books)
    titles = {book.key for book in books if not book.designation}
    settled = {}
    for same in by(volumes, lambda book: (book.whole_key, book.language)).values():
        named = _named_volumes(same, titles)
        for book in same:
            if book.id in named:
                settled[book.id] = _as_named_volume(book)
            elif not (book.mode == Mode.DRAMA and is_part(book.designation)):
                settled[book.id] = _as_whole(book)
    return [settled.get(book.id, book) for book in books]


def _named_volumes(volumes: Sequence[Mention], titles: set[str]) -> set[str]:
    """Return the IDs of the volumes of a set whose subtitles name books of their own, as in a cycle.

    `titles` has the keys of the author's books that are no volumes.
    """
    heads = wordings({book.part for book in volumes} - {""})
    counts = Counter(heads[book.part] for book in volumes if book.part)
    named = [book for book in volumes if book.part and counts[heads[book.part]] == 1]
    is_one_book = volumes[0].whole_key in titles or any(is_counted(book.designation) for book in volumes)
    if len(named) > 1 and not is_one_book:
        return {book.id for book in named}
    return {book.id for book in named if book.part in titles and book.part != book.whole_key}


def _as_named_volume(book: Mention) -> Mention:
    name = book.shown_subtitle.partition(" : ")[0]
    return book.corrected(book.shown_title, f"{book.shown_title}, {name}") if name else book


def _as_whole(book: Mention) -> Mention:
    book = book.corrected(book.shown_title, book.shown_whole)
    return book._replace(own=book.whole_key, subtitle="", whole="", number="", part="")
