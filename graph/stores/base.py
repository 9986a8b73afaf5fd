"""What the portal needs from a triple store."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from graph.rdf.terms import Term
from graph.vocabulary import GRAPHS

# An upload to an outside store gathers in graphs with this prefix until it is whole. Queries pass them over.
STAGING = GRAPHS + "staging"

ResultRow = tuple[Term, ...]


@dataclass(frozen=True)
class GraphChange:
    """Statements to take out of one named graph and to put into it, as N-Triples with no blank nodes."""

    # Empty for the default graph, which only an outside store uses.
    graph: str
    removed: Sequence[str]
    added: Path


class Store(Protocol):
    """The interface that the embedded store and an outside one share."""

    # Whether it may hold staging graphs. If not, queries save the cost of looking at each graph's name.
    has_staging_graphs: bool

    def select(self, query: str) -> Iterable[ResultRow]:
        """Return the rows of a SELECT query. It must bind every variable that it projects."""

    def apply(self, changes: Sequence[GraphChange]) -> None:
        """Make all the changes, or none that a reader will see."""
