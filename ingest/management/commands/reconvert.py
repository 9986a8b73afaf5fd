from argparse import ArgumentParser
from typing import Any

from ingest import actions
from ingest.management.base import ChangeCommand


class Command(ChangeCommand):
    help = "Convert and group all kept records again, as this release does it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        self.add_dry_run(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        self.change(lambda report, display: actions.reconvert(report, display.say), options)
