"""The `reconvert` command, which applies this release's rules to the stored records."""

from argparse import ArgumentParser
from typing import Any

from ingest import actions
from ingest.management.base import ChangeCommand


class Command(ChangeCommand):
    help = "Convert and group all stored records again. This release's rules are used."

    def add_arguments(self, parser: ArgumentParser) -> None:
        self.add_dry_run(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        self.change(lambda report, display: actions.reconvert(report, display.say), options)
