"""Compares a text with the works. It uses only what is on disk already, and never waits for the encoding."""

import logging
import threading
from functools import lru_cache
from pathlib import Path

import numpy as np

from graph.catalogue import Catalogue
from graph.directory.layout import Numbers
from graph.kinds import Kind
from graph.runtime.batches import batches
from search.meaning import model_folder
from search.meaning.encoder import RECIPE, Encoder, Vector
from search.meaning.errors import UnusableModel
from search.meaning.query_vectors import directions_of_asking, query_vector
from search.meaning.vector_file import VectorFile, WorkIds, work_ids

logger = logging.getLogger(__name__)

_loading_lock = threading.Lock()


class WorkVectors:
    """The vectors that a snapshot's works have so far, and the model that made them."""

    def __init__(self, catalogue: Catalogue, encoder: Encoder, path: Path) -> None:
        self.encoder = encoder
        self._size = len(catalogue.directory.kinds)
        self._file = VectorFile(path, encoder.dimensions)
        numbers, ids = catalogue.cached(_works)
        rows = self._file.rows(ids)
        # The works that have a vector, and their rows in the file.
        self.numbers, self._rows = numbers[rows >= 0], rows[rows >= 0]

    def similarities(self, vector: Vector) -> Vector:
        """Return how near each thing is to a vector, by its number. A thing with no vector gets NaN."""
        found = np.full(self._size, np.nan, np.float32)
        found[self.numbers] = self._file.products(vector)[self._rows]
        return found


def similarities(catalogue: Catalogue, text: str) -> Vector | None:
    """Return how near each work's meaning is to the text's, from -1 to 1, by the work's number.

    A work that has not been encoded yet gets NaN, as does a thing that is no work. Return None if there is
    no model, if it does not load, or if no work has been encoded.
    """
    vectors = work_vectors(catalogue) if text.strip() else None
    if vectors is None or not len(vectors.numbers):
        return None
    try:
        return vectors.similarities(query_vector(vectors.encoder, text))
    except UnusableModel as error:
        logger.warning("A search was by words alone. %s", error)
        return None


def work_vectors(catalogue: Catalogue) -> WorkVectors | None:
    """Return the snapshot's vectors as they are now, or None if there is no model that runs."""
    folder = model_folder.configured()
    if folder is None:
        return None
    with _loading_lock:
        encoder = _encoder(folder.model, _file_state(folder.model / RECIPE))
        if encoder is None:
            return None
        latest = catalogue.cached(_latest_vectors)
        key = encoder, _file_state(folder.vectors)
        if key not in latest:
            latest.clear()
            latest[key] = WorkVectors(catalogue, encoder, folder.vectors)
        return latest[key]


def warm_up() -> None:
    """Load the model if it has been prepared. Workers that are forked afterwards share its memory."""
    if folder := model_folder.configured():
        _encoder(folder.model, _file_state(folder.model / RECIPE))


@lru_cache(maxsize=1)
def _encoder(model: Path, state: tuple[int, ...] | None) -> Encoder | None:
    """Load the model once for each time that it has been prepared."""
    if state is None:
        return None
    try:
        model_folder.require_packages()
        encoder = Encoder(model)
        directions_of_asking(encoder)
        return encoder
    except UnusableModel as error:
        logger.warning("Search is by words alone. %s", error)
        return None


def _file_state(path: Path) -> tuple[int, ...] | None:
    """Return what changes when a file is replaced or grows, or None if there is no such file."""
    try:
        stat = path.stat()
    except OSError:
        return None
    return stat.st_ino, stat.st_size, stat.st_mtime_ns


def _latest_vectors(catalogue: Catalogue) -> dict[object, WorkVectors]:
    return {}


def _works(catalogue: Catalogue) -> tuple[Numbers, WorkIds]:
    """Return the numbers of a snapshot's works, and their IDs."""
    directory = catalogue.directory
    numbers = directory.all(Kind.WORK)
    ids = [entry.id for batch in batches(numbers.tolist(), 5000) for entry in directory.entries(batch)]
    return numbers, work_ids(ids)
