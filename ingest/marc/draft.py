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
    iri: str
    label: Text


@lru_cache(maxsize=1 << 16)
def mint(kind: str, *key: str) -> str:
    return f"{v.OWN}{kind}:{digest('|'.join(key))}"


class Draft:
    def __init__(self, edition: str) -> None:
        self.edition = edition
        self.owned: list[Statement] = []
        self.shared: list[Statement] = []
        self.headings: list[Heading] = []
        self.names: list[Name] = []

    def of_work(self, predicate: str, value: Term) -> None:
        self.owned.append((THE_WORK, predicate, value))

    def of_edition(self, predicate: str, value: Term) -> None:
        self.owned.append((self.edition, predicate, value))

    def describe(self, iri: str, kind: str, label: Text, predicate: str = v.NAME) -> str:
        """Types and labels a thing that other records may mention too, and returns its IRI."""
        self.shared += ((iri, v.TYPE, kind), (iri, predicate, label))
        if kind in _CHECKED and iri.startswith(v.OWN):
            self.shared.append((iri, v.UNVERIFIED, v.TRUE))
        return iri

    def date(self, years: int | str) -> str:
        """The IRI of a year, or of a range such as "1939-1945"."""
        return self.describe(f"{v.YEARS}{years}", v.DATE, Text(str(years)))
