"""The `undo` command, which takes back the latest import."""

from argparse import ArgumentParser
from typing import Any

from ingest import actions
from ingest.management.base import ChangeCommand
from ingest.record_store import journal


class Command(ChangeCommand):
    help = f"Take back the latest import. Run again for the one before it, up to {journal.DEPTH}."

    def add_arguments(self, parser: ArgumentParser) -> None:
        self.add_dry_run(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        report = self.change(lambda report, display: actions.undo(report, display.say), options)
        self.stdout.write(f"Import {report.number} {'would be' if report.dry_run else 'was'} undone.")
