"""The layout of a backup, which is a ZIP file, and how to read one without trusting it."""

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

# An archive holds a header, files of the data folder, and a file for each table of the database.
HEADER = "tarinasto-backup.json"
FILES = "files/"
TABLES = "database/"
# Folders of the data folder that go in whole, and those that hold snapshots.
UPLOADS = ("media", "skipped")
CATALOGUES = ("catalogue", "endpoints")

MAX_MEMBERS = 2_000_000
MAX_HEADER_BYTES = 2**20
MAX_ROW_BYTES = 2**28
# The stamp, the key, or a path in one of those folders that has no "." or ".." in it.
_ALLOWED_FILE = re.compile(rf"{STAMP}|{KEY}|({'|'.join(UPLOADS + CATALOGUES)})(/(?!\.\.?(/|\Z))[^/]+)+")
_UNREADABLE = (BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError)
_MALFORMED = (ValueError, TypeError, KeyError, ValidationError)


@dataclass(frozen=True)
class Header:
    """An archive's description of itself, against which its contents are checked."""

    version: int
    made: str
    # Whether the graph was in an outside store, and so is not in the archive.
    outside: bool
    migrations: list[tables.Migration]
    # How many rows each table has, and how many files there are.
    rows: dict[str, int]
    files: int

    def as_json(self) -> str:
        """Return the header as it is stored in the archive."""
        return json.dumps(asdict(self), indent=1)


class Archive:
    """An open backup. Creating one checks its version, and that its list of files is complete and safe."""

    def __init__(self, path: Path, zipped: ZipFile) -> None:
        self._zip = zipped
        members = zipped.infolist()
        if HEADER not in zipped.namelist():
            raise BadInput(f"{path} is not a backup of Tarinasto. Nothing was changed.")
        if len(members) > MAX_MEMBERS or zipped.getinfo(HEADER).file_size > MAX_HEADER_BYTES:
            raise ValueError(f"it has over {MAX_MEMBERS:,} files, or too long a header")
        header = json.loads(zipped.read(HEADER))
        if header["version"] > FORMAT_VERSION or tables.unknown(map(tuple, header["migrations"])):
            raise BadInput(f"{path} is from a newer release. Upgrade Tarinasto. Nothing was changed.")
        header["migrations"] = list(map(tuple, header["migrations"]))
        self.header = Header(**header)
        self.models = tables.models(self.header.migrations)
        self.size = sum(member.file_size for member in members)

        names = {member.filename for member in members if not member.is_dir()}
        names -= {HEADER, *map(table_member, self.models)}
        for name in names:
            if not (name.startswith(FILES) and _ALLOWED_FILE.fullmatch(name.removeprefix(FILES))):
                raise ValueError(f"it holds {name!r}, which has no place in a data folder")
        self._files = sorted(names)
        if len(names) != self.header.files or FILES + KEY not in names:
            raise ValueError("some of its files are missing")

    def rows(self, table: str) -> Iterator[list[Any]]:
        """Yield the rows of one table, as lists of Python values."""
        with self._zip.open(table_member(table)) as stream:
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


def table_member(table: str) -> str:
    """Return the name of the archive member that holds a table's rows."""
    return f"{TABLES}{table}.jsonl"


@contextmanager
def unpacked(path: Path, folder: Path) -> Iterator[Archive]:
    """Check the whole archive and unpack its files into `folder`, then yield it for reading its tables.

    An archive that is damaged, too new or too large for the disk raises BadInput.
    """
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
