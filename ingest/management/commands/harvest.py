from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from ingest.management.base import ChangeCommand
from ingest.oai.harvester import Request, harvest, moment


class Command(ChangeCommand):
    help = "Import what is new on an OAI-PMH server since the last harvest, all or nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("url", metavar="URL", help="the server's base address")
        parser.add_argument("--set", default="", metavar="SPEC", help="harvest only this set")
        parser.add_argument(
            "--prefix", default="", help="the server's name for MARCXML; by default it is asked"
        )
        parser.add_argument(
            "--from",
            dest="since",
            type=moment,
            metavar="DATE",
            help="start here, not where the last harvest ended: 2025-01-31 or 2025-01-31T18:00Z",
        )
        parser.add_argument("--source", default="", metavar="NAME", help="who supplies the records")
        self.add_dry_run(parser)
        parser.add_argument(
            "--report", type=Path, metavar="FILE", help="write what happened to FILE, as JSON"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        request = Request(
            options["url"], options["set"], options["prefix"], options["since"], options["source"].strip()
        )
        self.change(lambda report, display: harvest(request, report, display), options)
