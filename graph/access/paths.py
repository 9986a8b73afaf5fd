from collections import defaultdict

from graph.access.loader import TripleLoader
from graph.fields import Field, Step
from graph.rdf.terms import Term


class Paths:
    """Follows ways from many things at once, and remembers where each led."""

    def __init__(self, loader: TripleLoader, things: set[str]) -> None:
        self.loader = loader
        self._things = things
        self._ends: dict[tuple[Step, ...], dict[str, list[str]]] = {}

    def values(self, field: Field) -> list[tuple[str, Term]]:
        return [pair for way in field.ways for pair in self.follow(*way, field.terms)]

    def follow(self, *way: Step) -> list[tuple[str, Term]]:
        """(thing, value) for each value at the end of the way."""
        before, last = way[:-1], way[-1]
        if not before:
            self.loader.load(self._things, last)
            return self.loader.pairs(self._things, last)
        if before not in self._ends:
            self._ends[before] = defaultdict(list)
            for thing, node in self.follow(*before):
                if isinstance(node, str):
                    self._ends[before][node].append(thing)
        nodes = self._ends[before]
        self.loader.load(nodes, last)
        return [(thing, value) for node, value in self.loader.pairs(nodes, last) for thing in nodes[node]]
