"""The folder in the data folder's cache that holds one model, and the vectors that were made with it.

It is outside the snapshots, so it outlives them and `reindex`, and backups leave it out.
"""

import hashlib
import os
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from django.conf import settings

from search.meaning import model_files
from search.meaning.errors import UnusableModel

# Raise this when a model would give the same text another vector, or when the files' layout changes.
VERSION = 1
# The packages of the `meaning` extra.
PACKAGES = ("onnxruntime", "tokenizers", "huggingface_hub", "safetensors", "onnx")
# So much of each end of a file tells two models apart.
_SAMPLE_BYTES = 2**20


@dataclass(frozen=True)
class ModelFolder:
    """The paths of one model's files."""

    # As TARINASTO_ENCODER gives it.
    name: str
    path: Path

    @property
    def model(self) -> Path:
        """The folder of the prepared model. It exists only when the model is whole."""
        return self.path / "model"

    @property
    def vectors(self) -> Path:
        """The file of vectors. It is inside the model's folder, so it is never used with other weights."""
        return self.model / "vectors"

    @property
    def encoded_snapshot(self) -> Path:
        """The file that names the last snapshot whose works were all encoded."""
        return self.model / "encoded-snapshot"

    @property
    def problem(self) -> Path:
        """The file that says why the last attempt to encode failed."""
        return self.path / "problem"

    @property
    def encoding_lock(self) -> Path:
        """The lock of the one process that is encoding."""
        return self.path / "encoding.lock"

    @property
    def foreground_lock(self) -> Path:
        """The lock by which a command tells the background process to make way."""
        return self.path / "foreground.lock"


def configured() -> ModelFolder | None:
    """Return the folder of the model that TARINASTO_ENCODER names, or None if it names none."""
    name: str = settings.ENCODER
    if not name:
        return None
    source = model_files.local_folder(name)
    identity = _fingerprint(source) if source else name
    key = hashlib.sha256(f"{VERSION} {identity}".encode(errors="replace")).hexdigest()[:12]
    return ModelFolder(name, settings.DATA_DIR / "cache" / "meaning" / key)


def require_packages() -> None:
    """Raise UnusableModel if the `meaning` extra is not installed."""
    for package in PACKAGES:
        if not find_spec(package):
            raise UnusableModel(
                f"TARINASTO_ENCODER needs the {package} package: install Tarinasto's 'meaning' extra."
            )


def _fingerprint(source: Path) -> str:
    """Return what tells a folder's model from others. It stays the same when the folder is moved."""
    parts = [source.name]
    for name in (*model_files.SETTINGS, *model_files.WEIGHTS):
        try:
            stat = (source / name).stat()
            parts.append(_sample_digest(source / name, stat.st_size, stat.st_mtime_ns))
        except OSError:
            continue
    return " ".join(parts)


@cache
def _sample_digest(path: Path, size: int, modified: int) -> str:
    with path.open("rb") as stream:
        start = stream.read(_SAMPLE_BYTES)
        stream.seek(-min(size, _SAMPLE_BYTES), os.SEEK_END)
        return f"{size} {hashlib.sha256(start + stream.read()).hexdigest()}"
