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
    """Each outside endpoint has a folder of its own, so trying one leaves the embedded data alone."""
    data: Path = settings.DATA_DIR
    if outside := outside_store():
        return data / "endpoints" / digest(without_password(outside.query_url))
    return data / "catalogue"


def pointed_at(place: Path) -> Path | None:
    try:
        name = (place / POINTER).read_text(errors="replace").strip()
    except FileNotFoundError:
        return None
    return place / name if NAME.fullmatch(name) else None


def current_folder(place: Path | None = None) -> Path | None:
    """What the pointer names or, if that is lost, the snapshot that was published last."""
    place = place or home()
    if folder := pointed_at(place):
        return folder
    if published := list(filter(_is_published, place.glob("snapshot-*"))):
        return max(published, key=checksums.sealed_at)
    if (place / POINTER).exists() and not pointed_at(place):
        raise Lost(f"{place / POINTER} is damaged, and there is no snapshot beside it.")
    return pointed_at(place)


def _is_published(folder: Path) -> bool:
    # In this order, since a draft is marked before it gets a store.
    return (folder / STORE).exists() and not (folder / UNFINISHED).exists()


class Lease:
    """Keeps a snapshot on disk for as long as this object lives."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        descriptor = os.open(folder / LEASE, os.O_RDONLY)
        weakref.finalize(self, os.close, descriptor)
        fcntl.flock(descriptor, fcntl.LOCK_SH)
        (folder / LEASE).stat()  # It may have been swept while we waited for the lock.


def lease_current(place: Path | None = None) -> Lease | None:
    while folder := current_folder(place):
        try:
            return Lease(folder)
        except FileNotFoundError:
            if folder == current_folder(place):
                if not folder.is_dir():
                    raise Lost(f"The current snapshot {folder} is missing.") from None
                (folder / LEASE).touch()
    return None


def new_folder(previous: Path | None) -> Path:
    """A folder with hard links to the previous snapshot's files, except for the store's and damaged ones."""
    sweep()  # A killed writer's draft may hold the room that this one needs.
    folder = home() / f"snapshot-{secrets.token_hex(6)}"
    if previous:
        checksums.require_whole(previous)
        redirects.settle(previous)
        left = {STORE, LEASE, checksums.FILE, redirects.FILE}
        left |= {Path(name).parts[0] for name in checksums.damaged(previous)}
        shutil.copytree(
            previous, folder, copy_function=os.link, ignore=lambda at, _: left if Path(at) == previous else ()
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
    _finish(folder)
    redirects.try_to_settle(folder)


def _finish(folder: Path) -> None:
    (folder / UNFINISHED).unlink(missing_ok=True)


def sweep() -> None:
    """Remove the snapshots that nobody reads, and what crashed writers left. Needs the write lock."""
    disk.note_if_full(sys.exception())
    place, current = home(), current_folder()
    for part in place.glob(f".{POINTER}.*"):
        part.unlink()
    others = set(place.glob("snapshot-*")) - {current}
    if current and current.is_dir():
        _finish(current)
        if not pointed_at(place):
            write_atomically(place / POINTER, current.name + "\n")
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
