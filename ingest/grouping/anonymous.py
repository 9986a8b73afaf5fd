"""Joins the books that have no main author, by their uniform titles."""

from collections.abc import Sequence

from ingest.grouping.clusters import Clusters, Doubt
from ingest.grouping.mentions import Mention, by
from ingest.grouping.originals import drop_false_originals


def drop_false_uniform_titles(books: Sequence[Mention], doubts: list[Doubt]) -> list[Mention]:
    """Return the books, without the uniform titles that different anonymous books share."""
    return [
        book
        for uniform, same in by(books, lambda book: book.uniform).items()
        for book in (drop_false_originals(same, doubts) if uniform and len(same) > 1 else same)
    ]


def join_anonymous(books: Sequence[Mention], clusters: Clusters) -> None:
    """Join the books that have one uniform title, and then those that bear such a book's title."""
    uniform_books = [book for book in books if book.uniform]
    for first, *others in by(uniform_books, lambda book: book.uniform).values():
        for book in others:
            clusters.join(first, book)
    bearers = by(((key, book) for book in uniform_books for key in book.anonymous_keys), lambda pair: pair[0])
    for book in books:
        if book.anonymous_keys and not book.uniform:
            # One title can be different books' in different languages, unless it is the uniform title.
            named = [
                other
                for key in book.anonymous_keys
                for _, other in bearers.get(key, ())
                if other.key == book.key or other.language == book.language
            ]
            if len(clusters.among(named)) != 1:
                continue
            if not book.subtitle or any(book.subtitle == other.subtitle for other in named):
                clusters.join(book, named[0])
            else:
                clusters.doubt(book, named[0], "no author and the same title, but different subtitles")
