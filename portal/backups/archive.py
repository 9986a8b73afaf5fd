"""The layout of a backup, which is a ZIP file, and reading one without trusting it."""

import json
import re
import shutil
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.core.exceptions import ValidationError

from graph.errors import BadInput
from graph.runtime.datafolder import FORMAT_VERSION, KEY, STAMP, sync
from portal.backups import tables

HEADER, FILES, TABLES = "tarinasto-backup.json", "files/", "database/"
# Folders of the data folder that go in whole, and those that hold snapshots.
UPLOADS = ("media", "skipped")
CATALOGUES = ("catalogue", "endpoints")

MAX_MEMBERS = 2_000_000
MAX_HEADER_BYTES = 2**20
MAX_ROW_BYTES = 2**28
_FILE = re.compile(rf"{STAMP}|{KEY}|({'|'.join(UPLOADS + CATALOGUES)})(/(?!\.\.?(/|\Z))[^/]+)+")
_UNREADABLE = (BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError)
_MALFORMED = (ValueError, TypeError, KeyError, ValidationError)


@dataclass(frozen=True)
class Header:
    version: int
    made: str
    # Whether the graph was in an outside store, and so is not in the archive.
    outside: bool
    migrations: list[tables.Migration]
    # By table.
    rows: dict[str, int]
    files: int

    def as_json(self) -> str:
        return json.dumps(asdict(self), indent=1)


class Archive:
    def __init__(self, path: Path, zipped: ZipFile) -> None:
        self._zip = zipped
        members = zipped.infolist()
        if HEADER not in zipped.namelist():
            raise BadInput(f"{path} is not a backup of Tarinasto. Nothing was changed.")
        if len(members) > MAX_MEMBERS or zipped.getinfo(HEADER).file_size > MAX_HEADER_BYTES:
            raise ValueError(f"it has over {MAX_MEMBERS:,} files, or too long a header")
        told = json.loads(zipped.read(HEADER))
        if told["version"] > FORMAT_VERSION or tables.unknown(map(tuple, told["migrations"])):
            raise BadInput(f"{path} is from a newer release. Upgrade Tarinasto. Nothing was changed.")
        self.header = Header(**told | {"migrations": list(map(tuple, told["migrations"]))})
        self.models = tables.models(self.header.migrations)
        self.size = sum(member.file_size for member in members)

        names = {member.filename for member in members if not member.is_dir()}
        names -= {HEADER, *map(table_name, self.models)}
        for name in names:
            if not (name.startswith(FILES) and _FILE.fullmatch(name.removeprefix(FILES))):
                raise ValueError(f"it holds {name!r}, which has no place in a data folder")
        self._files = sorted(names)
        if len(names) != self.header.files or FILES + KEY not in names:
            raise ValueError("some of its files are missing")

    def rows(self, table: str) -> Iterator[list[Any]]:
        with self._zip.open(table_name(table)) as stream:
            yield from tables.parse(self.models[table], iter(partial(stream.readline, MAX_ROW_BYTES), b""))

    def unpack(self, folder: Path) -> None:
        """Write out the files, as plain files whatever they claim to be. This checks every checksum."""
        for name in self._files:
            path = folder / name.removeprefix(FILES)
            path.parent.mkdir(parents=True, exist_ok=True)
            with self._zip.open(name) as packed, path.open("xb") as stream:
                shutil.copyfileobj(packed, stream, 2**20)
        for path in folder.rglob("*"):
            sync(path)
        for table in self.models:
            if sum(1 for _ in self.rows(table)) != self.header.rows[table]:
                raise ValueError(f"rows of {table} are missing")


def table_name(table: str) -> str:
    return f"{TABLES}{table}.jsonl"


@contextmanager
def unpacked(path: Path, folder: Path) -> Iterator[Archive]:
    """Once this is entered the whole archive has been read, and its files are in `folder`."""
    try:
        stream = path.open("rb")
    except OSError as error:
        raise BadInput(f"{path} cannot be read: {error.strerror}.") from error
    with stream:
        try:
            archive = Archive(path, ZipFile(stream))
            # No member gives more bytes than it declares, so this also stops an archive that is a bomb.
            if archive.size > (free := shutil.disk_usage(folder.parent).free):
                raise BadInput(
                    f"The disk is too full: {path} holds {archive.size / 1e6:,.0f} MB, and "
                    f"{folder.parent} has room for {free / 1e6:,.0f} MB. Nothing was changed."
                )
            archive.unpack(folder)
        except (*_UNREADABLE, *_MALFORMED, FileExistsError, NotADirectoryError) as error:
            raise BadInput(
                f"{path} is damaged, cut short, or not a backup of Tarinasto: {error}. Nothing was changed."
            ) from error
        yield archive
