"""Makes the triple store agree with librarians' rules. Saves, reverts, imports and recovery all end here."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from editor.errors import EditRefused
from editor.overrides.database import ANY, Key, Ledger, Quad
from graph import vocabulary as v
from graph.rdf.sparql import query
from graph.rdf.terms import digest, serialise
from graph.runtime.batches import batches
from graph.snapshots.draft import Draft
from graph.stores.base import STAGING, GraphChange, Store
from ingest.statements import matches

EDITS = v.GRAPHS + "edits"


def stored_quads(store: Store, subjects: Iterable[str]) -> set[Quad]:
    """Return all that the store says of some subjects, with the graph of each statement."""
    quads = {
        Quad(str(graph), str(subject), str(predicate), serialise(value))
        for batch in batches(subjects)
        for graph, subject, predicate, value in store.select(
            query("editor/quads", subjects=batch, staging=[STAGING])
        )
    }
    # Many endpoints show their named graphs in the default graph too.
    named = {quad.key for quad in quads if quad.graph}
    return {quad for quad in quads if quad.graph or quad.key not in named}


def sourced(quads: Iterable[Quad]) -> set[str]:
    """Return the subjects that a source describes, as opposed to a librarian or the matching of names."""
    return {quad.subject for quad in quads if quad.graph not in (EDITS, matches.GRAPH)}


def slot(language: str) -> str:
    """Return the value of a rule that bars every text in one language."""
    return f"{ANY}@{language}"


def enforce(draft: Draft, ledger: Ledger, subjects: set[str]) -> None:
    """Add and hide statements about some subjects, as their rules say. Doing this twice changes nothing."""
    stored, hidden = stored_quads(draft.store, subjects), ledger.hidden(subjects)
    from_sources = {quad for quad in stored if quad.graph != EDITS} | hidden
    rules, described = ledger.standing(subjects), sourced(from_sources)

    def is_barred(quad: Quad) -> bool:
        language = quad.value.rpartition('"')[2]
        values = quad.value, ANY, slot(language[1:] if language.startswith("@") else "")
        found = (rules.get(Key(quad.subject, quad.predicate, value)) for value in values)
        return any(rule and not rule.adds for rule in found)

    wanted = {quad for quad in from_sources if not is_barred(quad)}
    ledger.forget(hidden)
    ledger.hide(from_sources - wanted)
    wanted |= {
        Quad(EDITS, *key)
        for key, rule in rules.items()
        if rule.adds and (key.subject in described or not rule.sourced)
    }
    change_store(draft, stored - wanted, wanted - stored)


def change_store(draft: Draft, removed: set[Quad], added: set[Quad]) -> None:
    """Remove and add statements, in whichever graphs they belong to."""
    if not (differing := removed | added):
        return
    if any(quad.graph == v.COPIED_BLANKS_GRAPH for quad in removed):
        raise EditRefused(
            _("That value is a blank node in the outside triple store, and can be changed only there.")
        )
    subjects = {quad.subject for quad in differing}
    if draft.outside:
        draft.pending_writes.note([sorted(subjects), [quad for quad in removed if quad.graph != EDITS]])
    changes = []
    for graph in sorted({quad.graph for quad in differing}):
        path = draft.scratch / f"edit-{digest(graph)}.nt"
        path.write_bytes("".join(quad.line for quad in added if quad.graph == graph).encode())
        changes.append(GraphChange(graph, [quad.line for quad in removed if quad.graph == graph], path))
    draft.apply(changes, subjects)
