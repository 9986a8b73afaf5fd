"""Getting the catalogue ready before the server starts."""

import logging
import os
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

from django.conf import settings
from django.db import connections

from community.accounts.roles import has_librarian
from graph.errors import StoreError, TarinastoError
from graph.runtime import disk
from graph.runtime.database import migrate
from graph.runtime.subprocesses import start_command
from graph.snapshots import folders, freshness, writer
from graph.stores.outside import outside_store
from ingest.importer import load_demo
from ingest.repair import repair
from search import meaning

# Encoding gives way to requests and imports, but a busy machine does not starve it.
ENCODING_NICENESS = 10

logger = logging.getLogger(__name__)
say = partial(print, flush=True)


def prepare(*, demo: bool) -> None:
    """Migrate the database and bring the indexes up to date. With `demo`, an empty portal gets the demo."""
    disk.update_reserve()
    migrate()
    if not has_librarian():
        say("There is no librarian yet. Make one with: tarinasto librarian NAME --email ADDRESS")
    connections.close_all()  # What is forked must not share a connection.
    # In a child, since workers would inherit the memory that indexing takes, and the store's threads
    # do not survive a fork.
    with ProcessPoolExecutor(1, get_context("fork")) as child:
        child.submit(_bring_up_to_date, demo).result()
    if outside_store():
        # The follower ends by itself when this process does.
        start_command("reindex", "--follow")
    if settings.ENCODER:
        meaning.warm_up()
        start_command("encode", "--follow", "--parent", str(os.getpid()), niceness=ENCODING_NICENESS)


def _bring_up_to_date(demo: bool) -> None:
    """Index the catalogue. A full disk stops the start only if there is no snapshot to serve."""
    try:
        _index(demo)
    except Exception as error:
        if not disk.is_full(error):
            raise
        if folders.current_folder() is None:
            raise TarinastoError(disk.explanation(error)) from None
        logger.error("The indexes could not be rebuilt. %s", disk.explanation(error))


def _index(demo: bool) -> None:
    if outside := outside_store():
        try:
            outside.ping()
            repair(say)
            if freshness.is_stale():
                writer.rebuild(say)
        except StoreError as error:
            logger.warning("Pages answer 503 until the triple store does: %s", error)
    elif folders.current_folder() is None and demo:
        say("There is no catalogue yet, so the demo is loaded: a model-written sample.")
        load_demo()
    else:
        repair(say)
        if freshness.is_stale():
            writer.rebuild(say)
