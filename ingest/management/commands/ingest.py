from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError

from ingest.importer import import_files
from ingest.management.base import ChangeCommand, Display
from ingest.report import Report


class Command(ChangeCommand):
    help = "Import MARC records, spreadsheets and RDF, all or nothing. The format is found from the content."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
        parser.add_argument("--source", default="", metavar="NAME", help="who supplied the files")
        parser.add_argument(
            "--everything", action="store_true", help="take Project Gutenberg's non-fiction too"
        )
        self.add_dry_run(parser)
        parser.add_argument(
            "--report", type=Path, metavar="FILE", help="write what happened to FILE, as JSON"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        paths, target = options["files"], options["report"]
        if target and target.resolve() in {path.resolve() for path in paths}:
            raise CommandError(f"The report would overwrite {target}, which is to be imported.")

        def act(report: Report, display: Display) -> None:
            import_files(paths, report, options["source"].strip(), display, everything=options["everything"])

        self.change(act, options)
