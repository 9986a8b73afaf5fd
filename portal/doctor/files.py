"""Checks of the data folder and the catalogue in it."""

import fcntl
import os
import re
import tempfile
from pathlib import Path

from django.conf import settings

from graph import catalogue
from graph import vocabulary as v
from graph.access.loader import Aliases, TripleLoader
from graph.catalogue import Manifest
from graph.errors import Damaged
from graph.kinds import Kind
from graph.runtime import disk
from graph.runtime.datafolder import FORMAT_VERSION, KEY, RESTORING
from graph.snapshots import checksums, folders, freshness
from graph.stores.outside import outside_store
from ingest.record_store.database import CONVERSIONS
from ingest.repair import lacks_conversions
from portal.doctor.findings import Finding, fault, note, ok

# An import writes a new store and new indexes beside the old, and stages its input as text.
IMPORT_FACTOR = 3
MIN_FREE_BYTES = 50_000_000
# The names that imports and uploads give to the files in the media folder.
OWN_PICTURE = re.compile(r"(upload-)?[0-9a-f]{32}(\.\w+)?")


def data_folder() -> Finding:
    """Check that no restore is unfinished, that the files are writable, and that the key is private."""
    data: Path = settings.DATA_DIR
    if (data / RESTORING).exists():
        return fault("A restore is running, or did not finish. If the latter, run it again.")
    for path in (data, *data.iterdir(), *folders.home().glob("*")):
        if not os.access(path, os.R_OK | os.W_OK):
            return fault(f"This user cannot write to {path}. Run as its owner, or mend that with chown.")
    if (data / KEY).stat().st_mode & 0o077:
        return fault(f"Others can read the secret key. Run: chmod 600 {data / KEY}")
    return ok(f"{data}, format {FORMAT_VERSION}")


def file_system() -> Finding:
    """Check that hard links and locks work, as they may not on a network disk."""
    advice = "Move the data folder to a local disk."
    with tempfile.TemporaryDirectory(prefix="doctor-", dir=settings.DATA_DIR) as folder:
        one = Path(folder, "one")
        with one.open("a") as first, one.open("a") as second:
            try:
                os.link(one, Path(folder, "other"))
                fcntl.flock(first, fcntl.LOCK_EX | fcntl.LOCK_NB)
                fcntl.flock(second, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                return ok("hard links and locks work")
            except OSError as error:
                return fault(f"Hard links or locks do not work: {error.strerror}. {advice}")
    return fault(f"Two can hold one lock. {advice}")


def free_space() -> Finding:
    """Check that there is room to import the whole catalogue again."""
    size = 0
    if lease := folders.lease_current():
        size = sum((lease.folder / name).stat().st_size for name in checksums.contents(lease.folder))
    free = disk.free_bytes()
    needed = max(IMPORT_FACTOR * size, MIN_FREE_BYTES)
    text = f"{free / 1e6:,.0f} MB free, and importing the whole catalogue needs about {needed / 1e6:,.0f} MB"
    if free >= needed:
        return ok(text)
    text += ". Make room: cache/ and thumbnails/ can be deleted."
    return fault(text) if free < max(size / 2, disk.RESERVE_BYTES) else note(text)


def kept_files() -> Finding | None:
    """Verify the checksums of the snapshot's files that cannot be rebuilt."""
    if not (lease := folders.lease_current()):
        return None
    checksums.require_intact(lease.folder, thorough=True)
    return ok("the store, the records and the edits are whole")


def derived_files() -> Finding | None:
    """Check that the indexes are intact and up to date."""
    if not (lease := folders.lease_current()):
        return None
    names = checksums.damaged(lease.folder, thorough=True)
    if CONVERSIONS.name in names or lacks_conversions(lease.folder):
        return fault(f"{checksums.describe(lease.folder, [CONVERSIONS.name])} Run: tarinasto reconvert")
    if names:
        return fault(f"{checksums.describe(lease.folder, names)} Run: tarinasto reindex")
    if not folders.pointed_at(folders.home()):
        return fault(f"{checksums.describe(folders.home(), [folders.POINTER])} Run: tarinasto reindex")
    if freshness.is_stale():
        return fault("They are behind the store, or from other code or settings. Run: tarinasto reindex")
    return ok("whole and current")


def contents() -> Finding:
    """Check that the catalogue opens, and has works of the library's own."""
    if not (folder := folders.current_folder()):
        return fault("There is none. Run: tarinasto ingest FILE, or for the demo: tarinasto serve")
    opened = catalogue.current()
    if not outside_store():
        opened.ping()
    works = len(opened.directory.all(Kind.WORK))
    if Manifest.read(folder).demo:
        return note("There is only the demo. Replace it with: tarinasto ingest FILE")
    return ok(f"{works:,} works") if works else note("It has no works. Run: tarinasto ingest FILE")


def writer() -> Finding:
    """Report whether an import or a rebuild holds the write lock."""
    path = folders.home() / "write.lock"
    if path.exists():
        with path.open() as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
            except BlockingIOError:
                return note(
                    f"An import or a rebuild is running, and saves must wait. See who: fuser -v {path}"
                )
    return ok("none is running")


def pictures() -> Finding | None:
    """Check that every local picture that the catalogue names is in the media folder."""
    if not folders.current_folder():
        return None
    try:
        opened = catalogue.current()
    except Damaged:
        return note("Not checked, since the catalogue does not open.")
    loader = TripleLoader(opened.store, Aliases({}))
    terms = (v.FILE_URL, v.COVER, v.PICTURE)
    loader.load_columns(terms)
    addresses = {str(each) for term in terms for values in loader.column(term).values() for each in values}
    local = {name for name in addresses if OWN_PICTURE.fullmatch(name)}
    if missing := sorted(name for name in local if not (settings.MEDIA_ROOT / name).is_file()):
        return fault(
            f"{len(missing):,} of {len(local):,} are missing, such as {settings.MEDIA_ROOT / missing[0]}. "
            "Copy them from files/media/ in a backup, or import or upload them again."
        )
    return ok(f"all {len(local):,} local ones are there") if local else None
