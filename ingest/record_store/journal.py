"""The numbered imports of a catalogue, and what is needed to take the latest ones back."""

import gzip
import json
import shutil
import sqlite3
from dataclasses import asdict, dataclass
from pathlib import Path

from django.utils import timezone

from graph.errors import BadInput
from graph.rdf.sparql import query
from graph.rdf.terms import digest
from graph.stores.base import GraphChange, Store
from ingest.record_store.database import open_for_reading
from ingest.report import RecordCounts, Report, WorkCounts
from ingest.statements.stage import Stage

FOLDER = "journal"
DEPTH = 14
MAX_NAMED_FILES = 20
DONE, FINAL, UNDONE = "done", "final", "undone"


@dataclass(frozen=True)
class Entry:
    """One import, as `tarinasto imports` lists it."""

    number: int
    time: str
    state: str
    source: str
    files: list[str]
    file_count: int
    records: RecordCounts
    works: WorkCounts
    added: int
    removed: int


def entries() -> list[Entry]:
    """Return the imports of the current catalogue, the latest first."""
    with open_for_reading() as database:
        rows = database.execute(
            "SELECT number, time, state, summary FROM import ORDER BY number DESC"
        ).fetchall()
    found = []
    for number, time, state, text in rows:
        summary = json.loads(text)
        summary |= {"records": RecordCounts(**summary["records"]), "works": WorkCounts(**summary["works"])}
        found.append(Entry(number, time, state, **summary))
    return found


def bookmark(key: str) -> str | None:
    """Return how far a harvest had come at the latest import that has not been undone."""
    with open_for_reading() as database:
        row = database.execute(
            "SELECT value FROM bookmark WHERE key = ? ORDER BY import DESC", [key]
        ).fetchone()
    return row[0] if row else None


class Journal:
    """The journal of a draft. Its files are never changed, so snapshots share them."""

    def __init__(self, database: sqlite3.Connection, snapshot: Path) -> None:
        self._execute = database.execute
        self._folder = snapshot / FOLDER
        (self.number,) = self._execute("SELECT coalesce(max(number), 0) + 1 FROM import").fetchone()

    def _path(self, number: int, graph: str, part: str) -> Path:
        return self._folder / str(number) / f"{digest(graph)}-{part}.nt.gz"

    def note_graph(self, store: Store, change: GraphChange) -> None:
        """Save what is needed to undo a change of an RDF graph. Call this before making the change."""
        is_new = not list(store.select(query("graph/any", graph=[change.graph])))
        self._execute("INSERT INTO graph VALUES (?, ?, ?)", (self.number, change.graph, is_new))
        if not is_new:
            added, removed = (self._path(self.number, change.graph, part) for part in ("added", "removed"))
            added.parent.mkdir(parents=True, exist_ok=True)
            with change.added.open("rb") as lines, gzip.open(added, "wb", 1) as packed:
                shutil.copyfileobj(lines, packed)
            removed.write_bytes(gzip.compress("".join(change.removed).encode(), 1))

    def close_entry(self, report: Report, source: str, bookmark: tuple[str, str] | None) -> None:
        """Record the import, and make the imports before the latest DEPTH final."""
        summary = {
            "source": source,
            "files": [file.file for file in report.files[:MAX_NAMED_FILES]],
            "file_count": len(report.files),
            "records": asdict(report.records),
            "works": asdict(report.works),
            "added": report.added,
            "removed": report.removed,
        }
        time = timezone.now().isoformat(timespec="seconds")
        self._execute(
            "INSERT INTO import VALUES (?, ?, ?, ?)", (self.number, time, DONE, json.dumps(summary))
        )
        if bookmark:
            self._execute("INSERT INTO bookmark VALUES (?, ?, ?)", (bookmark[0], self.number, bookmark[1]))
        for number in self._standing()[DEPTH:]:
            self._forget(number, FINAL)

    def discard_entry(self) -> None:
        """Drop what was noted for undoing, after a change that is not an import."""
        self._execute("DELETE FROM earlier WHERE import = ?", [self.number])

    def latest(self) -> int:
        """Return the number of the import that `undo` would take back, or raise BadInput."""
        if standing := self._standing():
            return standing[0]
        if self._execute("SELECT 1 FROM import WHERE state = ?", [FINAL]).fetchone():
            raise BadInput(f"Only the latest {DEPTH} imports can be undone, and they have been.")
        raise BadInput("There is no import to undo.")

    def stage_reversal(self, number: int, store: Store, stage: Stage) -> None:
        """Stage the statements that put the RDF graphs back as they were before an import."""
        for graph, is_new in self._execute(
            "SELECT name, is_new FROM graph WHERE import = ?", [number]
        ).fetchall():
            staged = stage[graph]
            staged.is_exact = True
            if is_new:
                staged.replace_all(store)
                continue
            with gzip.open(
                self._path(number, graph, "removed"), "rt", encoding="utf-8", newline="\n"
            ) as lines:
                staged.add(lines, replace=False)
            with gzip.open(self._path(number, graph, "added"), "rt", encoding="utf-8", newline="\n") as lines:
                staged.retracted = set(lines)

    def mark_undone(self, number: int) -> None:
        """Record that an import has been taken back, and drop its bookmark."""
        self._execute("DELETE FROM bookmark WHERE import = ?", [number])
        self._forget(number, UNDONE)

    def _standing(self) -> list[int]:
        rows = self._execute("SELECT number FROM import WHERE state = ? ORDER BY number DESC", [DONE])
        return [number for (number,) in rows]

    def _forget(self, number: int, state: str) -> None:
        self._execute("UPDATE import SET state = ? WHERE number = ?", (state, number))
        self._execute("DELETE FROM earlier WHERE import = ?", [number])
        self._execute("DELETE FROM graph WHERE import = ?", [number])
        shutil.rmtree(self._folder / str(number), ignore_errors=True)
