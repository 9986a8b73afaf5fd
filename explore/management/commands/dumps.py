from typing import Any

from explore.dumps import downloads
from graph import catalogue
from graph.management.base import QuickCommand
from graph.runtime.database import migrate


class Command(QuickCommand):
    help = "Make the files of the download page now, so that the first visitor need not wait for them."

    def handle(self, *arguments: Any, **options: Any) -> None:
        migrate()
        self.stdout.write(f"The downloads are in {downloads.make(catalogue.current())}.")
