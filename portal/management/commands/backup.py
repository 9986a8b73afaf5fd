"""The `backup` command."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any
from zipfile import ZipFile, is_zipfile

from django.conf import settings
from django.core.management.base import CommandError

from graph.management.base import QuickCommand
from graph.runtime import disk
from graph.snapshots import folders
from portal.backups import create, tables
from portal.backups.archive import HEADER


class Command(QuickCommand):
    """Writes a backup, unless that would overwrite a file that is not one."""

    help = "Write the whole portal to one archive. The portal may be running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="a ZIP file that only you can read")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        file = file.resolve()
        if file.exists() and not _may_be_replaced(file):
            raise CommandError(f"{file} exists and is not a backup, so it is not overwritten.")
        if not (any(map(folders.current_folder, create.snapshot_homes())) or tables.applied()):
            raise CommandError(f"There is no portal in {settings.DATA_DIR}. Is TARINASTO_DATA set?")
        try:
            header = create.write_backup(file)
        except OSError as error:
            cause = "The disk is full" if disk.is_full(error) else error
            raise CommandError(f"No backup was written to {file}. {cause}.") from error
        self.stdout.write(
            f"Wrote {file}: {file.stat().st_size / 1e6:,.1f} MB, with {sum(header.rows.values()):,} rows "
            f"and {header.files:,} files. It holds readers' personal data and the secret key."
        )
        if header.outside:
            self.stdout.write("The graph is NOT in it. Back up the outside triple store with its own tools.")


def _may_be_replaced(file: Path) -> bool:
    if not file.is_file():
        return False
    if not is_zipfile(file):
        return file.stat().st_size == 0
    with ZipFile(file) as zipped:
        return HEADER in zipped.namelist()
