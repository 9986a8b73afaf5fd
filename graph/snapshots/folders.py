"""Immutable snapshots of the catalogue, and the pointer to the current one.

A snapshot is a folder with the embedded store and all that is derived from it, so one swap of the
pointer publishes them together. A reader holds a shared lock on the snapshot's lease file.
"""

import fcntl
import os
import re
import secrets
import shutil
import sys
import weakref
from pathlib import Path

from django.conf import settings

from graph.errors import Lost
from graph.rdf.terms import digest
from graph.runtime import disk
from graph.runtime.datafolder import sync, write_atomically
from graph.snapshots import checksums, redirects
from graph.stores.outside import outside_store
from graph.stores.protocol import without_password

POINTER = "CURRENT"
LEASE = "lease"
STORE = checksums.STORE
# Marks a draft, so that it is never taken for a published snapshot when the pointer is lost.
UNFINISHED = "unfinished"
NAME = re.compile(r"snapshot-[0-9a-f]{12}")


def home() -> Path:
    """Return the folder that holds the snapshots of the store in use.

    Each outside endpoint has a folder of its own, so trying one leaves the embedded data alone.
    """
    data: Path = settings.DATA_DIR
    if outside := outside_store():
        return data / "endpoints" / digest(without_password(outside.query_url))
    return data / "catalogue"


def pointed_at(home_folder: Path) -> Path | None:
    """Return the snapshot that the pointer file names, or None if that file is missing or damaged."""
    try:
        name = (home_folder / POINTER).read_text(errors="replace").strip()
    except FileNotFoundError:
        return None
    return home_folder / name if NAME.fullmatch(name) else None


def current_folder(home_folder: Path | None = None) -> Path | None:
    """Return the current snapshot's folder, or None if nothing has been published.

    If the pointer is lost, this is the snapshot that was published last. `home_folder` defaults to `home()`.
    """
    home_folder = home_folder or home()
    if folder := pointed_at(home_folder):
        return folder
    if published := list(filter(_is_published, home_folder.glob("snapshot-*"))):
        return max(published, key=checksums.sealed_at)
    if (home_folder / POINTER).exists() and not pointed_at(home_folder):
        raise Lost(f"{home_folder / POINTER} is damaged, and there is no snapshot beside it.")
    return pointed_at(home_folder)  # A writer may have published the first snapshot meanwhile.


def _is_published(folder: Path) -> bool:
    # In this order, since a draft is marked before it gets a store.
    return (folder / STORE).exists() and not (folder / UNFINISHED).exists()


class Lease:
    """A shared lock that keeps a snapshot on disk for as long as this object lives."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        descriptor = os.open(folder / LEASE, os.O_RDONLY)
        weakref.finalize(self, os.close, descriptor)
        fcntl.flock(descriptor, fcntl.LOCK_SH)
        (folder / LEASE).stat()  # It may have been swept while we waited for the lock.


def lease_current(home_folder: Path | None = None) -> Lease | None:
    """Take a lease on the current snapshot, or return None if nothing has been published."""
    while folder := current_folder(home_folder):
        try:
            return Lease(folder)
        except FileNotFoundError:
            # Either a newer snapshot has replaced it, or its lease file is gone. Then try again.
            if folder == current_folder(home_folder):
                if not folder.is_dir():
                    raise Lost(f"The current snapshot {folder} is missing.") from None
                (folder / LEASE).touch()
    return None


def new_folder(previous: Path | None) -> Path:
    """Create a draft's folder, with hard links to the previous snapshot's files.

    The store and any damaged derived files are left out.
    """
    sweep()  # A killed writer's draft may hold the room that this one needs.
    folder = home() / f"snapshot-{secrets.token_hex(6)}"
    if previous:
        checksums.require_intact(previous)
        redirects.apply(previous)
        left_out = {STORE, LEASE, checksums.FILE, redirects.FILE}
        left_out |= {Path(name).parts[0] for name in checksums.damaged(previous)}
        shutil.copytree(
            previous,
            folder,
            copy_function=os.link,
            ignore=lambda parent, _names: left_out if Path(parent) == previous else (),
        )
    else:
        folder.mkdir()
    (folder / UNFINISHED).touch()
    (folder / LEASE).touch()
    return folder


def make_current(folder: Path) -> None:
    """Write a finished draft through to the disk, and point readers at it."""
    checksums.write(folder, current_folder(), without={LEASE, UNFINISHED, redirects.FILE})
    for path in (*folder.rglob("*"), folder):
        sync(path)
    write_atomically(folder.parent / POINTER, folder.name + "\n")
    _mark_finished(folder)
    redirects.try_to_apply(folder)


def _mark_finished(folder: Path) -> None:
    (folder / UNFINISHED).unlink(missing_ok=True)


def sweep() -> None:
    """Remove the snapshots that nobody reads, and what crashed writers left.

    The caller must hold the write lock.
    """
    disk.note_if_full(sys.exception())
    home_folder = home()
    current = current_folder()
    for part in home_folder.glob(f".{POINTER}.*"):
        part.unlink()
    others = set(home_folder.glob("snapshot-*")) - {current}
    if current and current.is_dir():
        _mark_finished(current)
        if not pointed_at(home_folder):
            write_atomically(home_folder / POINTER, current.name + "\n")
    if current and others and checksums.lost(current):
        # An older snapshot may have the only whole copy.
        others = {folder for folder in others if not _is_published(folder)}
    for folder in others:
        with (folder / LEASE).open("a") as lease:
            try:
                fcntl.flock(lease, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                continue
            # The store first, so that what a crash leaves of a draft does not look published.
            shutil.rmtree(folder / STORE, ignore_errors=True)
            shutil.rmtree(folder)
