"""The base class and the progress display of the commands that change the catalogue."""

import sys
import time
from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn
from rich.prompt import Confirm
from rich.text import Text

from graph.errors import TarinastoError
from graph.management.base import QuickCommand
from graph.runtime import disk
from graph.runtime.database import migrate
from ingest.complete import Complete
from ingest.importer import Observer
from ingest.readers import files
from ingest.repair import repair
from ingest.report import Report

LOG_SECONDS = 5


class ProgressDisplay(Observer):
    """An observer that shows progress: bars on a terminal, and in a log a line now and then."""

    def __init__(self) -> None:
        self.console = Console(stderr=True, markup=False, highlight=False, soft_wrap=True)
        self.bars = Progress(
            TextColumn("{task.description}", markup=False),
            BarColumn(),
            TaskProgressColumn(),
            TimeElapsedColumn(),
            console=self.console,
            transient=True,
            disable=not self.console.is_terminal,
        )
        self.task = self.bars.add_task("Starting", total=None)

    def say(self, message: str, total: int | None = None) -> None:
        """Show the step that begins. `total` is its size, if that is known."""
        self.bars.remove_task(self.task)
        self.task = self.bars.add_task(message, total=total)
        if self.bars.disable:
            self.console.print(message)

    def reading(self, file: files.Input) -> files.Progress:
        """Show that a file is being read, and return the callback that advances its bar."""
        size = file.size
        last_logged = time.monotonic()
        self.say(f"Reading {file.file_name}", size or None)

        def advance(position: int) -> None:
            nonlocal last_logged
            self.bars.update(self.task, completed=position)
            if size and self.bars.disable and time.monotonic() > last_logged + LOG_SECONDS:
                last_logged = time.monotonic()
                self.console.print(f"  {position / size:.0%}")

        return advance

    def ask(self, question: str) -> bool:
        """Put a question to the person at the terminal, and return whether the answer is yes."""
        self.bars.stop()
        try:
            return Confirm.ask(Text(question), console=self.console, default=False)
        except EOFError:
            return False
        finally:
            self.bars.start()


class ChangeCommand(QuickCommand):
    """A command that changes the catalogue, shows its progress and prints a report."""

    def add_dry_run(self, parser: ArgumentParser) -> None:
        """Add the --dry-run option, which `change` needs."""
        parser.add_argument(
            "--dry-run", action="store_true", help="say what would change, and change nothing"
        )

    def add_report(self, parser: ArgumentParser) -> None:
        """Add the --report option, which names the file to which `change` writes the report."""
        parser.add_argument(
            "--report", type=Path, metavar="FILE", help="write what happened to FILE, as JSON"
        )

    def add_complete(self, parser: ArgumentParser) -> None:
        """Add the --complete and --yes options, which `complete` reads."""
        parser.add_argument(
            "--complete",
            action="store_true",
            help="this is all that the source has: withdraw the records and the RDF that it lacks",
        )
        parser.add_argument(
            "--yes",
            action="store_true",
            help="let --complete withdraw over a tenth of a source without asking",
        )

    def complete(self, options: dict[str, Any], display: ProgressDisplay) -> Complete | None:
        """Return what --complete asks for, or None without that option."""
        if not options["complete"]:
            return None
        has_terminal = sys.stdin is not None and sys.stdin.isatty()
        return Complete(is_confirmed=options["yes"], ask=display.ask if has_terminal else None)

    def change(self, action: Callable[[Report, ProgressDisplay], None], options: dict[str, Any]) -> Report:
        """Show progress while `action` runs, then print the report and write it to any --report file."""
        report = Report(dry_run=options["dry_run"])
        report_path: Path | None = options.get("report")
        self.write_report(report_path, report)  # Fail before the work, if the report cannot be written.
        migrate()
        display = ProgressDisplay()
        try:
            with display.bars:
                if not report.dry_run:
                    repair(display.say, skip_demo=True)
                action(report, display)
        except BaseException as error:
            if disk.is_full(error):
                report.error = disk.explanation(error)
            elif isinstance(error, TarinastoError | OSError):
                report.error = str(error)
            else:
                report.error = f"The import was stopped by {type(error).__name__}."
                raise
            raise CommandError(report.error) from error
        finally:
            self.write_report(report_path, report)
        for line in report.lines():
            self.stdout.write(line)
        return report

    def write_report(self, path: Path | None, report: Report) -> None:
        """Write the report as JSON, if a path is given."""
        try:
            if path:
                path.write_text(report.as_json(), encoding="utf-8")
        except OSError as error:
            raise CommandError(f"The report cannot be written to {path}: {error.strerror}.") from error
