"""Proposed links and the decisions on them.

They are a SQLite file in the snapshot, so a decision and its statements are published together.
"""

import json
import math
import sqlite3
import zlib
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from pathlib import Path
from typing import Any

from graph.kinds import Kind
from graph.rdf.terms import Text, digest
from graph.snapshots import folders
from graph.snapshots.sqlite import SqliteFile
from ingest.linking.things import Point, Thing

MAX_PAGE_SIZE = 1000

# The first release wrote these tables and no version, so they may exist already.
_TABLES = """
-- `detail` is deflated JSON: all that accepting needs, so the other dataset need not be kept.
CREATE TABLE IF NOT EXISTS proposal (
    id TEXT PRIMARY KEY, ours TEXT NOT NULL, theirs TEXT NOT NULL, kind INTEGER NOT NULL,
    source TEXT NOT NULL, score REAL NOT NULL, certain INTEGER NOT NULL, detail BLOB NOT NULL,
    state TEXT NOT NULL DEFAULT 'pending', who TEXT NOT NULL DEFAULT '', time TEXT NOT NULL DEFAULT ''
);
CREATE INDEX IF NOT EXISTS proposal_queue ON proposal (state, time DESC, certain DESC, score DESC, ours);
CREATE INDEX IF NOT EXISTS proposal_ours ON proposal (ours);
-- The N-Triples that each accepted link brought. Two links may bring the same parent.
CREATE TABLE IF NOT EXISTS brought (proposal TEXT, line TEXT, PRIMARY KEY (proposal, line)) WITHOUT ROWID;
CREATE INDEX IF NOT EXISTS brought_line ON brought (line);
-- Every decision, also those that were undone.
CREATE TABLE IF NOT EXISTS history (
    proposal TEXT NOT NULL, state TEXT NOT NULL, who TEXT NOT NULL, time TEXT NOT NULL
);
"""
LINKS_FILE = SqliteFile("links.sqlite3", [_TABLES])
_COLUMNS = "id, kind, source, score, certain, detail, state, who, time"
_ORDER = "ORDER BY time DESC, certain DESC, score DESC, ours, rowid"


class State(StrEnum):
    PENDING = "pending"
    ACCEPTED = "accepted"
    REJECTED = "rejected"


@dataclass(frozen=True)
class Side:
    """One of the two things, as it was when the link was proposed."""

    thing: Thing
    ancestors: tuple[Thing, ...]

    @property
    def iri(self) -> str:
        return self.thing.iri

    @property
    def label(self) -> str:
        return self.thing.label

    @property
    def names(self) -> tuple[Text, ...]:
        return self.thing.all_names

    @property
    def parents(self) -> tuple[str, ...]:
        return tuple(each.label for each in self.ancestors)

    @property
    def born(self) -> int | None:
        return self.thing.born

    @property
    def died(self) -> int | None:
        return self.thing.died

    @property
    def point(self) -> Point | None:
        return next(iter(self.thing.points), None)

    @property
    def links(self) -> tuple[str, ...]:
        return self.thing.links

    def __str__(self) -> str:
        years = f" ({self.born or ''}–{self.died or ''})" if self.born or self.died else ""
        text = ", ".join((self.label, *self.parents[:2])) + years
        return "".join(letter if letter.isprintable() else " " for letter in text)


@dataclass(frozen=True)
class Proposal:
    kind: Kind
    source: str
    ours: Side
    theirs: Side
    score: float
    # Among name, parent, nearness, born and died. A part that either side lacks is left out.
    parts: dict[str, float]
    kilometres: float | None
    # How many other candidates, on either side, are about as good.
    rivals: int
    certain: bool
    state: State = State.PENDING
    decided_by: str = ""
    decided_at: datetime | None = None

    @property
    def id(self) -> str:
        return digest(f"{self.ours.iri} {self.theirs.iri}")


@dataclass(frozen=True)
class Page:
    count: int
    number: int
    pages: int
    proposals: list[Proposal]


def page(
    state: State = State.PENDING,
    *,
    kind: Kind | None = None,
    thing: str = "",
    number: int = 1,
    size: int = 25,
) -> Page:
    """The surest first or, of decided ones, the latest. `thing` is one of our IRIs."""
    size = min(max(size, 1), MAX_PAGE_SIZE)
    filters = {
        column: value for column, value in (("state", state), ("kind", kind), ("ours", thing)) if value
    }
    where, values = " AND ".join(f"{column} = ?" for column in filters), list(filters.values())
    with open_for_reading() as database:
        (total,) = database.execute(f"SELECT count(*) FROM proposal WHERE {where}", values).fetchone()
        pages = max(1, math.ceil(total / size))
        number = min(max(number, 1), pages)
        rows = database.execute(
            f"SELECT {_COLUMNS} FROM proposal WHERE {where} {_ORDER} LIMIT ? OFFSET ?",
            [*values, size, (number - 1) * size],
        )
        return Page(total, number, pages, [_proposal(row) for row in rows])


def every(state: State, kind: Kind | None = None) -> Iterator[Proposal]:
    with open_for_reading() as database:
        statement = f"SELECT {_COLUMNS} FROM proposal WHERE state = ? AND kind = coalesce(?, kind) {_ORDER}"
        yield from map(_proposal, database.execute(statement, (state, kind)))


def count(state: State = State.PENDING) -> int:
    return page(state, size=1).count


def find(id: str) -> Proposal | None:
    with open_for_reading() as database:
        return fetch(database, id)


def fetch(database: sqlite3.Connection, id: str) -> Proposal | None:
    if not id.isascii():
        return None
    row = database.execute(f"SELECT {_COLUMNS} FROM proposal WHERE id = ?", [id]).fetchone()
    return _proposal(row) if row else None


def replace_pending(
    database: sqlite3.Connection, source: str, kinds: Sequence[Kind], proposals: Sequence[Proposal]
) -> None:
    """What a file of this name proposed before gives way. Decisions stay."""
    database.executemany(
        "DELETE FROM proposal WHERE state = 'pending' AND source = ? AND kind = ?",
        [(source, kind) for kind in kinds],
    )
    database.executemany(
        "INSERT INTO proposal (id, ours, theirs, kind, source, score, certain, detail) "
        "VALUES (?,?,?,?,?,?,?,?) ON CONFLICT (id) DO UPDATE SET source = excluded.source, "
        "score = excluded.score, certain = excluded.certain, detail = excluded.detail "
        "WHERE state = 'pending'",
        (
            (p.id, p.ours.iri, p.theirs.iri, p.kind, p.source, p.score, p.certain, _packed(p))
            for p in proposals
        ),
    )


def _packed(proposal: Proposal) -> bytes:
    sides = [[side.thing, *side.ancestors] for side in (proposal.ours, proposal.theirs)]
    return zlib.compress(
        json.dumps([sides, proposal.parts, proposal.kilometres, proposal.rivals]).encode(), 1
    )


def _proposal(row: Sequence[Any]) -> Proposal:
    _, kind, source, score, certain, detail, state, who, time = row
    sides, parts, kilometres, rivals = json.loads(zlib.decompress(detail))
    ours, theirs = (Side(Thing.from_json(own), tuple(map(Thing.from_json, above))) for own, *above in sides)
    decision = State(state), who, datetime.fromisoformat(time) if time else None
    return Proposal(
        Kind(kind), source, ours, theirs, score, parts, kilometres, rivals, bool(certain), *decision
    )


@contextmanager
def open_for_reading() -> Iterator[sqlite3.Connection]:
    """Open the links of the current snapshot."""
    lease = folders.lease_current()
    with LINKS_FILE.read(lease.folder if lease else None) as database:
        yield database


def open_for_writing(folder: Path) -> AbstractContextManager[sqlite3.Connection]:
    """Open the links of a draft."""
    return LINKS_FILE.write(folder)
