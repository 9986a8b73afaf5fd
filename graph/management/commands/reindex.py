import logging
import os
import time
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from graph import catalogue, publishing, staleness
from graph.database import migrate
from graph.errors import StoreError

logger = logging.getLogger(__name__)

RETRY_SECONDS = 1
CHECK_SECONDS = 300


class Command(BaseCommand):
    help = "Rebuild all that is derived from the catalogue. A running portal keeps answering meanwhile."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--follow",
            action="store_true",
            help="keep running, and rebuild whenever the outside store has grown or shrunk",
        )

    def handle(self, *args: Any, follow: bool, **options: Any) -> None:
        migrate()
        if not follow:
            if settings.SPARQL_URL:
                self.ping()
            publishing.rebuild(self.stderr.write)
            self.stdout.write("The indexes were rebuilt.")
        elif settings.SPARQL_URL:
            self.follow()
        else:
            raise CommandError("--follow is for an outside store, and TARINASTO_SPARQL_URL is not set.")

    def ping(self) -> None:
        """Indexing waits long for each answer, so first see that the store answers at all."""
        catalogue.outside_store(settings.SPARQL_TIMEOUT).ping()

    def follow(self) -> None:
        parent, due, failure = os.getppid(), 0.0, ""
        while os.getppid() == parent:
            if time.monotonic() >= due:
                try:
                    self.ping()
                    if staleness.is_stale() or publishing.outside_size() != catalogue.current().manifest.size:
                        publishing.rebuild()
                    due, failure = time.monotonic() + CHECK_SECONDS, ""
                except StoreError as error:
                    if str(error) != failure:
                        logger.warning("Not indexed, will try again: %s", error)
                    failure = str(error)
                    if not isinstance(error.__cause__, OSError):
                        due = time.monotonic() + 10  # It is up but failing: do not press it.
            time.sleep(RETRY_SECONDS)
