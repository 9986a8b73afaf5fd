"""The `harvest` command, which imports from an OAI-PMH server."""

from argparse import ArgumentParser
from typing import Any

from ingest.management.base import ChangeCommand, ProgressDisplay
from ingest.oai.client import parse_time
from ingest.oai.harvester import HarvestRequest, harvest
from ingest.report import Report


class Command(ChangeCommand):
    help = "Import what is new on an OAI-PMH server. It goes on from the last harvest, all or nothing."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("url", metavar="URL", help="the server's base address")
        parser.add_argument("--set", default="", metavar="SPEC", help="harvest only this set")
        parser.add_argument(
            "--prefix", default="", help="the server's name for MARCXML; by default it is asked"
        )
        parser.add_argument(
            "--from",
            dest="since",
            type=parse_time,
            metavar="DATE",
            help="start here, not where the last harvest ended: 2025-01-31 or 2025-01-31T18:00Z",
        )
        parser.add_argument("--source", default="", metavar="NAME", help="who supplies the records")
        self.add_complete(parser)
        self.add_dry_run(parser)
        self.add_report(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        def action(report: Report, display: ProgressDisplay) -> None:
            request = HarvestRequest(
                url=options["url"],
                set=options["set"],
                prefix=options["prefix"],
                since=options["since"],
                source=options["source"].strip(),
                complete=self.complete(options, display),
            )
            harvest(request, report, display)

        self.change(action, options)
