"""Save skipped records in the data folder, so that they can be corrected and imported again."""

import hashlib
import re
from pathlib import Path

from django.conf import settings

from graph.runtime.datafolder import write_atomically
from ingest.readers import Skipped

# The most records that one import saves.
MAX_SAVED = 10_000


def folder() -> Path:
    """Return the folder of skipped records, which has a subfolder for each source."""
    return Path(settings.DATA_DIR) / "skipped"


def save(skipped: Skipped, source: str) -> Path:
    """Save a skipped record as a file of its own, and return the path.

    The file is named by its content, so that a record that fails every night is saved once.
    """
    name = hashlib.sha256(skipped.raw).hexdigest()[:16] + skipped.suffix
    path = folder() / (re.sub(r"[^\w-]", "_", source)[:60] or "_") / name
    if not path.exists():
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, skipped.raw)
    return path
