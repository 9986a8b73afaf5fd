"""Store and read proposed links and the decisions on them.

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
    """Whether a proposed link waits for a decision, or what was decided."""

    PENDING = "pending"
    ACCEPTED = "accepted"
    REJECTED = "rejected"


@dataclass(frozen=True)
class Side:
    """One of the two things of a link, with its ancestors, as they were when the link was proposed."""

    thing: Thing
    ancestors: tuple[Thing, ...]

    @property
    def iri(self) -> str:
        """The thing's IRI."""
        return self.thing.iri

    @property
    def label(self) -> str:
        """The thing's name, in English if it has one."""
        return self.thing.label

    @property
    def names(self) -> tuple[Text, ...]:
        """The thing's preferred names, followed by its other names."""
        return self.thing.all_names

    @property
    def parents(self) -> tuple[str, ...]:
        """The labels of all the thing's ancestors, the nearest first."""
        return tuple(each.label for each in self.ancestors)

    @property
    def born(self) -> int | None:
        """A person's year of birth, if it is known."""
        return self.thing.born

    @property
    def died(self) -> int | None:
        """A person's year of death, if it is known."""
        return self.thing.died

    @property
    def point(self) -> Point | None:
        """A place's first latitude and longitude, if it has any."""
        return next(iter(self.thing.points), None)

    @property
    def links(self) -> tuple[str, ...]:
        """The web addresses that the thing's dataset gives for it."""
        return self.thing.links

    def __str__(self) -> str:
        years = f" ({self.born or ''}–{self.died or ''})" if self.born or self.died else ""
        text = ", ".join((self.label, *self.parents[:2])) + years
        return "".join(letter if letter.isprintable() else " " for letter in text)


@dataclass(frozen=True)
class Proposal:
    """A proposed link between one of our things and one in the file `source`, with its evidence."""

    kind: Kind
    source: str
    ours: Side
    theirs: Side
    score: float
    # The scores for name, parent, nearness, born and died. A part that either side lacks is left out.
    parts: dict[str, float]
    kilometres: float | None
    # How many other candidates, on either side, are about as good.
    rivals: int
    # Whether the link may be accepted without review.
    certain: bool
    state: State = State.PENDING
    decided_by: str = ""
    decided_at: datetime | None = None

    @property
    def id(self) -> str:
        """The link's ID, which is the same whenever the same two IRIs are proposed."""
        return digest(f"{self.ours.iri} {self.theirs.iri}")


@dataclass(frozen=True)
class Page:
    """One page of proposals. `count` and `pages` tell the size of the whole list."""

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
    """Return one page of the links in a state: the surest first or, of decided ones, the latest.

    `thing` is one of our IRIs. A page number that is out of range gives the nearest page.
    """
    size = min(max(size, 1), MAX_PAGE_SIZE)
    filters = {
        column: value for column, value in (("state", state), ("kind", kind), ("ours", thing)) if value
    }
    where = " AND ".join(f"{column} = ?" for column in filters)
    values = list(filters.values())
    with open_for_reading() as database:
        (total,) = database.execute(f"SELECT count(*) FROM proposal WHERE {where}", values).fetchone()
        pages = max(1, math.ceil(total / size))
        number = min(max(number, 1), pages)
        rows = database.execute(
            f"SELECT {_COLUMNS} FROM proposal WHERE {where} {_ORDER} LIMIT ? OFFSET ?",
            [*values, size, (number - 1) * size],
        )
        return Page(total, number, pages, [_from_row(row) for row in rows])


def in_state(state: State, kind: Kind | None = None) -> Iterator[Proposal]:
    """Yield all the links in a state, in the order of `page`."""
    with open_for_reading() as database:
        statement = f"SELECT {_COLUMNS} FROM proposal WHERE state = ? AND kind = coalesce(?, kind) {_ORDER}"
        yield from map(_from_row, database.execute(statement, (state, kind)))


def count(state: State = State.PENDING) -> int:
    """Return the number of links in a state."""
    return page(state, size=1).count


def find(id: str) -> Proposal | None:
    """Return the link with this ID in the current snapshot, or None."""
    with open_for_reading() as database:
        return find_in(database, id)


def find_in(database: sqlite3.Connection, id: str) -> Proposal | None:
    """Return the link with this ID in an open database, or None."""
    if not id.isascii():
        return None
    row = database.execute(f"SELECT {_COLUMNS} FROM proposal WHERE id = ?", [id]).fetchone()
    return _from_row(row) if row else None


def replace_pending(
    database: sqlite3.Connection, source: str, kinds: Sequence[Kind], proposals: Sequence[Proposal]
) -> None:
    """Replace the pending links of these kinds that a file of this name proposed. Decisions stay."""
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
            (
                link.id,
                link.ours.iri,
                link.theirs.iri,
                link.kind,
                link.source,
                link.score,
                link.certain,
                _pack_detail(link),
            )
            for link in proposals
        ),
    )


def _pack_detail(proposal: Proposal) -> bytes:
    sides = [[side.thing, *side.ancestors] for side in (proposal.ours, proposal.theirs)]
    return zlib.compress(
        json.dumps([sides, proposal.parts, proposal.kilometres, proposal.rivals]).encode(), 1
    )


def _from_row(row: Sequence[Any]) -> Proposal:
    _, kind, source, score, certain, detail, state, who, time = row
    sides, parts, kilometres, rivals = json.loads(zlib.decompress(detail))
    ours, theirs = (
        Side(Thing.from_json(thing), tuple(map(Thing.from_json, ancestors))) for thing, *ancestors in sides
    )
    return Proposal(
        kind=Kind(kind),
        source=source,
        ours=ours,
        theirs=theirs,
        score=score,
        parts=parts,
        kilometres=kilometres,
        rivals=rivals,
        certain=bool(certain),
        state=State(state),
        decided_by=who,
        decided_at=datetime.fromisoformat(time) if time else None,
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
