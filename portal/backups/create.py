"""Taking a backup of a portal that is running. It takes no lock that a reader or a writer needs."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from django.conf import settings
from django.utils import timezone

from graph.errors import BadInput
from graph.runtime.datafolder import FORMAT_VERSION, KEY, STAMP, replacing
from graph.snapshots import checksums, folders, redirects
from graph.stores.outside import outside_store
from portal.backups import tables
from portal.backups.archive import FILES, HEADER, UPLOADS, Header, table_member

_ALREADY_COMPRESSED = {".sst", ".gz", ".jpg", ".jpeg", ".png", ".webp", ".gif"}


def write_backup(target: Path) -> Header:
    """Write a backup of the database, the pictures and the current snapshots, and return its header."""
    data: Path = settings.DATA_DIR
    with _consistent_state() as (leases, migrations), _writing(target) as zipped:
        rows = _write_tables(zipped, migrations)
        # Pictures are written before anything names them and are never removed, so none is missed.
        count = _write_files(zipped, [data / STAMP, data / KEY, *_uploads(data)])
        for lease in leases:
            count += _write_files(zipped, _files_to_back_up(lease.folder))
            pointer = lease.folder.with_name(folders.POINTER).relative_to(data)
            zipped.writestr(FILES + pointer.as_posix(), lease.folder.name + "\n")
        return _write_header(zipped, migrations, rows, count + len(leases))


def write_database_backup(target: Path) -> None:
    """Write a backup that holds only the database and the secret key."""
    with tables.frozen() as migrations, _writing(target) as zipped:
        rows = _write_tables(zipped, migrations)
        _write_header(zipped, migrations, rows, _write_files(zipped, [settings.DATA_DIR / KEY]))


def snapshot_homes() -> list[Path]:
    """Return the folders that may hold snapshots: the embedded catalogue's and each outside store's."""
    return [settings.DATA_DIR / "catalogue", *sorted(settings.DATA_DIR.glob("endpoints/*/"))]


@contextmanager
def _consistent_state() -> Iterator[tuple[list[folders.Lease], list[tables.Migration]]]:
    """Freeze the database, and yield its migrations and leases on the snapshots current at that moment."""
    while True:
        leases = [lease for home in snapshot_homes() if (lease := folders.lease_current(home))]
        for lease in leases:
            if lease.folder.parent == folders.home():
                redirects.apply(lease.folder)
        with tables.frozen() as migrations:
            if newer := tables.unknown(migrations):
                raise BadInput(f"The database is from a newer release ({newer[0]}). Upgrade Tarinasto.")
            if all(lease.folder == folders.current_folder(lease.folder.parent) for lease in leases):
                yield leases, migrations
                return


@contextmanager
def _writing(target: Path) -> Iterator[ZipFile]:
    with (
        replacing(target) as stream,
        ZipFile(stream, "w", ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as zipped,
    ):
        yield zipped


def _uploads(data: Path) -> list[Path]:
    found = (path for name in UPLOADS for path in (data / name).rglob("[!.]*"))
    return sorted(path for path in found if path.is_file())


def _files_to_back_up(snapshot: Path) -> list[Path]:
    """Return the files of a snapshot that go into a backup.

    A damaged catalogue raises Lost, so that it does not replace the last good backup.
    """
    checksums.require_intact(snapshot, thorough=True)
    others = {checksums.FILE, checksums.MANIFEST, *checksums.costly_names()}
    others -= checksums.damaged(snapshot, thorough=True)
    paths = set(checksums.contents(snapshot))
    return [snapshot / name for name in sorted(checksums.originals(paths) | (paths & others))]


def _write_files(zipped: ZipFile, paths: Iterable[Path]) -> int:
    before = len(zipped.infolist())
    for path in paths:
        method = ZIP_STORED if path.suffix in _ALREADY_COMPRESSED else ZIP_DEFLATED
        zipped.write(path, FILES + path.relative_to(settings.DATA_DIR).as_posix(), method)
    return len(zipped.infolist()) - before


def _write_tables(zipped: ZipFile, migrations: list[tables.Migration]) -> dict[str, int]:
    rows: dict[str, int] = {}
    for table, model in tables.models(migrations).items():
        with zipped.open(table_member(table), "w", force_zip64=True) as stream:
            for number, line in enumerate(tables.dump(model)):
                stream.write(line)
                rows[table] = number  # The first line, number 0, names the columns.
    return rows


def _write_header(
    zipped: ZipFile, migrations: list[tables.Migration], rows: dict[str, int], files: int
) -> Header:
    made = timezone.now().isoformat(timespec="seconds")
    header = Header(FORMAT_VERSION, made, outside_store() is not None, migrations, rows, files)
    zipped.writestr(HEADER, header.as_json())
    return header
