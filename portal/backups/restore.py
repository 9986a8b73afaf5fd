"""Restoring a backup.

The archive is unpacked and checked beside the old state, which is then moved aside. From then until the new
state is complete, a marker file keeps every other command out, and tells a second try where to resume.
"""

import json
import secrets
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import DatabaseError, connection
from django.utils import timezone

from graph import extensions
from graph.catalogue import Manifest
from graph.errors import BadInput, DataFolderError, Lost
from graph.runtime.database import migrate
from graph.runtime.datafolder import KEY, RESTORING, STAMP, sync, using, write_atomically
from graph.snapshots import checksums, folders
from graph.snapshots.draft import Say
from portal.backups import create, tables
from portal.backups.archive import CATALOGUES, UPLOADS, Archive, Header, unpacked

STAGE = "unpacking"
OLD_DATABASE = "database.zip"
# These have rows before anybody has used the portal.
_FILLED_BY_ITSELF = {
    "auth_permission",
    "community_board",
    "community_policy",
    "django_content_type",
    "django_session",
    "graph_resource",
}


@dataclass(frozen=True)
class Restored:
    """The outcome of a restore."""

    header: Header
    # Where the earlier state now is, if there was one.
    aside: Path | None


def restore(path: Path, say: Say, *, replace: bool) -> Restored:
    """Restore the archive into the data folder and the database. The caller must then rebuild the indexes.

    A portal that is not empty is refused or, with `replace`, moved aside.
    """
    data: Path = settings.DATA_DIR
    stage = data / STAGE
    marker = data / RESTORING
    with using(data, alone=True):
        plan = json.loads(marker.read_text()) if marker.exists() else _plan(replace)
        aside = data / plan["aside"]
        shutil.rmtree(stage, ignore_errors=True)
        try:
            say("Unpacking and checking")
            with unpacked(path, stage) as archive:
                _check_snapshots(path, stage)
                if not plan["is_aside"]:
                    write_atomically(marker, json.dumps(plan))
                    _move_aside(data, aside)
                    write_atomically(marker, json.dumps(plan | {"is_aside": True}))
                say("Loading the database")
                _install(archive, stage, data)
        finally:
            shutil.rmtree(stage, ignore_errors=True)
        if plan["was_empty"]:
            shutil.rmtree(aside, ignore_errors=True)
        marker.unlink()
        sync(data)
    return Restored(archive.header, None if plan["was_empty"] else aside)


def _plan(replace: bool) -> dict[str, Any]:
    """Decide where the old state goes. The result is kept in the marker file, for a second try."""
    contents = _describe_contents()
    if contents and not replace:
        raise DataFolderError(
            f"The portal in {settings.DATA_DIR} is not empty: it has {contents}. Nothing was changed. "
            "Choose another folder with TARINASTO_DATA, or give --replace to move this one's contents aside."
        )
    name = f"replaced-{timezone.localtime():%Y-%m-%d-%H%M}-{secrets.token_hex(2)}"
    return {"aside": name, "was_empty": not contents, "is_aside": False}


def _own_database() -> Path | None:
    """Return the database's file if it is a SQLite file in the data folder, or else None."""
    path = Path(connection.settings_dict["NAME"])
    return path if connection.vendor == "sqlite" and path.parent == settings.DATA_DIR else None


def _describe_contents() -> str:
    """Describe something in this portal that would be missed, or return "". The demo does not count."""
    has_demo = False
    try:
        for folder in filter(None, map(folders.current_folder, create.snapshot_homes())):
            if not Manifest.read(folder).demo:
                return "a catalogue"
            has_demo = True
    except Lost:
        return "a damaged catalogue"
    if not has_demo and any(any((settings.DATA_DIR / name).glob("*")) for name in UPLOADS):
        return "pictures or skipped records"
    if (own := _own_database()) and not own.exists():
        return ""
    try:
        for table, model in tables.models(tables.applied()).items():
            if table not in _FILLED_BY_ITSELF and model._base_manager.exists():
                return f"rows in its database ({table})"
    except DatabaseError:
        if not own:
            raise
        return "a damaged database"
    return ""


def _check_snapshots(path: Path, stage: Path) -> None:
    """Raise BadInput unless this release can use every snapshot that was unpacked from the archive."""
    for pointer in (
        *stage.glob(f"catalogue/{folders.POINTER}"),
        *stage.glob(f"endpoints/*/{folders.POINTER}"),
    ):
        folder = folders.pointed_at(pointer.parent)
        if not folder or checksums.lost(folder):
            raise BadInput(f"The catalogue in {path} is damaged. Nothing was changed.")
        try:
            for database in extensions.databases:
                database.refuse_if_newer(folder)
        except DataFolderError as error:
            raise BadInput(
                f"{path} is from a newer release. Upgrade Tarinasto. Nothing was changed."
            ) from error


def _database_files() -> list[Path]:
    own = _own_database()
    return [own.with_name(own.name + ending) for ending in ("-wal", "-shm", "")] if own else []


def _move_aside(data: Path, aside: Path) -> None:
    """Move the old state into `aside`, which becomes a data folder.

    Renaming loses nothing, however damaged the files are.
    """
    aside.mkdir(0o700, exist_ok=True)
    for name in (STAMP, KEY):
        write_atomically(aside / name, (data / name).read_bytes())
    if not _own_database():
        create.write_database_backup(aside / OLD_DATABASE)
    connection.close()
    for path in (*(data / name for name in CATALOGUES + UPLOADS), *_database_files()):
        if path.exists():
            path.rename(aside / path.name)
    sync(aside)


def _install(archive: Archive, stage: Path, data: Path) -> None:
    """Load the archive's tables and move its files into place, after removing what an earlier try left."""
    connection.close()
    for path in _database_files():
        path.unlink(missing_ok=True)
    if not _own_database():
        tables.drop()
    tables.load(
        archive.header.migrations, {model: archive.rows(table) for table, model in archive.models.items()}
    )
    migrate()
    connection.close()  # SQLite then writes its log through to the disk.
    for name in CATALOGUES + UPLOADS:
        shutil.rmtree(data / name, ignore_errors=True)
        if (stage / name).exists():
            (stage / name).rename(data / name)
    write_atomically(data / KEY, (stage / KEY).read_bytes())
