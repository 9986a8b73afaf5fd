"""Keeps what librarians' work depends on when an import withdraws it."""

from editor.overrides.database import STAND_IN, Key, Ledger, Rule
from editor.overrides.things import Thing, Things, iri_in
from graph import vocabulary as v
from graph.access.loader import LABELS
from graph.snapshots.draft import Draft
from ingest.record_store.database import RECORDS
from ingest.register.decisions import Decisions
from ingest.register.pointers import Pointers

# Not works: a withdrawn book should leave the catalogue.
_KEPT_CLASSES = {
    v.PERSON,
    v.ORGANISATION,
    v.CHARACTER_CLASS,
    v.SERIES,
    v.PUBLISHER_CLASS,
    v.PLACE_CLASS,
    v.CONCEPT,
    v.KEYWORD_CLASS,
}


def keep_linked(things: Things, ledger: Ledger, before: set[Thing]) -> None:
    """Give a stand-in class and name to each linked thing whose last source has gone.

    A person whose last record is withdrawn must not turn nameless on a book that a librarian gave them.
    `before` are the things that librarians link to, as they were before the import.
    """
    things.load(iri for thing in before for iri in thing.iris)
    for thing in before:
        is_gone = not any(things[iri].is_described for iri in thing.iris)
        if is_gone and not _KEPT_CLASSES.isdisjoint(map(iri_in, thing.values(v.TYPE))):
            for quad in thing.from_sources:
                if quad.predicate in (v.TYPE, *LABELS) and not ledger.rule(quad.key):
                    ledger.set_rule(quad.key, Rule(adds=True, change=STAND_IN, sourced=False))


def keep_covers(draft: Draft, things: Things, ledger: Ledger) -> None:
    """Give the uploaded cover of a weeded edition to another edition of its work, unless one has a cover."""
    covers = {key: rule for key, rule in ledger.rules().items() if key.predicate == v.COVER and rule.adds}
    things.load(key.subject for key in covers)
    homeless = {key: rule for key, rule in covers.items() if not things[key.subject].exists}
    if not homeless:
        return
    with RECORDS.read(draft.folder) as database:
        decisions = Decisions(database, Pointers(database))
        works = decisions.works_of([key.subject for key in homeless])
        published = {edition: decisions.published(work) for edition, work in works.items()}
    for key, rule in sorted(homeless.items()):
        for work in things.load([published.get(key.subject, "")]):
            editions = sorted(map(iri_in, work.values(v.HAS_EDITION)))
            iris = [iri for edition in things.load(editions) if edition.exists for iri in edition.iris]
            if iris and not any(other.predicate == v.COVER for other in ledger.rules(iris)):
                ledger.set_rule(Key(min(iris), v.COVER, key.value), rule)
