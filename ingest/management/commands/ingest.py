import time
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

from graph.database import migrate
from graph.errors import TarinastoError
from ingest import files
from ingest.importing import Observer, import_files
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

    def reading(self, path: Path) -> files.Progress:
        size, logged = path.stat().st_size, time.monotonic()
        self.say(f"Reading {path.name}", size)

        def advance(position: int) -> None:
            nonlocal logged
            self.bars.update(self.task, completed=position)
            if self.bars.disable and time.monotonic() > logged + LOG_SECONDS:
                logged = time.monotonic()
                self.console.print(f"  {position / size:.0%}")

        return advance


class Command(BaseCommand):
    help = "Import MARCXML and RDF files, all or nothing. The format is found from the content."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument("--source", default="", metavar="NAME", help="who supplied the files")
        parser.add_argument(
            "--dry-run", action="store_true", help="say what would change, and change nothing"
        )
        parser.add_argument(
            "--report", type=Path, metavar="FILE", help="write what happened to FILE, as JSON"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        report = Report(dry_run=options["dry_run"])
        target: Path | None = options["report"]
        if target and target.resolve() in {path.resolve() for path in options["files"]}:
            raise CommandError(f"The report would overwrite {target}, which is to be imported.")
        self.write_report(target, report)  # Fail before the work, if the report cannot be written.
        migrate()
        display = Display()
        try:
            with display.bars:
                import_files(options["files"], report, options["source"].strip(), display)
        except (TarinastoError, OSError) as error:
            report.error = str(error)
            raise CommandError(error) from error
        except BaseException as error:
            report.error = f"The import was stopped by {type(error).__name__}."
            raise
        finally:
            self.write_report(target, report)
        for line in report.lines():
            self.stdout.write(line)

    def write_report(self, path: Path | None, report: Report) -> None:
        try:
            if path:
                path.write_text(report.as_json(), encoding="utf-8")
        except OSError as error:
            raise CommandError(f"The report cannot be written to {path}: {error.strerror}.") from error
