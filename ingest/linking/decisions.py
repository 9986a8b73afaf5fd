"""Accept, reject and undo proposed links. Each call publishes one snapshot, or changes nothing."""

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
from ingest.linking.datasets import load_things
from ingest.linking.link_statements import STAND_IN_PREFIX, link_statements
from ingest.linking.proposals import Proposal, Side, State
from ingest.linking.things import ancestors
from ingest.marc.text import tidy
from ingest.statements.stage import Staged, subject_of

GRAPH = v.GRAPHS + "links"
MAX_WHO_LENGTH = 200


def accept(ids: Sequence[str], who: str) -> list[Proposal]:
    """Add the statements of these links to the catalogue, and return the links. `who` is the decider."""
    return _decide(ids, who, State.ACCEPTED)


def accept_certain(links: Sequence[Proposal], who: str) -> list[Proposal]:
    """Accept those of the links that are certain, and return them.

    A link is left pending if our thing has left the catalogue, if theirs has got a page of its own, or if
    another link claims either of them.
    """
    certain = [link for link in links if link.certain]
    if not certain:
        return []
    directory = catalogue.current().directory
    resolve = directory.aliases.resolve
    present = directory.by_iris(iri for link in certain for iri in (link.ours.iri, link.theirs.iri))
    claims_on_theirs = Counter(link.theirs.iri for link in certain)
    # One of our things may have one link to each dataset.
    claims_on_ours = Counter((resolve(link.ours.iri), link.source) for link in certain)
    with proposals.open_for_reading() as database:
        rows = database.execute("SELECT ours, source FROM proposal WHERE state = 'accepted'")
        claims_on_ours.update((resolve(ours), source) for ours, source in rows)
    ids = []
    for link in certain:
        ours = resolve(link.ours.iri)
        theirs = resolve(link.theirs.iri)
        has_own_page = theirs in present and not theirs.startswith(STAND_IN_PREFIX)
        is_only_claim = claims_on_theirs[link.theirs.iri] == 1 and claims_on_ours[ours, link.source] == 1
        if ours in present and not has_own_page and is_only_claim:
            ids.append(link.id)
    return accept(ids, who)


def reject(ids: Sequence[str], who: str) -> list[Proposal]:
    """Mark these links as wrong, so that they are never proposed again, and return them."""
    return _decide(ids, who, State.REJECTED)


def undo(ids: Sequence[str], who: str) -> list[Proposal]:
    """Make accepted or rejected links pending again, remove their statements, and return the links."""
    return _decide(ids, who, State.PENDING)


@contextmanager
def publishing_draft() -> Iterator[Draft]:
    """Yield a draft of the catalogue, and publish it if the block ends without an error."""
    with writer.drafting() as draft:
        if draft.previous is None:
            raise BadInput("There is no catalogue to link yet. Import something first.")
        yield draft
        writer.publish(draft)


def check_writable() -> None:
    """Raise StoreError if the catalogue is in an outside store that cannot be written to."""
    if is_read_only():
        raise StoreError("The outside triple store is read-only: TARINASTO_SPARQL_UPDATE_URL is not set.")


def _decide(ids: Sequence[str], who: str, state: State) -> list[Proposal]:
    if not ids:
        return []
    with publishing_draft() as draft:
        return decide_in(draft, ids, who, state)


def decide_in(draft: Draft, ids: Sequence[str], who: str, state: State) -> list[Proposal]:
    """Move these links to `state` in a draft that the caller publishes, and return them.

    `State.PENDING` undoes a decision. Raises BadInput if any of the links cannot be moved.
    """
    check_writable()
    if not (who := tidy(who)[:MAX_WHO_LENGTH]):
        raise BadInput("Say who decides.")
    with proposals.open_for_writing(draft.folder) as database:
        links = [_fetch_for_decision(database, id, state) for id in dict.fromkeys(ids)]
        if state is State.ACCEPTED:
            _add_statements(draft, database, links)
        elif state is State.PENDING:
            _remove_statements(draft, database, links)
        time = timezone.now().replace(microsecond=0)
        timestamp = time.isoformat()
        rows = [(link.id, state, who, timestamp) for link in links]
        database.executemany("INSERT INTO history VALUES (?, ?, ?, ?)", rows)
        if state is State.PENDING:
            # Someone has doubted it, so it must not be accepted unseen again.
            statement = "UPDATE proposal SET state = ?, who = '', time = '', certain = 0 WHERE id = ?"
            database.executemany(statement, [(state, link.id) for link in links])
            return [
                replace(link, state=state, certain=False, decided_by="", decided_at=None) for link in links
            ]
        statement = "UPDATE proposal SET state = ?, who = ?, time = ? WHERE id = ?"
        database.executemany(statement, [(state, who, timestamp, link.id) for link in links])
        return [replace(link, state=state, decided_by=who, decided_at=time) for link in links]


def _fetch_for_decision(database: sqlite3.Connection, id: str, state: State) -> Proposal:
    found = proposals.find_in(database, id)
    if found is None:
        raise BadInput(f"There is no proposed link {id[:40]!r}.")
    if state is State.PENDING and found.state is State.PENDING:
        raise BadInput(f"Link {id} has not been decided, so there is nothing to undo.")
    if State.PENDING not in (state, found.state):
        raise BadInput(f"Link {id} was {found.state} by {found.decided_by}. Undo that first.")
    return found


def _add_statements(draft: Draft, database: sqlite3.Connection, accepted: list[Proposal]) -> None:
    """Add the links' statements to the draft, and note in the database which link brought each."""
    directory = Catalogue(draft.folder, draft.store).directory
    resolve = directory.aliases.resolve
    present = directory.by_iris(link.ours.iri for link in accepted)
    things = load_things(TripleLoader(draft.store, directory.aliases), present)
    # For each of their IRIs: our thing that it is linked to, and the link's ID.
    links_by_theirs: dict[str, tuple[str, str]] = {}
    # For each of our things and a dataset: the link's ID.
    links_by_ours: dict[tuple[str, str], str] = {}
    statement = "SELECT ours, theirs, source, id FROM proposal WHERE state = 'accepted'"
    for ours, theirs, source, id in database.execute(statement):
        links_by_theirs[theirs] = (resolve(ours), id)
        links_by_ours[resolve(ours), source] = id
    staged = Staged(GRAPH, draft.scratch)
    all_lines = set()
    for link in accepted:
        iri = resolve(link.ours.iri)
        if iri not in things:
            raise BadInput(f"Link {link.id}: {link.ours} is no longer in the catalogue. Reject the link.")
        linked_iri, id = links_by_theirs.setdefault(link.theirs.iri, (iri, link.id))
        if linked_iri != iri:
            raise BadInput(
                f"Link {link.id}: link {id} joins {link.theirs} to another of our things. "
                "Undo that, or merge the two."
            )
        id = links_by_ours.setdefault((iri, link.source), link.id)
        if id != link.id:
            raise BadInput(f"Link {link.id}: link {id} joins {link.ours} to another thing of {link.source}.")
        ours = Side(things[iri], tuple(ancestors(things[iri], things)))
        lines = set(map(to_line, link_statements(link.kind, ours, link.theirs, directory.aliases)))
        database.executemany("INSERT INTO brought VALUES (?, ?)", ((link.id, line) for line in lines))
        all_lines |= lines
    staged.add(all_lines)
    draft.apply([GraphChange(GRAPH, (), staged.path)], staged.subjects)


def _remove_statements(draft: Draft, database: sqlite3.Connection, undone: list[Proposal]) -> None:
    """Remove the statements that the links brought, except those that another link also brought."""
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
