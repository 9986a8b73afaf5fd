"""Pairs of works that may be one, and what librarians have decided of them."""

import json
import sqlite3
from collections.abc import Iterable

from django.utils import timezone

from graph.errors import BadInput
from graph.rdf.terms import digest
from graph.snapshots.sqlite import LIST
from ingest.grouping.clusters import Doubt
from ingest.grouping.mentions import Mention
from ingest.report import Pair

_DOUBTS = """
SELECT one, other, reason, one_label, other_label, a.work, b.work
FROM doubt JOIN placement a ON a.mention = one JOIN placement b ON b.mention = other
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
    """Note a decision on two works or editions, by their IDs or IRIs. Returns the editions to regroup.

    It is kept on an edition of each work, because a work's IRI changes with its group.
    """
    first, second = _editions(database, one), _editions(database, other)
    if first == second or (not same and set(first) & set(second)):
        raise BadInput("These are one work now. To part it, name two of its editions by their IRIs.")
    # The latest word holds.
    works = [_editions(database, _work(database, editions[0])) for editions in (first, second)]
    sides = [json.dumps(side) for side in (works if same else (first, second))]
    for order in (sides, sides[::-1]):
        database.execute(f"DELETE FROM decision WHERE one IN {LIST} AND other IN {LIST}", order)
    pair = sorted((first[0], second[0]))
    database.execute("INSERT INTO decision VALUES (?, ?, ?, ?)", (*pair, same, timezone.now().isoformat()))
    return [edition for work in works for edition in work]


def _work(database: sqlite3.Connection, edition: str) -> str:
    return str(database.execute("SELECT work FROM placement WHERE mention = ?", [edition]).fetchone()[0])


def _editions(database: sqlite3.Connection, name: str) -> list[str]:
    rows = database.execute(
        "SELECT mention, work FROM placement JOIN record ON edition = mention ORDER BY mention"
    )
    is_id = ":" not in name
    found = [edition for edition, work in rows if name in ((digest(work),) if is_id else (edition, work))]
    if not found:
        raise BadInput(f"No work or edition that was made from records has the ID or IRI {name[:200]!r}.")
    return found
