"""The `ingest` command, which imports files."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from ingest.importer import import_files
from ingest.management.base import ChangeCommand, ProgressDisplay
from ingest.readers.formats import Family, Format
from ingest.report import Report


def _help() -> str:
    *others, last = (family.contents for family in Family)
    formats = ", ".join(format for family in Family for format in Format if format.family is family)
    return (
        f"Import files of {', '.join(others)} and {last}. All of them are imported, or none. "
        f"The format is found from the content: {formats}."
    )


class Command(ChangeCommand):
    help = _help()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument("--source", default="", metavar="NAME", help="who supplied the files")
        parser.add_argument(
            "--everything", action="store_true", help="take Project Gutenberg's non-fiction too"
        )
        self.add_complete(parser)
        self.add_dry_run(parser)
        self.add_report(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        paths = options["files"]
        report_path = options["report"]
        if report_path and report_path.resolve() in {path.resolve() for path in paths}:
            raise CommandError(f"The report would overwrite {report_path}, which is to be imported.")

        def action(report: Report, display: ProgressDisplay) -> None:
            import_files(
                paths,
                report,
                options["source"].strip(),
                display,
                everything=options["everything"],
                complete=self.complete(options, display),
            )

        self.change(action, options)
