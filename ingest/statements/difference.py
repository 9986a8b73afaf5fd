"""What staged statements would change in the store."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import cast

from graph import vocabulary as v
from graph.rdf.blank_nodes import split_line
from graph.rdf.sparql import query
from graph.rdf.terms import Statement, as_stored, serialise, to_line
from graph.runtime.batches import batches
from graph.stores.base import GraphChange, Store
from ingest.statements.stage import Staged, subject_of


@dataclass(frozen=True)
class Difference:
    """The change that brings one named graph in line with its staged statements."""

    change: GraphChange
    subjects: set[str]
    added: int

    @property
    def removed(self) -> int:
        """The number of statements that go."""
        return len(self.change.removed)


def difference(store: Store, staged: Staged) -> Difference:
    """Compare staged statements with their graph in the store."""
    if not list(store.select(query("graph/any", graph=[staged.graph]))):
        return Difference(GraphChange(staged.graph, (), staged.path), staged.subjects, staged.count)

    # Hashes stand in for lines, so that a national catalogue can be compared in memory.
    with staged.lines() as lines:
        new = {hash(_normal(line)) for line in lines}
    old, removed = set(), set()
    asked = staged.subjects | staged.replaced | set(map(subject_of, staged.retracted))
    retracted = set(map(_normal, staged.retracted))
    for statement in _select(store, "said", staged.graph, asked):
        line = _normal(to_line(statement))
        old.add(hash(line))
        if hash(line) not in new and (statement[0] in staged.replaced or line in retracted):
            removed.add(statement)
    if not staged.is_exact:
        removed |= _loose_blanks(store, staged, removed)
        removed |= _orphans(store, staged, removed)

    added = Staged(staged.graph + "#added", staged.path.parent)
    with staged.lines() as lines:
        added.add(line for line in lines if hash(_normal(line)) not in old)
    change = GraphChange(staged.graph, [to_line(statement) for statement in removed], added.path)
    return Difference(change, added.subjects | {statement[0] for statement in removed}, added.count)


def _select(store: Store, name: str, graph: str, nodes: Iterable[str]) -> Iterator[Statement]:
    for batch in batches(nodes):
        yield from cast(
            Iterable[Statement], store.select(query(f"ingest/{name}", graph=[graph], nodes=batch))
        )


def _loose_blanks(store: Store, staged: Staged, removed: set[Statement]) -> set[Statement]:
    """Return the statements about blank nodes that no named thing leads to any longer.

    A blank node that changes gets a new name, so its old statements are not replaced but left behind.
    """
    rows = store.select(query("ingest/blanks", graph=[staged.graph], prefix=[v.BLANKS]))
    loose = {str(node) for (node,) in rows} - staged.subjects
    links = set(_select(store, "mentioned", staged.graph, loose)) - removed
    while held := {node for holder, _, node in links if holder not in loose} & loose:
        loose -= held
    return set(_select(store, "said", staged.graph, loose))


def _orphans(store: Store, staged: Staged, removed: set[Statement]) -> set[Statement]:
    """Return the statements about nodes of our own making that the source no longer links to."""
    gone = set(removed)
    latest = removed
    while nodes := {o for _, _, o in latest if isinstance(o, str) and o.startswith(v.OWN)} - staged.subjects:
        linked = {found[2] for found in _select(store, "mentioned", staged.graph, nodes) if found not in gone}
        latest = set(_select(store, "said", staged.graph, nodes - linked)) - gone
        gone |= latest
    return gone


def _normal(line: str) -> str:
    """Write a line's literal as Oxigraph stores it: 007 becomes 7, and that is no change."""
    if '"^^<' not in line:
        return line
    subject, predicate, value = split_line(line)
    return f"{subject} {predicate} {serialise(as_stored(value))} .\n"
