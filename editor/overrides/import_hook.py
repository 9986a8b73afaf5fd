"""The hook round every import, undo and regrouping, which keeps librarians' edits in force."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from editor.overrides import database
from editor.overrides.apply import enforce, sourced, stored_quads
from editor.overrides.database import Ledger, Quad, Rule
from editor.overrides.recovery import note_before
from graph import vocabulary as v
from graph.snapshots.draft import Draft
from graph.stores.base import GraphChange, ResultRow, Store
from graph.stores.memory import MemoryStore
from ingest.statements.stage import subject_of

_IDENTITY = (v.TYPE, v.NAME, v.LABEL)
# Not works: a withdrawn book should leave the catalogue.
_KEPT_CLASSES = (
    v.PERSON, v.ORGANISATION, v.CHARACTER_CLASS, v.SERIES, v.PUBLISHER_CLASS, v.PLACE_CLASS, v.CONCEPT,
    v.KEYWORD_CLASS,
)  # fmt: skip

Announce = Callable[[Sequence[GraphChange]], None]


class AsImported:
    """The store with the hidden statements back in their graphs, so that an import does not miss them."""

    def __init__(self, store: Store, ledger: Ledger, announce: Announce | None) -> None:
        self.has_staging_graphs = store.has_staging_graphs
        self._store = store
        self._ledger = ledger
        self._announce = announce
        self._linked = ledger.linked()
        # The classes and names of things that librarians link to, as they were before the import.
        self.identities: set[Quad] = set()
        self._load()

    def _load(self) -> None:
        self._quads = {quad for quad in self._ledger.hidden() if quad.graph}
        self._hidden = MemoryStore("".join(f"{quad.line[:-2]}<{quad.graph}> .\n" for quad in self._quads))

    def select(self, query: str) -> Iterator[ResultRow]:
        yield from self._store.select(query)
        yield from self._hidden.select(query)

    def apply(self, changes: Sequence[GraphChange]) -> None:
        losing = {subject_of(line) for change in changes for line in change.removed} & self._linked
        self.identities |= {quad for quad in stored_quads(self._store, losing) if quad.predicate in _IDENTITY}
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
    announce = partial(note_before, draft, store) if is_edit and draft.outside else None
    draft.store = imported = AsImported(store, ledger, announce)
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
    _keep_linked(store, ledger, {quad for quad in imported.identities if quad.subject not in moves})
    enforce(draft, ledger, subjects | (ledger.subjects() & draft.changed))


def _keep_linked(store: Store, ledger: Ledger, identities: set[Quad]) -> None:
    """A person whose last record is withdrawn must not turn nameless on a book that a librarian gave them."""
    things = {quad.subject for quad in identities if quad.value[1:-1] in _KEPT_CLASSES}
    gone = things - sourced(stored_quads(store, things) | ledger.hidden(things))
    for quad in identities:
        if quad.subject in gone:
            earlier = ledger.rule(quad.key)
            ledger.set_rule(quad.key, Rule(True, earlier.change if earlier else 0, sourced=False))


@contextmanager
def keep_edits_through_import(draft: Draft) -> Iterator[None]:
    """Keep librarians' edits in force through an import, an undo or a reconversion."""
    if database.EDITS_FILE.exists(draft.folder):
        with database.open_for_writing(draft.folder) as ledger, edits_kept(draft, ledger, is_edit=False):
            yield
    else:
        yield
