"""The `reindex` command, which rebuilds the indexes once or keeps them in step with an outside store."""

import logging
import os
import time
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import CommandError
from django.db import Error, connection

from graph import catalogue, cluster, extensions
from graph.errors import Busy, StoreUnavailable, TarinastoError
from graph.management.base import QuickCommand
from graph.runtime.database import migrate
from graph.snapshots import freshness, writer
from graph.stores.outside import OutsideStore, outside_store

logger = logging.getLogger(__name__)

POLL_SECONDS = 0.5
# How long to wait after a failure, or when a writer was in the way.
RETRY_SECONDS = 10
# How often to see whether someone else has changed the outside store.
CHECK_SECONDS = 300


class Command(QuickCommand):
    """Rebuilds the indexes. With `--follow` it is the background process that `serve` starts."""

    help = "Rebuild the search index and all other indexes. A running portal keeps answering meanwhile."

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
            for finish in extensions.after_reindex:
                finish(self.stderr.write)
        elif outside:
            self.follow(outside)
        else:
            raise CommandError("--follow is for an outside store, and TARINASTO_SPARQL_URL is not set.")

    def follow(self, outside: OutsideStore) -> None:
        """Keep the indexes in step with the outside store and other nodes, until the parent process ends."""
        parent = os.getppid()
        next_check = paused_until = 0.0
        last_failure = ""
        while os.getppid() == parent:
            try:
                if time.monotonic() >= paused_until:
                    is_check_due = time.monotonic() >= next_check or bool(last_failure)
                    if is_check_due:
                        outside.ping()
                    if cluster.enabled():
                        writer.follow_other_nodes()
                    if is_check_due:
                        started = time.monotonic()
                        next_check = started + (CHECK_SECONDS if self.check_store(outside) else RETRY_SECONDS)
                    last_failure = ""
            except Exception as error:  # Without this process the node would fall behind for good.
                if str(error) != last_failure:
                    is_bug = not isinstance(error, TarinastoError | Error | OSError)
                    logger.warning("Not indexed, will try again: %s", error, exc_info=is_bug)
                last_failure = str(error) or repr(error)
                connection.close()
                is_down = isinstance(error, StoreUnavailable) and isinstance(error.__cause__, OSError)
                if not (is_down or isinstance(error, Error)):
                    # The store is up but failing, so do not add to its load.
                    paused_until = time.monotonic() + RETRY_SECONDS
            time.sleep(POLL_SECONDS)

    def check_store(self, outside: OutsideStore) -> bool:
        """Rebuild if someone else has changed the store. Return False if a writer was in the way."""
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
