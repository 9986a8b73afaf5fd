"""Says how far the encoding has come, or why search is by words alone."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from graph.catalogue import Catalogue
from graph.errors import Busy
from graph.kinds import Kind
from graph.runtime.datafolder import locked, write_atomically
from search.meaning import model_files, model_folder
from search.meaning.comparison import work_vectors
from search.meaning.encoder import Encoder
from search.meaning.errors import UnusableModel
from search.meaning.model_folder import ModelFolder


@dataclass(frozen=True)
class Progress:
    """The state of search by meaning on this node."""

    # As TARINASTO_ENCODER gives it.
    model: str
    works: int
    # How many of the works have a vector. A changed work keeps its old one until it gets a new one.
    encoded: int
    # Whether every work's vector is that of its present text.
    is_finished: bool
    is_running: bool
    # Why the model cannot be used, or why the encoding stopped. It is empty if nothing is wrong.
    problem: str


def progress(catalogue: Catalogue) -> Progress | None:
    """Return the state of search by meaning, or None if no model has been chosen. It downloads nothing."""
    folder = model_folder.configured()
    if folder is None:
        return None
    vectors = work_vectors(catalogue)
    works, encoded = count_works(catalogue), len(vectors.numbers) if vectors else 0
    is_finished = encoded == works and is_up_to_date(folder, catalogue)
    problem = "" if is_finished else _read(folder.problem)
    return Progress(
        model=folder.name,
        works=works,
        encoded=encoded,
        is_finished=is_finished,
        is_running=is_locked(folder.encoding_lock),
        problem=problem if vectors else _why_unusable(folder),
    )


def mark_up_to_date(folder: ModelFolder, catalogue: Catalogue) -> None:
    """Record that all the works of a snapshot have been encoded."""
    write_atomically(folder.encoded_snapshot, _stamp(folder, catalogue))


def is_up_to_date(folder: ModelFolder, catalogue: Catalogue) -> bool:
    """Return whether the snapshot was the last to be encoded in full. It does not load the model."""
    return _read(folder.encoded_snapshot) == _stamp(folder, catalogue)


def _stamp(folder: ModelFolder, catalogue: Catalogue) -> str:
    return f"{catalogue.version} {folder.vectors.stat().st_size if folder.vectors.exists() else 0}"


def count_works(catalogue: Catalogue) -> int:
    """Return how many works there are to encode."""
    return len(catalogue.directory.all(Kind.WORK))


def is_locked(path: Path) -> bool:
    """Return whether a process holds a lock file."""
    if not path.exists():
        return False
    with suppress(Busy), locked(path, timeout=0):
        return False
    return True


def _why_unusable(folder: ModelFolder) -> str:
    """Return why no model runs, or nothing if it only has not been prepared yet."""
    try:
        model_folder.require_packages()
        if folder.model.exists():
            Encoder(folder.model)
        elif model_files.local_folder(folder.name):
            model_files.read_recipe(folder.name, model_files.fetch(folder.name)[0])
    except UnusableModel as error:
        return str(error)
    return _read(folder.problem)


def _read(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except FileNotFoundError:
        return ""
