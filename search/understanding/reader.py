"""Turns a query's text into an `Understanding`."""

from graph.access.localized import LocalizedCatalogue
from search.language.query import MAX_LENGTH, parse
from search.understanding.model import Understanding

MIN_DESCRIPTION_WORDS = 4


def as_typed(text: str) -> Understanding:
    """Read a query by its syntax alone: every word counts, and none is corrected."""
    query = parse(text)
    return Understanding(query.text, query)


def understand(text: str, localized: LocalizedCatalogue, *, correct: bool = True) -> Understanding:
    """Read a query in the light of a catalogue. Without `correct`, its words keep their spelling."""
    query = parse(text, MAX_LENGTH)
    return Understanding(query.text, query, is_description=len(query.required) >= MIN_DESCRIPTION_WORDS)
