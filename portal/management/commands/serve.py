"""The `serve` command."""

import os
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError

from portal import environment
from portal.server import Server, listen
from portal.startup import prepare

MAX_WORKERS = 64


class Command(BaseCommand):
    """Prepares the database and the catalogue, and then runs Gunicorn until it is stopped."""

    help = "Migrate the database and serve the portal with a production server."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (%(default)s)")
        parser.add_argument("--port", type=int, default=8000, help="the port to listen on (%(default)s)")
        workers = min(max(os.cpu_count() or 1, 2), 8)
        parser.add_argument("--workers", type=int, default=workers, help="how many processes (%(default)s)")
        parser.add_argument("--no-demo", action="store_true", help="leave an empty catalogue empty")

    def handle(self, *args: Any, host: str, port: int, workers: int, no_demo: bool, **options: Any) -> None:
        if not 1 <= workers <= MAX_WORKERS:
            raise CommandError(f"--workers must be between 1 and {MAX_WORKERS}.")
        host = host.strip("[]")
        with listen(host, port) as reserved:
            port = reserved.getsockname()[1]
        prepare(demo=not no_demo)

        url_host = f"[{host}]" if ":" in host else host
        if host not in ("0.0.0.0", "::"):
            settings.ALLOWED_HOSTS.append(url_host)
        elif not environment.text("TARINASTO_ALLOWED_HOSTS"):
            settings.ALLOWED_HOSTS.append("*")
            self.stdout.write("Answering to any host name. Set TARINASTO_ALLOWED_HOSTS on a public server.")

        def announce() -> None:
            self.stdout.write(
                f"Tarinasto is at http://{url_host}:{port}/ with its data in {settings.DATA_DIR}"
            )
            self.stdout.flush()

        Server(f"{url_host}:{port}", workers, announce).run()
