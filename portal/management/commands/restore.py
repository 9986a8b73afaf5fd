"""The `restore` command."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.base import CommandError
from django.db import DataError, IntegrityError

from graph.errors import StoreError
from graph.management.base import QuickCommand
from graph.runtime import disk
from graph.runtime.datafolder import using
from graph.snapshots import folders
from graph.snapshots.draft import say_nothing
from graph.stores.outside import outside_store
from ingest.repair import repair
from portal.backups.restore import restore


class Command(QuickCommand):
    """Restores a backup, and then builds its indexes."""

    help = "Restore a backup into an empty data folder and database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument(
            "--replace", action="store_true", help="move what the data folder and the database hold aside"
        )

    def handle(self, *args: Any, file: Path, replace: bool, **options: Any) -> None:
        try:
            restored = restore(file, self.stderr.write, replace=replace)
        except (OSError, DataError, IntegrityError) as error:
            cause = "The disk is full" if disk.is_full(error) else " ".join(str(error).split())
            raise CommandError(
                f"The restore did not finish. {cause}. Mend that, and run it again."
            ) from error
        self.stdout.write(f"Restored the portal of {restored.header.made} into {settings.DATA_DIR}.")
        if restored.aside:
            self.stdout.write(f"What it replaced is in {restored.aside}. Delete that when you are sure.")
        if restored.header.outside:
            self.stdout.write("The graph was in an outside triple store, and must be restored there.")
        if folders.current_folder():
            self.build_indexes()
        else:
            self.stdout.write("It has no catalogue for the store that TARINASTO_SPARQL_URL now chooses.")

    def build_indexes(self) -> None:
        self.stderr.write("Building the indexes")
        try:
            with using(settings.DATA_DIR):
                if outside := outside_store():
                    outside.ping()
                repair(say_nothing)
        except StoreError as error:
            self.stdout.write(f"The indexes are not built yet, and `serve` will try again: {error}")
