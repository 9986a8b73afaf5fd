"""The `pairs` command, which lists and settles possible duplicates among the works."""

from argparse import ArgumentParser
from typing import Any

from ingest import actions
from ingest.management.base import ChangeCommand
from ingest.record_store import database, pairs


class Command(ChangeCommand):
    help = "List the works that may be duplicates, or decide on a pair."

    def add_arguments(self, parser: ArgumentParser) -> None:
        choice = parser.add_mutually_exclusive_group()
        choice.add_argument("--same", nargs=2, metavar="WORK", help="make two works one; give IDs or IRIs")
        choice.add_argument(
            "--different", nargs=2, metavar="WORK", help="keep two works apart, or part two editions"
        )
        self.add_dry_run(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        if works := options["same"] or options["different"]:
            one, other = works
            same = bool(options["same"])
            self.change(
                lambda report, display: actions.decide(one, other, report, display.say, same=same), options
            )
            return
        with database.open_for_reading() as connection:
            doubtful = pairs.doubtful(connection)
        self.stdout.write("\n".join(map(str, doubtful)) or "No pair is waiting for a decision.")
