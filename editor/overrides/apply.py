"""Makes the triple store agree with librarians' rules. Saves, reverts, imports and recovery all end here.

A rule stays on the IRI that it was written on, and holds for every IRI of the same thing.
"""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from editor.errors import EditRefused
from editor.overrides import removals
from editor.overrides.database import ANY, STAND_IN, Key, Ledger, Quad, Rule
from editor.overrides.things import IDENTITY, Thing, Things, iri_in, stored_quads
from graph import vocabulary as v
from graph.access.loader import LABELS
from graph.rdf.terms import digest
from graph.snapshots.draft import Draft
from graph.stores.base import GraphChange
from ingest.curated.works import SUBJECT_TERMS

_RECORDS_KEYWORD = (v.RECORDS_GRAPH, v.KEYWORD)
# A link to one of these rests while it is withdrawn. Other things keep their names: see `import_hook`.
_WITHDRAWABLE = (v.OWN + "work:", v.OWN + "edition:")


def enforce(draft: Draft, ledger: Ledger, subjects: set[str]) -> None:
    """Add and hide statements about some subjects, as their rules say. Doing this twice changes nothing."""
    relinked = _enforce_identity(draft, ledger, subjects)
    things = Things(draft.store, ledger)
    chosen = things.load(subjects | relinked)
    things.load_values(value for thing in chosen for value in _compared_values(thing))
    _replace(
        draft,
        ledger,
        stored=set[Quad]().union(*(thing.stored for thing in chosen)),
        hidden=set[Quad]().union(*(thing.hidden for thing in chosen)),
        wanted=set[Quad]().union(*(_wanted(things, thing) for thing in chosen)),
    )


def _enforce_identity(draft: Draft, ledger: Ledger, subjects: set[str]) -> set[str]:
    """Apply the rules that say which IRIs are one thing, and return the IRIs that were joined or parted.

    These come first, since the other rules depend on them. They hold only for their own IRIs, and never rest.
    """
    stored = {quad for quad in stored_quads(draft.store, subjects) if quad.predicate in IDENTITY}
    hidden = {quad for quad in ledger.hidden(subjects) if quad.predicate in IDENTITY}
    rules = {key: rule for key, rule in ledger.rules(subjects).items() if key.predicate in IDENTITY}
    barred = {key for key, rule in rules.items() if not rule.adds}
    wanted = {quad for quad in stored | hidden if quad.graph != v.EDITS_GRAPH and quad.key not in barred}
    wanted |= {Quad(v.EDITS_GRAPH, *key) for key in rules.keys() - barred}
    _replace(draft, ledger, stored=stored, hidden=hidden, wanted=wanted)
    return {iri_in(quad.value) for quad in stored ^ wanted}


def _compared_values(thing: Thing) -> set[str]:
    """Return the values that `_wanted` looks up for one thing."""
    removed = {key.predicate for key, rule in thing.rules.items() if rule.memory and not rule.adds}
    removed |= {v.KEYWORD} if removed.intersection(SUBJECT_TERMS) else set()
    added = {
        key.value
        for key, rule in thing.rules.items()
        if rule.adds and (key.predicate in removed or iri_in(key.value).startswith(_WITHDRAWABLE))
    }
    return added | thing.values(*removed) | removals.remembered_values(thing.rules.values())


def _wanted(things: Things, thing: Thing) -> set[Quad]:
    """Return the statements that a thing should have in the store."""
    bars: dict[str, list[tuple[Key, Rule]]] = {}
    for key, rule in thing.rules.items():
        if not rule.adds:
            bars.setdefault(key.predicate, []).append((key, rule))

    def is_barred(value: str, rules: Iterable[tuple[Key, Rule]]) -> bool:
        return any(removals.covers(things, key, rule, value) for key, rule in rules)

    # A record's subject turns into a keyword when its work joins a curated one, and must stay removed.
    subject_bars = [bar for term in SUBJECT_TERMS for bar in bars.get(term, ()) if bar[1].memory]
    wanted = {
        quad
        for quad in thing.from_sources
        if not is_barred(quad.value, bars.get(quad.predicate, ()))
        and not ((quad.graph, quad.predicate) == _RECORDS_KEYWORD and is_barred(quad.value, subject_bars))
    }
    is_described, exists = thing.is_described, thing.exists
    for key, rule in thing.rules.items():
        is_resting = is_described if rule.change == STAND_IN else rule.sourced and not exists
        if rule.adds and not is_resting and not _is_withdrawn(things, iri_in(key.value)):
            later = (bar for bar in bars.get(key.predicate, ()) if _overrules(*bar, rule))
            if not is_barred(key.value, later):
                wanted.add(Quad(v.EDITS_GRAPH, *key))
    return wanted | _last_name(thing, wanted) if exists else wanted


def _overrules(key: Key, bar: Rule, addition: Rule) -> bool:
    """Return whether a bar counts against what a librarian added, perhaps to another IRI of the thing.

    The later word holds. But two librarians' descriptions both stay when their works are merged.
    """
    has_room_for_one = key.value == ANY or key.predicate in LABELS
    return bar.change > addition.change and (has_room_for_one or not removals.is_slot(key.value))


def _is_withdrawn(things: Things, iri: str) -> bool:
    return iri.startswith(_WITHDRAWABLE) and not things[iri].exists


def _last_name(thing: Thing, wanted: set[Quad]) -> set[Quad]:
    """Return a name for a thing that would be left with none, as when its merge partner is withdrawn."""
    if any(quad.predicate in LABELS for quad in wanted):
        return set()
    if names := {quad for quad in thing.from_sources if quad.predicate in LABELS}:
        return names
    added = sorted(quad for quad in wanted if quad.predicate == v.OTHER_NAME and quad.graph == v.EDITS_GRAPH)
    return {quad._replace(predicate=v.NAME) for quad in added[:1]}


def _replace(
    draft: Draft, ledger: Ledger, *, stored: set[Quad], hidden: set[Quad], wanted: set[Quad]
) -> None:
    """Put the wanted statements in place of the stored ones, and keep the sources' others in the ledger."""
    ledger.forget(hidden)
    ledger.hide(quad for quad in (stored | hidden) - wanted if quad.graph != v.EDITS_GRAPH)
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
        draft.pending_writes.note(
            [sorted(subjects), [quad for quad in removed if quad.graph != v.EDITS_GRAPH]]
        )
    changes = []
    for graph in sorted({quad.graph for quad in differing}):
        path = draft.scratch / f"edit-{digest(graph)}.nt"
        path.write_bytes("".join(quad.line for quad in added if quad.graph == graph).encode())
        changes.append(GraphChange(graph, [quad.line for quad in removed if quad.graph == graph], path))
    draft.apply(changes, subjects)
