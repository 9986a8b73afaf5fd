"""Brings the works' vectors up to date. It takes no lock that an import or a request needs."""

import time
from collections.abc import Callable
from contextlib import suppress

from graph import catalogue
from graph.catalogue import Catalogue
from graph.errors import Busy, TarinastoError
from graph.runtime.batches import batches
from graph.runtime.datafolder import locked, write_atomically
from graph.snapshots.draft import Say
from search.meaning.encoder import Encoder
from search.meaning.errors import UnusableModel
from search.meaning.model_folder import ModelFolder, configured, require_packages
from search.meaning.preparation import prepare
from search.meaning.status import count_works, is_locked, is_up_to_date, mark_up_to_date
from search.meaning.vector_file import VectorFile, text_digest, work_ids
from search.meaning.work_texts import work_texts

# Vectors are stored after so many works, so a kill loses no more than this.
BATCH_SIZE = 100
PROGRESS_SECONDS = 30


def finish(say: Say) -> None:
    """Encode what is left, if a model has been chosen. One that cannot be used is only reported."""
    if folder := configured():
        try:
            say(f"Works encoded for search by meaning: {encode_in_foreground(folder, say):,}")
        except UnusableModel as error:
            say(f"Search is by words alone. {error}")


def encode_in_foreground(folder: ModelFolder, say: Say) -> int:
    """Encode the works that are new or changed, and return how many. A background process makes way."""
    folder.path.mkdir(parents=True, exist_ok=True)
    with (
        locked(folder.foreground_lock),
        locked(folder.encoding_lock, lambda: say("Waiting for the encoding in the background to make way")),
    ):
        return _encode(folder, say, should_stop=lambda: False)


def encode_in_background(folder: ModelFolder, say: Say) -> int:
    """Do the same if the catalogue has changed, unless or until another process is at it."""
    folder.path.mkdir(parents=True, exist_ok=True)
    if is_up_to_date(folder, catalogue.current()) or is_locked(folder.foreground_lock):
        return 0
    with suppress(Busy), locked(folder.encoding_lock, timeout=0):
        return _encode(folder, say, should_stop=lambda: is_locked(folder.foreground_lock))
    return 0


def _encode(folder: ModelFolder, say: Say, should_stop: Callable[[], bool]) -> int:
    """Encode, and keep the reason for a failure where `doctor` finds it."""
    try:
        encoder = _load_or_prepare(folder, say)
        folder.problem.unlink(missing_ok=True)
        return _encode_works(catalogue.current(), encoder, folder, say, should_stop)
    except (TarinastoError, OSError) as error:
        with suppress(OSError):
            write_atomically(folder.problem, str(error))
        raise


def _load_or_prepare(folder: ModelFolder, say: Say) -> Encoder:
    """Load the model. If it is not in the cache or is damaged there, fetch and prepare it first."""
    require_packages()
    if folder.model.exists():
        with suppress(UnusableModel):
            return Encoder(folder.model)
    say(f"Preparing the model {folder.name}")
    prepare(folder.name, folder.model)
    return Encoder(folder.model)


def _encode_works(
    current: Catalogue, encoder: Encoder, folder: ModelFolder, say: Say, should_stop: Callable[[], bool]
) -> int:
    stored = VectorFile(folder.vectors, encoder.dimensions)
    digests, rows = stored.digests_by_work(), stored.rows_by_digest()
    works: list[str] = []
    count = 0
    next_report = time.monotonic() + PROGRESS_SECONDS
    for batch in batches(work_texts(current), BATCH_SIZE):
        if should_stop():
            return count
        changed = []
        for work, text in batch:
            works.append(work)
            if (digest := text_digest(text)) != digests.get(work):
                # The text is known if the work has only got another ID, or if a change was undone.
                vector = stored.vector(rows[digest]) if digest in rows else encoder.encode_work(text)
                changed.append((work, digest, vector))
        if changed:
            stored.append(changed)
            count += len(changed)
            if time.monotonic() >= next_report:
                say(f"Encoding for search by meaning: {len(works):,} of {count_works(current):,} works")
                next_report = time.monotonic() + PROGRESS_SECONDS
    VectorFile(folder.vectors, encoder.dimensions).compact(work_ids(works))
    mark_up_to_date(folder, current)
    return count
