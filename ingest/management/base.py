"""What the commands that change the catalogue have in common."""

import time
from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

from graph.errors import TarinastoError
from graph.management.base import QuickCommand
from graph.runtime import disk
from graph.runtime.database import migrate
from ingest.importer import Observer
from ingest.readers import files
from ingest.repair import repair
from ingest.report import Report

LOG_SECONDS = 5


class Display(Observer):
    """Bars on a terminal; in a log, a line for each step and every few seconds."""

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
        self.bars.remove_task(self.task)
        self.task = self.bars.add_task(message, total=total)
        if self.bars.disable:
            self.console.print(message)

    def reading(self, file: files.Input) -> files.Progress:
        size, logged = file.size, time.monotonic()
        self.say(f"Reading {file.file_name}", size or None)

        def advance(position: int) -> None:
            nonlocal logged
            self.bars.update(self.task, completed=position)
            if size and self.bars.disable and time.monotonic() > logged + LOG_SECONDS:
                logged = time.monotonic()
                self.console.print(f"  {position / size:.0%}")

        return advance


class ChangeCommand(QuickCommand):
    def add_dry_run(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--dry-run", action="store_true", help="say what would change, and change nothing"
        )

    def change(self, act: Callable[[Report, Display], None], options: dict[str, Any]) -> Report:
        """Show progress while `act` runs, then print the report and write it to the file in --report."""
        report = Report(dry_run=options["dry_run"])
        target: Path | None = options.get("report")
        self.write_report(target, report)  # Fail before the work, if the report cannot be written.
        migrate()
        display = Display()
        try:
            with display.bars:
                if not report.dry_run:
                    repair(display.say, skip_demo=True)
                act(report, display)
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
            self.write_report(target, report)
        for line in report.lines():
            self.stdout.write(line)
        return report

    def write_report(self, path: Path | None, report: Report) -> None:
        try:
            if path:
                path.write_text(report.as_json(), encoding="utf-8")
        except OSError as error:
            raise CommandError(f"The report cannot be written to {path}: {error.strerror}.") from error
