import logging
import os
import subprocess
import sys
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.db import connections

from graph import publishing, snapshots
from graph.catalogue import outside_store
from graph.database import migrate
from graph.errors import StoreError
from graph.sparql import query
from ingest.importing import load_demo
from portal import environment
from portal.server import Server, listen

logger = logging.getLogger(__name__)

MOST_WORKERS = 64


class Command(BaseCommand):
    help = "Migrate the database and serve the portal with a production server."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (%(default)s)")
        parser.add_argument("--port", type=int, default=8000, help="the port to listen on (%(default)s)")
        workers = min(max(os.cpu_count() or 1, 2), 8)
        parser.add_argument("--workers", type=int, default=workers, help="how many processes (%(default)s)")
        parser.add_argument("--no-demo", action="store_true", help="leave an empty catalogue empty")

    def handle(self, *args: Any, host: str, port: int, workers: int, no_demo: bool, **options: Any) -> None:
        if not 1 <= workers <= MOST_WORKERS:
            raise CommandError(f"--workers must be between 1 and {MOST_WORKERS}.")
        host = host.strip("[]")
        with listen(host, port) as reserved:
            port = reserved.getsockname()[1]
        migrate()
        if settings.SPARQL_URL:
            self.prepare_outside_store()
        elif snapshots.current_folder() is None and not no_demo:
            self.stdout.write("There is no catalogue yet, so the demo is loaded: a model-written sample.")
            load_demo()
        elif publishing.is_stale():
            publishing.rebuild(self.stdout.write)
        connections.close_all()  # Workers are forked, and must not share a connection.

        name = f"[{host}]" if ":" in host else host
        if host not in ("0.0.0.0", "::"):
            settings.ALLOWED_HOSTS.append(name)
        elif not environment.text("TARINASTO_ALLOWED_HOSTS"):
            settings.ALLOWED_HOSTS.append("*")
            self.stdout.write("Answering to any host name. Set TARINASTO_ALLOWED_HOSTS on a public server.")

        def announce() -> None:
            self.stdout.write(f"Tarinasto is at http://{name}:{port}/ with its data in {settings.DATA_DIR}")
            self.stdout.flush()

        Server(f"{name}:{port}", workers, announce).run()

    def prepare_outside_store(self) -> None:
        try:
            list(outside_store(settings.SPARQL_TIMEOUT).select(query("graph/ping")))
            if publishing.is_stale():
                publishing.rebuild(self.stdout.write)
        except StoreError as error:
            logger.warning("Pages answer 503 until the triple store does: %s", error)
        # The follower ends by itself when this process does.
        command = [sys.executable, "-P", "-c", "from portal.cli import main; main()", "reindex", "--follow"]
        subprocess.Popen(
            command, cwd=settings.DATA_DIR, env=os.environ | {"TARINASTO_DATA": str(settings.DATA_DIR)}
        )
