from argparse import ArgumentParser
from typing import Any

from ingest import revising
from ingest.management.base import ChangeCommand


class Command(ChangeCommand):
    help = "Convert and group all kept records again, as this release does it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        self.add_dry_run(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        self.change(lambda report, display: revising.reconvert(report, display.say), options)
