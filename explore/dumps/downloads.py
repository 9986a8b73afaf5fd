"""The dumps that the download page offers.

A background process makes them, once for each snapshot and set of closed sources.
"""

import fcntl
import gzip
import json
import shutil
import time
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from django.conf import settings
from pyoxigraph import RdfFormat, parse, serialize

from explore import sources
from explore.dumps.export import Export, atomic_output, write
from graph.catalogue import Catalogue
from graph.rdf.terms import digest
from graph.runtime.datafolder import locked, write_atomically
from graph.runtime.subprocesses import start_command
from graph.vocabulary import PREFIXES

QUADS, TURTLE = "catalogue.nq.gz", "catalogue.ttl.gz"
SYNTAXES = {QUADS: RdfFormat.N_QUADS, TURTLE: RdfFormat.TURTLE}
# A dump is served for this long after it was made, even if the catalogue has changed. Otherwise steady
# editing would outdate each dump before anyone had fetched it.
GRACE_SECONDS = 300
# After a start, no request starts another for this long, so that a failing one is not tried in a loop.
RESTART_SECONDS = 15
# Written last and removed first, so a folder that has it holds a whole dump.
_MANIFEST = "dump.json"


@dataclass(frozen=True)
class Dump:
    """A finished dump: a folder that has the catalogue in each of `SYNTAXES`."""

    folder: Path
    statements: int
    made: datetime

    @property
    def sizes(self) -> dict[str, int]:
        """The size of each file in bytes, by its name."""
        return {name: (self.folder / name).stat().st_size for name in SYNTAXES}


def _dumps_folder() -> Path:
    folder: Path = settings.DATA_DIR / "cache" / "dumps"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def _folder_for(catalogue: Catalogue, left_out: frozenset[str]) -> Path:
    return _dumps_folder() / f"{digest(repr(sorted(left_out)))}-{catalogue.version}"


def current_dump(catalogue: Catalogue) -> Dump | None:
    """Return the dump that may be served now, or None if a new one must be made first."""
    # Every closed name counts, since an earlier snapshot may hold a source that this one lacks.
    wanted = _folder_for(catalogue, sources.closed_names())
    closed_digest = wanted.name.partition("-")[0]
    of_any_snapshot = _dumps_folder().glob(f"{closed_digest}-*/{_MANIFEST}")
    for path in (wanted / _MANIFEST, *of_any_snapshot):
        try:
            manifest = json.loads(path.read_text())
        except FileNotFoundError:
            continue
        if path.parent == wanted or time.time() < manifest["made"] + GRACE_SECONDS:
            return Dump(path.parent, manifest["statements"], datetime.fromtimestamp(manifest["made"], UTC))
    return None


def is_being_made() -> bool:
    """Return whether a process is making a dump, or was started a moment ago."""
    with (_dumps_folder() / "lock").open("a") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
    started = _dumps_folder() / "started"
    return started.exists() and time.time() < started.stat().st_mtime + RESTART_SECONDS


def start_making() -> None:
    """Start the `dumps` command in the background, unless a dump is being made already."""
    with locked(_dumps_folder() / "starting"):
        if is_being_made():
            return
        (_dumps_folder() / "started").touch()
    start_command("dumps", niceness=19)


def make(catalogue: Catalogue) -> Path:
    """Make the snapshot's dump unless it exists, remove all other dumps, and return its folder."""
    with locked(_dumps_folder() / "lock"):
        names = sources.closed_names()
        folder = _folder_for(catalogue, names)
        if not (folder / _MANIFEST).exists():
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            count = write(Export(catalogue, names.intersection(sources.holdings(catalogue))), folder / QUADS)
            # From the first file, so that records are not converted twice.
            with gzip.open(folder / QUADS) as quads, atomic_output(folder / TURTLE) as stream:
                parsed = parse(quads, RdfFormat.N_QUADS, lenient=True)  # type: ignore[arg-type]
                serialize((quad.triple for quad in parsed), stream, RdfFormat.TURTLE, prefixes=PREFIXES)
            write_atomically(folder / _MANIFEST, json.dumps({"statements": count, "made": time.time()}))
        for other in _dumps_folder().iterdir():
            if other.is_dir() and other != folder:
                (other / _MANIFEST).unlink(missing_ok=True)
                shutil.rmtree(other)
        (_dumps_folder() / "started").unlink(missing_ok=True)
    return folder
