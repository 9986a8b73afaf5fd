"""Following the paths of fields from many things at once, for building indexes."""

from collections import defaultdict

from graph.access.loader import TripleLoader
from graph.fields import Field, Step
from graph.rdf.terms import Term


class Paths:
    """Follows paths of predicates from a fixed set of things, and remembers where each path led."""

    def __init__(self, loader: TripleLoader, things: set[str]) -> None:
        self.loader = loader
        self._things = things
        # For each path, the nodes at its end, and the things that each was reached from.
        self._ends: dict[tuple[Step, ...], dict[str, list[str]]] = {}

    def values(self, field: Field) -> list[tuple[str, Term]]:
        """Return (thing, value) for each value of a field, along all of the field's paths."""
        return [pair for path in field.paths for pair in self.follow(*path, field.terms)]

    def follow(self, *path: Step) -> list[tuple[str, Term]]:
        """Return (thing, value) for each value at the end of a path."""
        leading_steps, last_step = path[:-1], path[-1]
        if not leading_steps:
            self.loader.load(self._things, last_step)
            return self.loader.pairs(self._things, last_step)
        if leading_steps not in self._ends:
            self._ends[leading_steps] = defaultdict(list)
            for thing, node in self.follow(*leading_steps):
                if isinstance(node, str):
                    self._ends[leading_steps][node].append(thing)
        nodes = self._ends[leading_steps]
        self.loader.load(nodes, last_step)
        return [
            (thing, value) for node, value in self.loader.pairs(nodes, last_step) for thing in nodes[node]
        ]
