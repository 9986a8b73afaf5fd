"""Keeps what librarians' work depends on when an import withdraws it."""

from collections.abc import Collection, Mapping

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


def lend_covers(draft: Draft, ledger: Ledger) -> set[str]:
    """Lend the uploaded cover of each weeded edition to another edition of its work, unless one has a cover.

    Earlier loans end, since the edition may be back or its work parted. Returns the old and new borrowers.
    """
    covers = {key: rule for key, rule in ledger.rules().items() if key.predicate == v.COVER and rule.adds}
    loans = {key for key, rule in covers.items() if rule.is_loan}
    for key in loans:
        ledger.set_rule(key, None)
    things = Things(draft.store, ledger)
    things.load(key.subject for key in covers)
    # Each cover that has lost its edition, with an edition or a work that leads to its book.
    homeless = {key: key.subject for key in covers.keys() - loans if _is_homeless(key, things[key.subject])}
    for key, rule, former_work in ledger.set_aside():
        if key.predicate == v.COVER and rule.adds:
            covers[key], homeless[key] = rule, former_work
    published = _works_of(draft, set(homeless.values()))
    for key in sorted(homeless, key=lambda key: (-covers[key].change, key)):
        for work in things.load([published.get(homeless[key], "")]):
            editions = things.load(map(iri_in, work.values(v.HAS_EDITION)))
            iris = [iri for edition in editions if edition.exists for iri in edition.iris]
            if iris and not _has_cover_or_refusal(ledger.rules(iris), key.value):
                loan = key._replace(subject=min(iris))
                ledger.set_rule(loan, covers[key]._replace(memory=key.subject))
                loans.add(loan)
    return {key.subject for key in loans}


def _is_homeless(cover: Key, edition: Thing) -> bool:
    """Return whether a cover's edition has been withdrawn, and the cover not removed under another IRI."""
    is_removed = any(key[1:] == cover[1:] and not rule.adds for key, rule in edition.rules.items())
    return not (edition.exists or is_removed)


def _has_cover_or_refusal(rules: Mapping[Key, Rule], picture: str) -> bool:
    return any(
        key.predicate == v.COVER and (rule.adds or key.value == picture) for key, rule in rules.items()
    )


def _works_of(draft: Draft, iris: Collection[str]) -> dict[str, str]:
    """Map editions and works, withdrawn ones too, to the IRIs under which the works are published."""
    if not iris:
        return {}
    with RECORDS.read(draft.folder) as database:
        decisions = Decisions(database, Pointers(database))
        return {iri: decisions.published(work) for iri, work in decisions.works_of(iris).items()}
