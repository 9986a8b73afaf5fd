"""Pairs of works that may be one, and what librarians have decided of them."""

import json
import sqlite3
from collections.abc import Iterable

from graph.errors import BadInput
from graph.rdf.terms import digest
from graph.snapshots.sqlite import LIST
from ingest.grouping.clusters import Doubt
from ingest.grouping.mentions import Mention
from ingest.register.decisions import Changes, Decisions
from ingest.register.pointers import Pointers
from ingest.report import Pair

# A work that has joined a curated one goes by that one's IRI. Two curated works make no pair here.
_DOUBTS = """
WITH joined AS (SELECT work, curated FROM joined_work JOIN curated_fit USING (work, curated) WHERE doubt = '')
SELECT one, other, reason, one_label, other_label, coalesce(c.curated, a.work), coalesce(d.curated, b.work)
FROM doubt JOIN placement a ON a.mention = one JOIN placement b ON b.mention = other
LEFT JOIN joined c ON c.work = a.work LEFT JOIN joined d ON d.work = b.work
WHERE a.work != b.work AND (c.curated IS NULL OR d.curated IS NULL) AND NOT EXISTS (
    SELECT 1 FROM decision
    WHERE (decision.one, decision.other) IN (VALUES (c.curated, b.work), (d.curated, a.work))
)
UNION ALL
SELECT work, curated, doubt, label, curated_label, work, curated FROM curated_fit WHERE doubt != ''
ORDER BY 4, 1, 2
"""


def doubtful(database: sqlite3.Connection) -> list[Pair]:
    """Return the pairs of works that may be one, and on which nobody has decided."""
    return list(by_doubt(database).values())


def by_doubt(database: sqlite3.Connection) -> dict[tuple[str, str], Pair]:
    """Return the doubtful pairs, each under a key that stays the same for as long as the doubt does."""
    found: dict[frozenset[str], tuple[tuple[str, str], Pair]] = {}
    for one, other, reason, label, other_label, work, other_work in database.execute(_DOUBTS):
        pair = Pair(digest(work), digest(other_work), label, other_label, reason)
        found.setdefault(frozenset((work, other_work)), ((one, other), pair))
    return dict(found.values())


def replace(
    database: sqlite3.Connection, editions: set[str], doubts: Iterable[Doubt], mentions: Iterable[Mention]
) -> None:
    """Set the doubts about some editions."""
    asked = [json.dumps(list(editions))]
    database.execute(f"DELETE FROM doubt WHERE one IN {LIST}", asked)
    labels = {mention.id: mention.label for mention in mentions}
    rows = [(*doubt, labels[doubt.one], labels[doubt.other]) for doubt in doubts]
    database.executemany("INSERT INTO doubt VALUES (?, ?, ?, ?, ?)", rows)


def decide(database: sqlite3.Connection, one: str, other: str, *, same: bool) -> list[str]:
    """Note a decision on two works or editions, by their IDs or IRIs, and return the editions to regroup."""
    (edition, work), (other_edition, other_work) = _find(database, one), _find(database, other)
    decisions = Decisions(database, Pointers(database))
    if not (edition or other_edition):
        raise BadInput("Neither of these works was made from records. Merge them in the editor.")
    if not (edition and other_edition):
        # The curated work comes first, which tells such a decision from one on two works of records.
        curated, recorded = (other_work, work) if edition else (work, other_work)
        changes: Changes = {(curated, recorded): same}
    elif work != other_work:
        changes = decisions.to_merge(work, other_work) if same else decisions.to_keep_apart(work, other_work)
    elif (edition, other_edition) != (one, other) or one == other:
        raise BadInput("These are one work now. To part it, name two of its editions by their IRIs.")
    elif same:
        changes = {(min(one, other), max(one, other)): True}
    else:
        changes = decisions.to_part_editions(one, other)
    return decisions.write(changes)


def _find(database: sqlite3.Connection, name: str) -> tuple[str, str]:
    """Return an edition and its work, for a work's ID or for the IRI of either. A curated work has none."""
    rows = database.execute("SELECT mention, work FROM placement JOIN record ON edition = mention")
    for edition, work in rows:
        if name in ((edition, work) if ":" in name else (digest(work),)):
            return edition, work
    for (work,) in database.execute("SELECT DISTINCT iri FROM curated_key"):
        if name == (work if ":" in name else digest(work)):
            return "", work
    raise BadInput(f"No work, and no edition that was made from a record, has the ID or IRI {name[:200]!r}.")


def is_overruled(database: sqlite3.Connection) -> bool:
    """Return whether the latest decision is on a curated work, and has had no effect."""
    one, other, same = database.execute(
        "SELECT one, other, same FROM decision ORDER BY rowid DESC"
    ).fetchone()
    if not database.execute("SELECT 1 FROM curated_key WHERE iri = ?", [one]).fetchone():
        return False
    statement = "SELECT 1 FROM joined_work WHERE curated = ? AND work = ? AND state != 'parted'"
    return bool(database.execute(statement, (one, other)).fetchone()) != bool(same)
