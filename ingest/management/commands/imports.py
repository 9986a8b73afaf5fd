"""The `imports` command, which prints the journal of imports."""

from typing import Any

from graph.management.base import QuickCommand
from ingest.record_store import journal

_STATE_LABELS = {journal.DONE: "can be undone", journal.FINAL: "final", journal.UNDONE: "undone"}
MAX_FILES_SHOWN = 3


class Command(QuickCommand):
    help = "List the imports that changed the catalogue. The latest comes first."

    def handle(self, *args: Any, **options: Any) -> None:
        entries = journal.entries()
        for entry in entries:
            files = ", ".join(entry.files[:MAX_FILES_SHOWN])
            more = (
                f" and {entry.file_count - MAX_FILES_SHOWN:,} more"
                if entry.file_count > MAX_FILES_SHOWN
                else ""
            )
            source = f"{entry.source}: " if entry.source else ""
            self.stdout.write(
                f"{entry.number}  {entry.time}  {_STATE_LABELS[entry.state]}  {source}{files}{more}"
            )
            if entry.records.differing:
                self.stdout.write(f"    records: {entry.records}; works: {entry.works}")
            self.stdout.write(f"    statements: {entry.added:,} added, {entry.removed:,} removed")
        if not entries:
            self.stdout.write("Nothing has been imported yet.")
