"""The dumps that the portal hands out. Another process makes them, once for each snapshot and setting."""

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
from explore.dumps.export import Export, replacing, write
from graph.catalogue import Catalogue
from graph.rdf.terms import digest
from graph.runtime.datafolder import locked, write_atomically
from graph.runtime.subprocesses import start_command
from graph.vocabulary import PREFIXES

QUADS, TURTLE = "catalogue.nq.gz", "catalogue.ttl.gz"
SYNTAXES = {QUADS: RdfFormat.N_QUADS, TURTLE: RdfFormat.TURTLE}
# A dump outlasts its snapshot by this long. Else steady editing would outdate each before it is fetched.
GRACE_SECONDS = 300
# After a start, no request starts another for this long, so that a failing one is not tried in a loop.
REST_SECONDS = 15


@dataclass(frozen=True)
class Dump:
    folder: Path
    statements: int
    made: datetime

    @property
    def sizes(self) -> dict[str, int]:
        return {name: (self.folder / name).stat().st_size for name in SYNTAXES}


def _home() -> Path:
    folder: Path = settings.DATA_DIR / "cache" / "dumps"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def _folder(catalogue: Catalogue, left_out: frozenset[str]) -> Path:
    return _home() / f"{digest(repr(sorted(left_out)))}-{catalogue.version}"


def ready(catalogue: Catalogue) -> Dump | None:
    # Every closed name counts, since an earlier snapshot may hold a source that this one lacks.
    wanted = _folder(catalogue, sources.closed_names())
    for mark in (wanted / "dump.json", *_home().glob(f"{wanted.name.partition('-')[0]}-*/dump.json")):
        try:
            told = json.loads(mark.read_text())
        except FileNotFoundError:
            continue
        if mark.parent == wanted or time.time() < told["made"] + GRACE_SECONDS:
            return Dump(mark.parent, told["statements"], datetime.fromtimestamp(told["made"], UTC))
    return None


def is_being_made() -> bool:
    with (_home() / "lock").open("a") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
    started = _home() / "started"
    return started.exists() and time.time() < started.stat().st_mtime + REST_SECONDS


def start_making() -> None:
    with locked(_home() / "starting"):
        if is_being_made():
            return
        (_home() / "started").touch()
    start_command("dumps", niceness=19)


def make(catalogue: Catalogue) -> Path:
    with locked(_home() / "lock"):
        names = sources.closed_names()
        folder = _folder(catalogue, names)
        if not (folder / "dump.json").exists():
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            count = write(Export(catalogue, names.intersection(sources.holdings(catalogue))), folder / QUADS)
            # From the first file, so that records are not converted twice.
            with gzip.open(folder / QUADS) as quads, replacing(folder / TURTLE) as stream:
                found = parse(quads, RdfFormat.N_QUADS, lenient=True)  # type: ignore[arg-type]
                serialize((quad.triple for quad in found), stream, RdfFormat.TURTLE, prefixes=PREFIXES)
            write_atomically(folder / "dump.json", json.dumps({"statements": count, "made": time.time()}))
        for other in _home().iterdir():
            if other.is_dir() and other != folder:
                (other / "dump.json").unlink(missing_ok=True)
                shutil.rmtree(other)
        (_home() / "started").unlink(missing_ok=True)
    return folder
