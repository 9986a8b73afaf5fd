"""Bringing a backup back.

The archive is unpacked and checked beside the old state, which is then moved aside. From there until the
new state is whole, a mark keeps every other command out and tells a second try where to go on.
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
    header: Header
    # Where the earlier state now is, if there was one.
    aside: Path | None


def restore(path: Path, say: Say, *, replace: bool) -> Restored:
    """The derived files are left to be rebuilt."""
    data: Path = settings.DATA_DIR
    stage, mark = data / STAGE, data / RESTORING
    with using(data, alone=True):
        plan = json.loads(mark.read_text()) if mark.exists() else _plan(replace)
        aside = data / plan["aside"]
        shutil.rmtree(stage, ignore_errors=True)
        try:
            say("Unpacking and checking")
            with unpacked(path, stage) as archive:
                _check_snapshots(path, stage)
                if not plan["is_aside"]:
                    write_atomically(mark, json.dumps(plan))
                    _move_aside(data, aside)
                    write_atomically(mark, json.dumps(plan | {"is_aside": True}))
                say("Loading the database")
                _install(archive, stage, data)
        finally:
            shutil.rmtree(stage, ignore_errors=True)
        if plan["was_empty"]:
            shutil.rmtree(aside, ignore_errors=True)
        mark.unlink()
        sync(data)
    return Restored(archive.header, None if plan["was_empty"] else aside)


def _plan(replace: bool) -> dict[str, Any]:
    held = _holding()
    if held and not replace:
        raise DataFolderError(
            f"The portal in {settings.DATA_DIR} is not empty: it has {held}. Nothing was changed. "
            "Choose another folder with TARINASTO_DATA, or give --replace to move this one's contents aside."
        )
    name = f"replaced-{timezone.localtime():%Y-%m-%d-%H%M}-{secrets.token_hex(2)}"
    return {"aside": name, "was_empty": not held, "is_aside": False}


def _own_database() -> Path | None:
    """The database's file, if it is SQLite's in the data folder."""
    path = Path(connection.settings_dict["NAME"])
    return path if connection.vendor == "sqlite" and path.parent == settings.DATA_DIR else None


def _holding() -> str:
    """Something that would be missed, if there is any. The demo would not."""
    has_demo = False
    try:
        for folder in filter(None, map(folders.current_folder, create.homes())):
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
    for pointer in (
        *stage.glob(f"catalogue/{folders.POINTER}"),
        *stage.glob(f"endpoints/*/{folders.POINTER}"),
    ):
        folder = folders.pointed_at(pointer.parent)
        if not folder or checksums.lost(folder):
            raise BadInput(f"The catalogue in {path} is damaged. Nothing was changed.")


def _database_files() -> list[Path]:
    own = _own_database()
    return [own.with_name(own.name + ending) for ending in ("-wal", "-shm", "")] if own else []


def _move_aside(data: Path, aside: Path) -> None:
    """Makes a data folder of `aside`. Renaming loses nothing, however damaged the files are."""
    aside.mkdir(0o700, exist_ok=True)
    for name in (STAMP, KEY):
        write_atomically(aside / name, (data / name).read_bytes())
    if not _own_database():
        create.take_database(aside / OLD_DATABASE)
    connection.close()
    for path in (*(data / name for name in CATALOGUES + UPLOADS), *_database_files()):
        if path.exists():
            path.rename(aside / path.name)
    sync(aside)


def _install(archive: Archive, stage: Path, data: Path) -> None:
    """First removes what an earlier try left."""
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
