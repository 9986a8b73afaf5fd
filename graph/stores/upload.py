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
    """One step of an upload's plan: add the staging graph `piece` to `graph`, or remove it from there."""

    piece: str
    action: str
    # Empty for the default graph.
    graph: str

    @property
    def update(self) -> str:
        """The SPARQL update that carries out the step."""
        piece = serialise(self.piece)
        if self.action == _ADDS:
            return f"ADD SILENT {piece} TO {serialise(self.graph) if self.graph else 'DEFAULT'}"
        return f"DELETE {{ {_in_graph(self.graph, '?s ?p ?o')} }} WHERE {{ GRAPH {piece} {{ ?s ?p ?o }} }}"


def _in_graph(graph: str, triples: str) -> str:
    return f"GRAPH {serialise(graph)} {{\n{triples}}}" if graph else triples


class Uploader:
    """Sends changes to an outside store's update address, staging the large ones."""

    def __init__(self, service: Service, dialect: Dialect, select: Callable[[str], list[ResultRow]]) -> None:
        self._service = service
        self._dialect = dialect
        self._select = select
        url = dialect.graph_store_url(service.url)
        self._graph_store = Service(url, service.timeout) if url else None

    def apply(self, changes: Sequence[GraphChange]) -> None:
        """Make all the changes or none."""
        self.finish_interrupted_upload()
        first_lines = list(islice(self._lines(changes), DIRECT_LINES + 1))
        if len(first_lines) <= DIRECT_LINES:
            self._update(
                f"{'INSERT' if action == _ADDS else 'DELETE'} DATA {{ {_in_graph(graph, ''.join(batch))} }}"
                for action, graph, batch in self._pieces(changes)
            )
            return
        steps: list[Step] = []
        try:
            for action, graph, batch in self._pieces(changes):
                piece = f"{STAGING}:{len(steps)}"
                steps.append(Step(piece, action, graph))
                self._insert(PLAN, [to_line((piece, action, Text(graph)))])
                self._fill(piece, batch)
            if self._dialect.is_atomic:
                self._update([*(step.update for step in steps), *_drop_operations(steps)])
                return
        except BaseException:
            with suppress(StoreError):
                self._update(_drop_operations(steps))
            raise
        self._insert(PLAN, [to_line((PLAN, _DECIDED, Text("")))])
        self.finish_interrupted_upload()

    def finish_interrupted_upload(self) -> None:
        """Carry out a plan that was marked as decided, or clear away one that was not.

        Doing so twice changes nothing.
        """
        rows = {Step(*map(str, row)) for row in self._select(query("graph/plan", graph=[PLAN]))}
        steps = [step for step in rows if step.action != _DECIDED]
        is_decided = len(steps) < len(rows)
        if is_decided:
            # Removals come first.
            for step in sorted(steps, key=lambda step: step.action == _ADDS):
                self._update([step.update])
            self._update([f"DELETE DATA {{ {_in_graph(PLAN, to_line((PLAN, _DECIDED, Text(''))))} }}"])
        if rows:
            for drop in _drop_operations(steps):
                self._update([drop])

    def _pieces(self, changes: Sequence[GraphChange]) -> Iterator[tuple[str, str, list[str]]]:
        """Yield (action, graph, lines) for each part of the changes that fits in one staging graph."""
        for change in changes:
            removed = self._dialect.to_stored_form(change.graph, change.removed, removing=True)
            yield from ((_REMOVES, change.graph, batch) for batch in batches(removed, PIECE_LINES))
            with change.added.open(encoding="utf-8", newline="\n") as lines:
                added = self._dialect.to_stored_form(change.graph, lines, removing=False)
                yield from ((_ADDS, change.graph, batch) for batch in batches(added, PIECE_LINES))

    def _lines(self, changes: Sequence[GraphChange]) -> Iterator[str]:
        return (line for _, _, batch in self._pieces(changes) for line in batch)

    def _fill(self, graph: str, lines: list[str]) -> None:
        """Put lines into a staging graph, by the quicker Graph Store Protocol if the store takes it."""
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
            self._update([f"INSERT DATA {{ {_in_graph(graph, ''.join(batch))} }}"])

    def _update(self, operations: Iterable[str]) -> None:
        if text := " ;\n".join(operations):
            self._service.send(text)


def _drop_operations(steps: Iterable[Step]) -> list[str]:
    return [f"DROP SILENT GRAPH {serialise(graph)}" for graph in (*(step.piece for step in steps), PLAN)]
