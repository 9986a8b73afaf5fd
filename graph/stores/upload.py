"""Changing an outside store, so that a change is made whole or not at all.

A large change gathers in staging graphs, which the plan graph lists. A store with atomic updates then takes
it in one request. On another, the plan is marked as decided and carried out step by step, and whoever writes
next finishes it if this process cannot.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from graph.errors import StoreError, StoreUnavailable
from graph.rdf.sparql import query
from graph.rdf.terms import Text, serialise, to_line
from graph.runtime.batches import batches
from graph.stores.base import STAGING, GraphChange, ResultRow
from graph.stores.dialects import Dialect
from graph.stores.protocol import Service

# The most statements in one staging graph. Moving more at once would outgrow Virtuoso's transaction limit.
PIECE_LINES = 50_000
# A change of up to this many statements needs no staging.
DIRECT_LINES = 100
PLAN = STAGING + ":plan"
_REMOVES, _ADDS, _DECIDED = (f"{STAGING}:{name}" for name in ("removes", "adds", "decided"))


class Step(NamedTuple):
    piece: str
    action: str
    # Empty for the default graph.
    graph: str

    @property
    def update(self) -> str:
        piece = serialise(self.piece)
        if self.action == _ADDS:
            return f"ADD SILENT {piece} TO {serialise(self.graph) if self.graph else 'DEFAULT'}"
        return f"DELETE {{ {_inside(self.graph, '?s ?p ?o')} }} WHERE {{ GRAPH {piece} {{ ?s ?p ?o }} }}"


def _inside(graph: str, triples: str) -> str:
    return f"GRAPH {serialise(graph)} {{\n{triples}}}" if graph else triples


class Uploader:
    def __init__(self, service: Service, dialect: Dialect, select: Callable[[str], list[ResultRow]]) -> None:
        self._service = service
        self._dialect = dialect
        self._select = select
        url = dialect.graph_store_url(service.url)
        self._graph_store = Service(url, service.timeout) if url else None

    def apply(self, changes: Sequence[GraphChange]) -> None:
        self.settle()
        if sum(1 for _ in islice(self._lines(changes), DIRECT_LINES + 1)) <= DIRECT_LINES:
            self._update(
                f"{'INSERT' if action == _ADDS else 'DELETE'} DATA {{ {_inside(graph, ''.join(batch))} }}"
                for action, graph, batch in self._pieces(changes)
            )
            return
        steps: list[Step] = []
        try:
            for action, graph, batch in self._pieces(changes):
                steps.append(Step(f"{STAGING}:{len(steps)}", action, graph))
                self._insert(PLAN, [to_line((steps[-1].piece, action, Text(graph)))])
                self._fill(steps[-1].piece, batch)
            if self._dialect.is_atomic:
                self._update([*(step.update for step in steps), *_dropping(steps)])
                return
        except BaseException:
            with suppress(StoreError):
                self._update(_dropping(steps))
            raise
        self._insert(PLAN, [to_line((PLAN, _DECIDED, Text("")))])
        self.settle()

    def settle(self) -> None:
        """Finish a change that was decided, or clear away one that was not. Twice is the same as once."""
        rows = {Step(*map(str, row)) for row in self._select(query("graph/plan", graph=[PLAN]))}
        steps = [step for step in rows if step.action != _DECIDED]
        if len(steps) < len(rows):
            for step in sorted(steps, key=lambda step: step.action == _ADDS):
                self._update([step.update])
            self._update([f"DELETE DATA {{ {_inside(PLAN, to_line((PLAN, _DECIDED, Text(''))))} }}"])
        if rows:
            for drop in _dropping(steps):
                self._update([drop])

    def _pieces(self, changes: Sequence[GraphChange]) -> Iterator[tuple[str, str, list[str]]]:
        for change in changes:
            removed = self._dialect.stored(change.graph, change.removed, removing=True)
            yield from ((_REMOVES, change.graph, batch) for batch in batches(removed, PIECE_LINES))
            with change.added.open(encoding="utf-8", newline="\n") as lines:
                added = self._dialect.stored(change.graph, lines, removing=False)
                yield from ((_ADDS, change.graph, batch) for batch in batches(added, PIECE_LINES))

    def _lines(self, changes: Sequence[GraphChange]) -> Iterator[str]:
        return (line for _, _, batch in self._pieces(changes) for line in batch)

    def _fill(self, graph: str, lines: list[str]) -> None:
        if self._graph_store:
            try:
                return self._graph_store.upload(graph, "".join(lines))
            except StoreUnavailable:
                raise
            except StoreError:
                self._graph_store = None  # A proxy may pass on only the SPARQL addresses.
        return self._insert(graph, lines)

    def _insert(self, graph: str, lines: list[str]) -> None:
        for batch in batches(lines, self._dialect.data_lines):
            self._update([f"INSERT DATA {{ {_inside(graph, ''.join(batch))} }}"])

    def _update(self, operations: Iterable[str]) -> None:
        if text := " ;\n".join(operations):
            self._service.send(text)


def _dropping(steps: Iterable[Step]) -> list[str]:
    return [f"DROP SILENT GRAPH {serialise(graph)}" for graph in (*(step.piece for step in steps), PLAN)]
