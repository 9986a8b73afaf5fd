"""The hook round every import, undo and regrouping, which keeps librarians' edits in force."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from editor.store import ledger as ledgers
from editor.store.enforcing import enforce, sourced, stored_quads
from editor.store.ledger import Ledger
from graph.publishing import Draft
from graph.stores.base import GraphChange, Row, Store
from graph.stores.memory import MemoryStore


class AsImported:
    """The store with the removed statements back in their graphs, so that an import does not miss them."""

    def __init__(self, store: Store, ledger: Ledger) -> None:
        self.stages = store.stages
        self._store = store
        self._ledger = ledger
        self._load()

    def _load(self) -> None:
        self._quads = {quad for quad in self._ledger.hidden() if quad.graph}
        self._hidden = MemoryStore("".join(f"{quad.line[:-2]}<{quad.graph}> .\n" for quad in self._quads))

    def select(self, query: str) -> Iterator[Row]:
        yield from self._store.select(query)
        yield from self._hidden.select(query)

    def apply(self, changes: Sequence[GraphChange]) -> None:
        self._store.apply(changes)
        removed = {change.graph: set(change.removed) for change in changes}
        if withdrawn := [quad for quad in self._quads if quad.line in removed.get(quad.graph, ())]:
            self._ledger.forget(withdrawn)
            self._load()


@contextmanager
def shielded(draft: Draft, ledger: Ledger) -> Iterator[None]:
    store = draft.store
    draft.store = AsImported(store, ledger)
    try:
        yield
    finally:
        draft.store = store
    if not draft.changed:
        return
    asked = draft.merged.keys() | (ledger.moved() & draft.changed)
    present = sourced(stored_quads(store, asked) | ledger.hidden(asked))
    moves = {old: new for old, new in draft.merged.items() if old not in present}
    subjects = ledger.move(moves, present) if asked else set()
    enforce(draft, ledger, subjects | (ledger.subjects() & draft.changed))


@contextmanager
def shield(draft: Draft) -> Iterator[None]:
    if (draft.folder / ledgers.FILE).exists():
        with ledgers.writing(draft.folder) as ledger, shielded(draft, ledger):
            yield
    else:
        yield
