"""`tarinasto dumps` makes the files of the download page."""

from typing import Any

from explore.dumps import downloads
from graph import catalogue
from graph.management.base import QuickCommand
from graph.runtime.database import migrate


class Command(QuickCommand):
    """Makes the current snapshot's dump, unless it exists. The portal also starts this in the background."""

    help = "Make the files of the download page now, so that the first visitor need not wait for them."

    def handle(self, *arguments: Any, **options: Any) -> None:
        migrate()
        self.stdout.write(f"The downloads are in {downloads.make(catalogue.current())}.")
