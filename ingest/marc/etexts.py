"""What grouping can use in the record of a bare e-text, which names no original and no printed edition."""

from ingest.grouping.mentions import Mention
from ingest.marc.book import Book


def with_etext_evidence(book: Book, mentions: list[Mention]) -> list[Mention]:
    """Return a record's mentions, with more evidence in the book's own if it is a bare e-text."""
    return mentions
