"""The one way to open the SQLite files of a snapshot, with their versions and migrations.

A published file never changes. A draft gets a copy of its own at the first write, and nobody reads that
before it is whole, so SQLite needs neither a journal nor locks.
"""

import json
import os
import secrets
import shutil
import sqlite3
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import Any

from graph.errors import DataFolderError
from graph.runtime import disk

# In a statement, stands for a list of values that `json_list` gives as one parameter.
LIST = "(SELECT value FROM json_each(?))"

# An SQL script, or a function for what SQL cannot do.
Migration = str | Callable[[sqlite3.Connection], None]

_WRITING_PRAGMAS = ("journal_mode = OFF", "synchronous = OFF", "cache_size = -64000")


def json_list(values: Iterable[object]) -> str:
    """Pack values into the one parameter that `LIST` takes."""
    return json.dumps(list(values))


def unshare(path: Path) -> Path:
    """Turn a hard link into a copy, which can be changed without touching older snapshots."""
    if path.exists() and path.stat().st_nlink > 1:
        Path(shutil.copyfile(path, path.with_suffix(".copy"))).replace(path)
    return path


class SqliteFile:
    """A SQLite file that cannot be rebuilt, and so is migrated from one release to the next.

    The file's version is the number of migrations that it has had. To change the layout, append a
    migration; never edit one that has been released.
    """

    is_derived = False

    def __init__(self, name: str, migrations: Sequence[Migration]) -> None:
        self.name = name
        self.version = len(migrations)
        self._migrations = migrations

    def exists(self, folder: Path) -> bool:
        """Tell whether a snapshot or a draft has this file."""
        return (folder / self.name).exists()

    @contextmanager
    def read(self, folder: Path | None, *attached: "SqliteFile") -> Iterator[sqlite3.Connection]:
        """Open the file of a published snapshot, with the tables of the `attached` files beside its own.

        A missing file reads as an empty one, and an older file as it will be once it is migrated.
        """
        with ExitStack() as stack:
            own, *others = (stack.enter_context(file._readable(folder)) for file in (self, *attached))
            database = stack.enter_context(closing(sqlite3.connect(own, uri=True)))
            for number, address in enumerate(others):
                database.execute(f"ATTACH ? AS attached_{number}", [address])
            # A copy in memory would otherwise accept a write, and lose it.
            database.execute("PRAGMA query_only = ON")
            yield database

    @contextmanager
    def write(self, folder: Path, *attached: "SqliteFile") -> Iterator[sqlite3.Connection]:
        """Open the file of a draft, creating or migrating it first, and commit when the block ends."""
        for file in (self, *attached):
            file.migrate(folder)
        with closing(_connect_for_writing(unshare(folder / self.name))) as database:
            for number, file in enumerate(attached):
                database.execute(f"ATTACH ? AS attached_{number}", [os.fspath(unshare(folder / file.name))])
                _set_pragmas(database, f"attached_{number}")
            yield database
            database.commit()

    def migrate(self, folder: Path) -> None:
        """Bring the file of a draft to this release's version. A current file is left untouched.

        The migrations run on a copy, since without a journal SQLite cannot take back one that fails.
        """
        path = folder / self.name
        version = self._version_of(path)
        if version == self.version:
            return
        copy = path.with_suffix(".migrating")
        try:
            if path.exists() and not self.is_derived:
                shutil.copyfile(path, copy)
            with closing(_connect_for_writing(copy)) as database:
                self._run_migrations(database, version)
            copy.replace(path)
        except BaseException as error:
            disk.note_if_full(error)
            copy.unlink(missing_ok=True)
            raise

    def is_current(self, folder: Path) -> bool:
        """Return whether a snapshot has the file, in this release's version."""
        return self._version_of(folder / self.name) == self.version

    def refuse_if_newer(self, folder: Path) -> None:
        """Raise DataFolderError if a newer release wrote the file. A derived file is never refused."""
        if not self.is_derived:
            self._version_of(folder / self.name)

    @contextmanager
    def _readable(self, folder: Path | None) -> Iterator[str]:
        """Give the address of the file or, if that is missing or old, of a migrated copy in memory."""
        path = folder / self.name if folder and self.exists(folder) else None
        version = self._version_of(path) if path else 0
        if path and version == self.version:
            yield _immutable_address(path)
            return
        address = f"file:{secrets.token_hex()}?mode=memory&cache=shared"
        with closing(sqlite3.connect(address, uri=True)) as copy:
            if path and not self.is_derived:
                with closing(sqlite3.connect(_immutable_address(path), uri=True)) as original:
                    original.backup(copy)
            self._run_migrations(copy, version)
            yield address

    def _version_of(self, path: Path) -> int:
        """Return a file's version, or 0 if it is missing.

        Raise DataFolderError if it is too new to migrate.
        """
        if not path.exists():
            return 0
        with closing(sqlite3.connect(_immutable_address(path), uri=True)) as database:
            version: int = database.execute("PRAGMA user_version").fetchone()[0]
        if version > self.version and not self.is_derived:
            raise DataFolderError(
                f"{path} has version {version}, and this release reads up to {self.version}. "
                "Upgrade Tarinasto. Nothing was changed."
            )
        return version

    def _run_migrations(self, database: sqlite3.Connection, version: int) -> None:
        for migration in self._migrations[0 if self.is_derived else version :]:
            if isinstance(migration, str):
                database.executescript(migration)
            else:
                migration(database)
        database.execute(f"PRAGMA user_version = {self.version}")
        database.commit()


class DerivedSqliteFile(SqliteFile):
    """A SQLite file that can be made again. One of another version is thrown away instead of migrated."""

    is_derived = True

    def __init__(self, name: str, schema: str, version: int = 1) -> None:
        super().__init__(name, [schema])
        self.version = version

    def share(self, folder: Path) -> "ReadOnlyDatabase":
        """Open an index for as long as its snapshot is in use. The index stamp vouches for its layout."""
        return ReadOnlyDatabase(folder / self.name)


class ReadOnlyDatabase:
    """A connection to a published SQLite file, which threads can share."""

    def __init__(self, path: Path) -> None:
        self._connection = sqlite3.connect(_immutable_address(path), uri=True, check_same_thread=False)
        self._lock = threading.Lock()
        weakref.finalize(self, self._connection.close)

    def rows(self, statement: str, *values: object) -> list[Any]:
        """Run a query with these parameters, and return all its rows."""
        with self._lock:
            return self._connection.execute(statement, values).fetchall()


def _immutable_address(path: Path) -> str:
    return f"{path.absolute().as_uri()}?mode=ro&immutable=1"


def _connect_for_writing(path: Path) -> sqlite3.Connection:
    database = sqlite3.connect(path)
    _set_pragmas(database, "main")
    return database


def _set_pragmas(database: sqlite3.Connection, schema: str) -> None:
    for pragma in _WRITING_PRAGMAS:
        database.execute(f"PRAGMA {schema}.{pragma}")
