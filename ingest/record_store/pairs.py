"""Pairs of works that may be one, and what librarians have decided of them."""

import json
import sqlite3
from collections.abc import Iterable

from graph.errors import BadInput
from graph.rdf.terms import digest
from graph.snapshots.sqlite import LIST
from ingest.grouping.clusters import Doubt
from ingest.grouping.mentions import Mention
from ingest.register.decisions import Decisions
from ingest.register.pointers import Pointers
from ingest.report import Pair

_DOUBTS = """
SELECT one, other, reason, one_label, other_label, a.work, b.work
FROM doubt JOIN placement a ON a.mention = one JOIN placement b ON b.mention = other
WHERE a.work != b.work
ORDER BY one_label, one, other
"""


def doubtful(database: sqlite3.Connection) -> list[Pair]:
    """Return the pairs of works that may be one, and on which nobody has decided."""
    return list(_doubtful(database).values())


def _doubtful(database: sqlite3.Connection) -> dict[tuple[str, str], Pair]:
    return {
        (one, other): Pair(digest(work), digest(other_work), label, other_label, reason)
        for one, other, reason, label, other_label, work, other_work in database.execute(_DOUBTS)
    }


def replace(
    database: sqlite3.Connection, editions: set[str], doubts: Iterable[Doubt], mentions: Iterable[Mention]
) -> list[Pair]:
    """Set the doubts about some editions, and return those that are new."""
    asked = [json.dumps(list(editions))]
    old = set(database.execute(f"SELECT one, other FROM doubt WHERE one IN {LIST}", asked))
    database.execute(f"DELETE FROM doubt WHERE one IN {LIST}", asked)
    labels = {mention.id: mention.label for mention in mentions}
    rows = [(*doubt, labels[doubt.one], labels[doubt.other]) for doubt in doubts]
    database.executemany("INSERT INTO doubt VALUES (?, ?, ?, ?, ?)", rows)
    new = {row[:2] for row in rows} - old
    return [pair for key, pair in _doubtful(database).items() if key in new] if new else []


def decide(database: sqlite3.Connection, one: str, other: str, *, same: bool) -> list[str]:
    """Note a decision on two works or editions, by their IDs or IRIs, and return the editions to regroup."""
    (edition, work), (other_edition, other_work) = _find(database, one), _find(database, other)
    decisions = Decisions(database, Pointers(database))
    if work != other_work:
        changes = decisions.to_merge(work, other_work) if same else decisions.to_keep_apart(work, other_work)
    elif (edition, other_edition) != (one, other) or one == other:
        raise BadInput("These are one work now. To part it, name two of its editions by their IRIs.")
    elif same:
        changes = {(min(one, other), max(one, other)): True}
    else:
        changes = decisions.to_part_editions(one, other)
    return decisions.write(changes)


def _find(database: sqlite3.Connection, name: str) -> tuple[str, str]:
    """Return an edition and its work, for a work's ID or for the IRI of either."""
    rows = database.execute("SELECT mention, work FROM placement JOIN record ON edition = mention")
    for edition, work in rows:
        if name in ((edition, work) if ":" in name else (digest(work),)):
            return edition, work
    raise BadInput(f"No work or edition that was made from records has the ID or IRI {name[:200]!r}.")
