"""Immutable snapshots of the catalogue, and the pointer to the current one.

A snapshot is a folder with the embedded store and all that is derived from it, so one swap of the
pointer publishes them together. A reader holds a shared lock on the snapshot's lease file.
"""

import fcntl
import os
import secrets
import shutil
import weakref
from pathlib import Path

from django.conf import settings

from graph.datafolder import sync, write_atomically
from graph.errors import DataFolderError
from graph.stores.remote import without_password
from graph.terms import digest

POINTER = "CURRENT"
LEASE = "lease"
STORE = "store"


def home() -> Path:
    """Each outside endpoint has a folder of its own, so trying one leaves the embedded data alone."""
    data: Path = settings.DATA_DIR
    if settings.SPARQL_URL:
        return data / "endpoints" / digest(without_password(settings.SPARQL_URL))
    return data / "catalogue"


def current_folder() -> Path | None:
    folder = home()
    try:
        return folder / (folder / POINTER).read_text().strip()
    except FileNotFoundError:
        return None


class Lease:
    """Keeps a snapshot on disk for as long as this object lives."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        descriptor = os.open(folder / LEASE, os.O_RDONLY)
        weakref.finalize(self, os.close, descriptor)
        fcntl.flock(descriptor, fcntl.LOCK_SH)
        (folder / LEASE).stat()  # It may have been swept while we waited for the lock.


def lease_current() -> Lease | None:
    while folder := current_folder():
        try:
            return Lease(folder)
        except FileNotFoundError:
            if folder == current_folder():
                raise DataFolderError(f"The current snapshot {folder} is missing.") from None
    return None


def new_folder(previous: Path | None) -> Path:
    """A folder with hard links to the previous snapshot's files, except for the store's."""
    folder = home() / f"snapshot-{secrets.token_hex(6)}"
    if previous:
        shutil.copytree(previous, folder, copy_function=os.link, ignore=shutil.ignore_patterns(STORE, LEASE))
    else:
        folder.mkdir()
    (folder / LEASE).touch()
    return folder


def unshare(path: Path) -> Path:
    """Turn a hard link into a copy, which can be changed without touching older snapshots."""
    if path.exists() and path.stat().st_nlink > 1:
        Path(shutil.copyfile(path, path.with_suffix(".copy"))).replace(path)
    return path


def publish(folder: Path) -> None:
    for path in (*folder.rglob("*"), folder):
        sync(path)
    write_atomically(folder.parent / POINTER, folder.name + "\n")


def sweep() -> None:
    """Remove the snapshots that nobody reads, and what crashed writers left. Needs the write lock."""
    current = current_folder()
    for folder in home().glob("snapshot-*"):
        if folder == current:
            continue
        with (folder / LEASE).open("a") as lease:
            try:
                fcntl.flock(lease, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                continue
            shutil.rmtree(folder)
