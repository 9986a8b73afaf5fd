import logging
import os
import time
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError
from django.db import Error, connection

from graph import catalogue, cluster
from graph.errors import Busy, StoreUnavailable, TarinastoError
from graph.management.base import QuickCommand
from graph.runtime.database import migrate
from graph.snapshots import freshness, writer
from graph.stores.outside import OutsideStore, outside_store

logger = logging.getLogger(__name__)

POLL_SECONDS = 0.5
REST_SECONDS = 10
CHECK_SECONDS = 300


class Command(QuickCommand):
    help = "Rebuild all that is derived from the catalogue. A running portal keeps answering meanwhile."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--follow",
            action="store_true",
            help="keep running: follow other nodes, and rebuild when the outside store has grown or shrunk",
        )

    def handle(self, *args: Any, follow: bool, **options: Any) -> None:
        migrate()
        outside = outside_store()
        if not follow:
            if outside:
                outside.ping()  # Indexing waits long for each answer, so first see that there are any.
            writer.rebuild(self.stderr.write, everywhere=True)
            self.stdout.write("The indexes were rebuilt.")
        elif outside:
            self.follow(outside)
        else:
            raise CommandError("--follow is for an outside store, and TARINASTO_SPARQL_URL is not set.")

    def follow(self, outside: OutsideStore) -> None:
        parent, check_due, rest_until, failure = os.getppid(), 0.0, 0.0, ""
        while os.getppid() == parent:
            try:
                if time.monotonic() >= rest_until:
                    if is_due := time.monotonic() >= check_due or bool(failure):
                        outside.ping()
                    if cluster.enabled():
                        writer.follow_other_nodes()
                    if is_due:
                        check_due = time.monotonic() + (
                            CHECK_SECONDS if self.check_store(outside) else REST_SECONDS
                        )
                    failure = ""
            except Exception as error:  # Without this process the node would fall behind for good.
                if str(error) != failure:
                    is_bug = not isinstance(error, TarinastoError | Error | OSError)
                    logger.warning("Not indexed, will try again: %s", error, exc_info=is_bug)
                failure = str(error) or repr(error)
                connection.close()
                is_down = isinstance(error, StoreUnavailable) and isinstance(error.__cause__, OSError)
                if not (is_down or isinstance(error, Error)):
                    rest_until = time.monotonic() + REST_SECONDS  # It is up but failing: do not press it.
            time.sleep(POLL_SECONDS)

    def check_store(self, outside: OutsideStore) -> bool:
        """Rebuild if someone else has changed the store. Returns False if a writer was in the way."""
        if freshness.is_stale():
            writer.rebuild()
        if outside.for_writers().size() != catalogue.current().manifest.size:
            try:
                with writer.drafting(patience=0) as draft:
                    # The difference may have been a writer's, who has published since.
                    if outside.for_writers().size() != draft.manifest.size:
                        writer.publish(draft, rebuild=True)
            except Busy:
                return False
        return True
