"""Accepting, rejecting and undoing. Each call publishes one snapshot, or changes nothing."""

import sqlite3
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from django.utils import timezone

from graph import catalogue
from graph import vocabulary as v
from graph.access.loader import TripleLoader
from graph.catalogue import Catalogue
from graph.errors import BadInput, StoreError
from graph.rdf.terms import to_line
from graph.snapshots import writer
from graph.snapshots.draft import Draft
from graph.stores.base import GraphChange
from graph.stores.outside import is_read_only
from ingest.linking import proposals
from ingest.linking.datasets import describe
from ingest.linking.link_statements import STAND_INS, brought
from ingest.linking.proposals import Proposal, Side, State
from ingest.linking.things import ancestors
from ingest.marc.text import tidy
from ingest.statements.stage import Staged, subject_of

GRAPH = v.GRAPHS + "links"
MAX_WHO_LENGTH = 200


def accept(ids: Sequence[str], who: str) -> list[Proposal]:
    return _decide(ids, who, State.ACCEPTED)


def accept_certain(links: Sequence[Proposal], who: str) -> list[Proposal]:
    """Those that are certain, but for any whose thing has left the catalogue or been taken since."""
    certain = [each for each in links if each.certain]
    if not certain:
        return []
    directory = catalogue.current().directory
    resolve = directory.aliases.resolve
    present = directory.by_iris(iri for each in certain for iri in (each.ours.iri, each.theirs.iri))
    claims = Counter(
        key for each in certain for key in (each.theirs.iri, (resolve(each.ours.iri), each.source))
    )
    with proposals.open_for_reading() as database:
        rows = database.execute("SELECT ours, source FROM proposal WHERE state = 'accepted'")
        claims.update((resolve(ours), source) for ours, source in rows)
    ids = [
        each.id
        for each in certain
        if (ours := resolve(each.ours.iri)) in present
        and ((theirs := resolve(each.theirs.iri)) not in present or theirs.startswith(STAND_INS))
        and claims[each.theirs.iri] == claims[ours, each.source] == 1
    ]
    return accept(ids, who)


def reject(ids: Sequence[str], who: str) -> list[Proposal]:
    return _decide(ids, who, State.REJECTED)


def undo(ids: Sequence[str], who: str) -> list[Proposal]:
    """Make accepted or rejected links pending again, and take out what they brought."""
    return _decide(ids, who, State.PENDING)


@contextmanager
def changing() -> Iterator[Draft]:
    """A draft, which is published if the block ends without an error."""
    with writer.drafting() as draft:
        if draft.previous is None:
            raise BadInput("There is no catalogue to link yet. Import something first.")
        yield draft
        writer.publish(draft)


def check_writable() -> None:
    if is_read_only():
        raise StoreError("The outside triple store is read-only: TARINASTO_SPARQL_UPDATE_URL is not set.")


def _decide(ids: Sequence[str], who: str, state: State) -> list[Proposal]:
    if not ids:
        return []
    with changing() as draft:
        return decide_in(draft, ids, who, state)


def decide_in(draft: Draft, ids: Sequence[str], who: str, state: State) -> list[Proposal]:
    """For a caller who publishes the draft itself. `State.PENDING` undoes."""
    check_writable()
    if not (who := tidy(who)[:MAX_WHO_LENGTH]):
        raise BadInput("Say who decides.")
    with proposals.open_for_writing(draft.folder) as database:
        found = [_undecided(database, id, state) for id in dict.fromkeys(ids)]
        if state is State.ACCEPTED:
            _bring(draft, database, found)
        elif state is State.PENDING:
            _take_back(draft, database, found)
        time = timezone.now().replace(microsecond=0)
        rows = [(each.id, state, who, time.isoformat()) for each in found]
        database.executemany("INSERT INTO history VALUES (?, ?, ?, ?)", rows)
        if state is State.PENDING:
            # Someone has doubted it, so it must not be accepted unseen again.
            statement = "UPDATE proposal SET state = ?, who = '', time = '', certain = 0 WHERE id = ?"
            database.executemany(statement, [(state, each.id) for each in found])
            return [
                replace(each, state=state, certain=False, decided_by="", decided_at=None) for each in found
            ]
        statement = "UPDATE proposal SET state = ?, who = ?, time = ? WHERE id = ?"
        database.executemany(statement, [(*rest, id) for id, *rest in rows])
        return [replace(each, state=state, decided_by=who, decided_at=time) for each in found]


def _undecided(database: sqlite3.Connection, id: str, state: State) -> Proposal:
    found = proposals.fetch(database, id)
    if found is None:
        raise BadInput(f"There is no proposed link {id[:40]!r}.")
    if state is State.PENDING and found.state is State.PENDING:
        raise BadInput(f"Link {id} has not been decided, so there is nothing to undo.")
    if State.PENDING not in (state, found.state):
        raise BadInput(f"Link {id} was {found.state} by {found.decided_by}. Undo that first.")
    return found


def _bring(draft: Draft, database: sqlite3.Connection, accepted: list[Proposal]) -> None:
    directory = Catalogue(draft.folder, draft.store).directory
    resolve = directory.aliases.resolve
    present = directory.by_iris(each.ours.iri for each in accepted)
    things = describe(TripleLoader(draft.store, directory.aliases), present)
    statement = "SELECT ours, theirs, source, id FROM proposal WHERE state = 'accepted'"
    takers, taken = {}, {}
    for ours, theirs, source, id in database.execute(statement):
        takers[theirs], taken[resolve(ours), source] = (resolve(ours), id), id
    staged = Staged(GRAPH, draft.scratch)
    lines = set()
    for each in accepted:
        iri = resolve(each.ours.iri)
        if iri not in things:
            raise BadInput(f"Link {each.id}: {each.ours} is no longer in the catalogue. Reject the link.")
        taker, id = takers.setdefault(each.theirs.iri, (iri, each.id))
        if taker != iri:
            raise BadInput(
                f"Link {each.id}: link {id} joins {each.theirs} to another of our things. "
                "Undo that, or merge the two."
            )
        if (id := taken.setdefault((iri, each.source), each.id)) != each.id:
            raise BadInput(f"Link {each.id}: link {id} joins {each.ours} to another thing of {each.source}.")
        ours = Side(things[iri], tuple(ancestors(things[iri], things)))
        own = set(map(to_line, brought(each.kind, ours, each.theirs, directory.aliases)))
        database.executemany("INSERT INTO brought VALUES (?, ?)", ((each.id, line) for line in own))
        lines |= own
    staged.add(lines)
    draft.apply([GraphChange(GRAPH, (), staged.path)], staged.subjects)


def _take_back(draft: Draft, database: sqlite3.Connection, undone: list[Proposal]) -> None:
    lines: set[str] = set()
    for each in undone:
        rows = database.execute("DELETE FROM brought WHERE proposal = ? RETURNING line", [each.id])
        lines.update(line for (line,) in rows)
    gone = [
        line
        for line in lines
        if not database.execute("SELECT 1 FROM brought WHERE line = ?", [line]).fetchone()
    ]
    if gone:
        draft.apply([GraphChange(GRAPH, gone, Staged(GRAPH, draft.scratch).path)], set(map(subject_of, gone)))
