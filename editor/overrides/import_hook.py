"""The hook round every import, undo and regrouping, which keeps librarians' edits in force."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from editor.overrides import database
from editor.overrides.apply import enforce
from editor.overrides.database import Ledger
from editor.overrides.recovery import note_before
from editor.overrides.reused_numbers import mark_replaced_books, note_edited_books
from editor.overrides.survivors import keep_linked, lend_covers
from editor.overrides.things import IDENTITY, Things, iri_in
from editor.overrides.upgrade import upgrade_rules
from graph import vocabulary as v
from graph.rdf.sparql import query
from graph.snapshots.draft import Draft
from graph.stores.base import GraphChange, ResultRow, Store
from graph.stores.memory import MemoryStore

Announce = Callable[[Sequence[GraphChange]], None]


class AsImported:
    """The store with the hidden statements back in their graphs, so that an import does not miss them."""

    def __init__(self, store: Store, ledger: Ledger, announce: Announce | None) -> None:
        self.has_staging_graphs = store.has_staging_graphs
        self._store = store
        self._ledger = ledger
        self._announce = announce
        self._load()

    def _load(self) -> None:
        self._quads = {quad for quad in self._ledger.hidden() if quad.graph}
        self._hidden = MemoryStore("".join(f"{quad.line[:-2]}<{quad.graph}> .\n" for quad in self._quads))

    def select(self, query: str) -> Iterator[ResultRow]:
        yield from self._store.select(query)
        yield from self._hidden.select(query)

    def apply(self, changes: Sequence[GraphChange]) -> None:
        if self._announce:
            self._announce(changes)
        self._store.apply(changes)
        removed = {change.graph: set(change.removed) for change in changes}
        if withdrawn := [quad for quad in self._quads if quad.line in removed.get(quad.graph, ())]:
            self._ledger.forget(withdrawn)
            self._load()


@contextmanager
def edits_kept(draft: Draft, ledger: Ledger, *, is_edit: bool = True) -> Iterator[None]:
    """Let the block change the draft as the sources say, and then apply librarians' rules again.

    `is_edit` matters after a crash: an edit is then taken back from an outside store, while an import is
    kept.
    """
    store = draft.store
    upgrade_rules(draft, ledger)
    note_edited_books(draft, ledger)
    additions = (key for key, rule in ledger.rules().items() if rule.adds and key.predicate not in IDENTITY)
    linked = Things(store, ledger).load(iri_in(key.value) for key in additions)
    announce = partial(note_before, draft, store) if is_edit and draft.outside else None
    draft.store = AsImported(store, ledger, announce)
    try:
        yield
    finally:
        draft.store = store
    if draft.changed:
        mark_replaced_books(draft, ledger)
        keep_linked(Things(store, ledger), ledger, linked)
        lend_covers(draft, ledger)
        # A rule depends on other things than its subject, so all of them are applied again.
        edited = {str(iri) for (iri,) in store.select(query("ingest/subjects", graph=[v.EDITS_GRAPH]))}
        enforce(draft, ledger, ledger.subjects() | edited)


@contextmanager
def keep_edits_through_import(draft: Draft) -> Iterator[None]:
    """Keep librarians' edits in force through an import, an undo or a reconversion."""
    if database.EDITS_FILE.exists(draft.folder):
        with database.open_for_writing(draft.folder) as ledger, edits_kept(draft, ledger, is_edit=False):
            yield
    else:
        yield
