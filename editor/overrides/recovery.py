"""An outside store is changed before the history is. If a writer dies between, its change is taken back."""

from collections.abc import Sequence

from editor.overrides import database
from editor.overrides.apply import change_store, enforce
from editor.overrides.database import Quad
from editor.overrides.things import stored_quads
from graph.snapshots.draft import Draft
from graph.stores.base import GraphChange, Store
from ingest.statements.stage import subject_of


def note_before(draft: Draft, store: Store, changes: Sequence[GraphChange]) -> None:
    """Note what a change's graphs say of its subjects now, so that it can be taken back.

    This is for the changes that no rule describes, such as a regrouping.
    """
    for change in changes:
        with change.added.open(encoding="utf-8", newline="\n") as added:
            subjects = set(map(subject_of, (*change.removed, *added)))
        quads = [quad for quad in stored_quads(store, subjects) if quad.graph == change.graph]
        draft.pending_writes.note({"graph": change.graph, "subjects": sorted(subjects), "quads": quads})


def recover(draft: Draft) -> None:
    """Take back from an outside store what a crashed save left there. Doing this twice changes nothing."""
    if not (draft.outside and draft.outside.is_writable):
        return
    notes = draft.pending_writes.notes()
    if not (notes or ((draft.stale or draft.is_interrupted) and database.EDITS_FILE.exists(draft.folder))):
        return
    with database.open_for_writing(draft.folder) as ledger:
        subjects, taken = ledger.subjects(), set[Quad]()
        for note in reversed(notes):
            if isinstance(note, dict):
                graph, touched = note["graph"], set(note["subjects"])
                before = set(map(Quad._make, note["quads"]))
                now = {quad for quad in stored_quads(draft.store, touched) if quad.graph == graph}
                change_store(draft, now - before, before - now)
                taken = {quad for quad in taken if quad.graph != graph or quad.subject not in touched}
            else:  # From `change_store`: its subjects, and what it took from the sources' graphs.
                touched = note[0]
                taken.update(map(Quad._make, note[1]))
            subjects.update(touched)
        ledger.hide(taken)
        enforce(draft, ledger, subjects)
