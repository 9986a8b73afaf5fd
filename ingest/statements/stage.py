"""Statements on their way into one named graph, kept on disk as N-Triples."""

from collections.abc import Iterable
from pathlib import Path
from typing import TextIO
from urllib.parse import quote

from graph.rdf.sparql import query
from graph.rdf.terms import digest
from graph.runtime.batches import batches
from graph.stores.base import Store
from graph.vocabulary import GRAPHS

RDF_GRAPHS = GRAPHS + "rdf/"


def graph_name(*parts: str) -> str:
    """Return the IRI of a named graph of ours."""
    return GRAPHS + "/".join(quote(part, safe="", errors="surrogateescape") for part in parts)


def subject_of(line: str) -> str:
    """Return the subject of a line of N-Triples."""
    return line[1 : line.index(">")]


class Staged:
    """The statements that are to go into one named graph, and those that are to leave it."""

    def __init__(self, graph: str, folder: Path) -> None:
        self.graph = graph
        self.path = folder / f"{digest(graph)}.nt"
        self.path.touch()
        self.count = 0
        self.subjects: set[str] = set()
        # Subjects whose earlier statements in this graph give way to the staged ones.
        self.replaced: set[str] = set()
        # Single lines that give way, about subjects that otherwise stay as they are.
        self.retracted: set[str] = set()
        # Whether only that goes, and not the blank nodes that it leaves loose.
        self.is_exact = False

    def replace_all(self, store: Store) -> None:
        """Let all that the graph holds now give way to the staged statements."""
        self.replaced.update(
            str(row[0]) for row in store.select(query("ingest/subjects", graph=[self.graph]))
        )

    def add(self, lines: Iterable[str], *, replace: bool = True) -> int:
        """Stage lines of N-Triples, and return their number.

        With `replace`, the graph's other statements about their subjects are removed.
        """
        subjects: set[str] = set()
        before = self.count
        with self.path.open("a", encoding="utf-8", newline="\n") as stream:
            for batch in batches(lines):
                stream.write("".join(batch))
                subjects.update(map(subject_of, batch))
                self.count += len(batch)
        self.subjects |= subjects
        if replace:
            self.replaced |= subjects
        return self.count - before

    def lines(self) -> TextIO:
        """Open the staged lines for reading."""
        return self.path.open(encoding="utf-8", newline="\n")


class Stage(dict[str, Staged]):
    """All the graphs of one import, by name."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def __missing__(self, graph: str) -> Staged:
        self[graph] = Staged(graph, self._folder)
        return self[graph]
