"""What one record says, gathered while its fields are read."""

from functools import lru_cache
from typing import NamedTuple

from graph import vocabulary as v
from graph.rdf.terms import Statement, Term, Text, digest
from ingest.marc.identity import Name

# Stands for the work in a record's statements: only the grouping, which sees all records, knows its IRI.
THE_WORK = v.OWN + "work:"
_CHECKED = frozenset({v.PERSON, v.ORGANISATION, v.CHARACTER_CLASS, v.SERIES})


class Heading(NamedTuple):
    """A subject heading as a record gives it, to be matched with the loaded vocabularies."""

    iri: str
    label: Text


@lru_cache(maxsize=1 << 16)
def mint(kind: str, *key: str) -> str:
    """Return an IRI of our own, which is always the same for one kind and key."""
    return f"{v.OWN}{kind}:{digest('|'.join(key))}"


class Draft:
    """The statements, headings and names of the record that is being converted."""

    def __init__(self, edition: str) -> None:
        self.edition = edition
        self.owned: list[Statement] = []
        self.shared: list[Statement] = []
        self.headings: list[Heading] = []
        self.names: list[Name] = []

    def of_work(self, predicate: str, value: Term) -> None:
        """State something about the work."""
        self.owned.append((THE_WORK, predicate, value))

    def of_edition(self, predicate: str, value: Term) -> None:
        """State something about the edition."""
        self.owned.append((self.edition, predicate, value))

    def describe(self, iri: str, kind: str, label: Text, predicate: str = v.NAME) -> str:
        """Give a class and a label to a thing that other records may mention too, and return its IRI."""
        self.shared += ((iri, v.TYPE, kind), (iri, predicate, label))
        if kind in _CHECKED and iri.startswith(v.OWN):
            self.shared.append((iri, v.UNVERIFIED, v.TRUE))
        return iri

    def date(self, years: int | str) -> str:
        """Describe a year, or a range such as "1939-1945", and return its IRI."""
        return self.describe(f"{v.YEARS}{years}", v.DATE, Text(str(years)))
