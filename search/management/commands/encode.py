"""The `encode` command, which makes the vectors for search by meaning, once or whenever works change."""

import logging
import os
import threading
import time
from argparse import SUPPRESS, ArgumentParser
from typing import Any, NoReturn

from django.core.management.base import CommandError
from django.db import connection

from graph.errors import TarinastoError
from graph.management.base import QuickCommand
from search.meaning import model_folder
from search.meaning.encoding import encode_in_background, encode_in_foreground
from search.meaning.errors import UnusableModel

logger = logging.getLogger("tarinasto.meaning")

POLL_SECONDS = 1.0
# After a failure it waits this long, and twice as long after each further one.
MIN_RETRY_SECONDS = 10.0
MAX_RETRY_SECONDS = 3600.0
# A round reads every work's text, so in a large catalogue a pause lets a librarian's edits gather.
MAX_PAUSE_SECONDS = 120.0


class Command(QuickCommand):
    """Encodes the works. With `--follow` it is the background process that `serve` starts."""

    help = "Encode new and changed works for search by meaning, with the model in TARINASTO_ENCODER."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--follow", action="store_true", help="keep running: follow imports and edits")
        # The process to end with.
        parser.add_argument("--parent", type=int, help=SUPPRESS)

    def handle(self, *args: Any, follow: bool, parent: int | None, **options: Any) -> None:
        folder = model_folder.configured()
        if folder is None:
            raise CommandError("There is no model to encode with. Set TARINASTO_ENCODER.")
        if parent:
            threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
        if follow:
            _follow()
        count = encode_in_foreground(folder, self.stderr.write)
        self.stdout.write(f"Every work has its vector. New or changed: {count:,}.")


def _end_with(parent: int) -> NoReturn:
    """Exit as soon as the parent has, even in the middle of a download. No file is the worse for it."""
    while os.getppid() == parent:
        time.sleep(0.2)
    os._exit(0)


def _follow() -> NoReturn:
    retry_seconds = MIN_RETRY_SECONDS
    while True:
        started = time.monotonic()
        try:
            folder = model_folder.configured()
            assert folder
            if count := encode_in_background(folder, logger.info):
                logger.info("Works encoded for search by meaning: %s", f"{count:,}")
        except Exception as error:  # The hub or the store may come back, and the disk may get room.
            outcome = "Search is by words alone" if isinstance(error, UnusableModel) else "Encoding stopped"
            is_bug = not isinstance(error, TarinastoError | OSError)
            logger.warning("%s. Next try in %d s. %s", outcome, retry_seconds, error, exc_info=is_bug)
            connection.close()
            time.sleep(retry_seconds)
            retry_seconds = min(2 * retry_seconds, MAX_RETRY_SECONDS)
        else:
            retry_seconds = MIN_RETRY_SECONDS
            time.sleep(min(POLL_SECONDS + time.monotonic() - started, MAX_PAUSE_SECONDS))
