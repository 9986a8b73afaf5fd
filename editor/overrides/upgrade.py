"""Brings the rules of format version 1 up to date. This needs the graph, so a migration cannot do it."""

from editor.overrides import removals
from editor.overrides.database import Key, Ledger
from editor.overrides.things import IDENTITY, Things, iri_in
from graph.snapshots.draft import Draft
from ingest.record_store.database import open_for_writing
from ingest.register.pointers import Pointers
from ingest.register.upgrade import adopt_moves


def upgrade_rules(draft: Draft, ledger: Ledger) -> None:
    """Hand the moves of IRIs over to the register, and let each removal remember what it removed."""
    moves = dict(ledger.execute("SELECT old, new FROM moved"))
    now: dict[str, str] = {}
    if moves:
        with open_for_writing(draft.folder) as database:
            adopt_moves(database, draft.store, moves)
            pointers = Pointers(database)
            now = {old: pointers.resolve(old) for old in moves}
        ledger.execute("DELETE FROM moved")

    def where_it_applies(key: Key) -> Key:
        value = f"<{now[iri]}>" if (iri := iri_in(key.value)) in now else key.value
        return Key(now.get(key.subject, key.subject), key.predicate, value)

    forgetful = {
        key: rule
        for key, rule in ledger.rules().items()
        if not (rule.adds or rule.memory or removals.is_slot(key.value) or key.predicate in IDENTITY)
    }
    memories = removals.remember(Things(draft.store, ledger), set(map(where_it_applies, forgetful)))
    for key, rule in forgetful.items():
        ledger.set_rule(key, rule._replace(memory=memories[where_it_applies(key)]))
