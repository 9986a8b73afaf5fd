"""The versions and migrations of a snapshot's SQLite files."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from graph import extensions
from graph.errors import BadInput, DataFolderError
from graph.snapshots import checksums, folders, freshness, writer
from graph.snapshots.sqlite import DerivedSqliteFile, SqliteFile
from portal.backups import restore

NAME = "notes.sqlite3"
CREATE_NOTES = "CREATE TABLE note (text TEXT)"
ADD_LENGTH = "ALTER TABLE note ADD COLUMN length INTEGER"


def fill_in_lengths(database):
    database.execute("UPDATE note SET length = length(text)")


OLDER = SqliteFile(NAME, [CREATE_NOTES])
CURRENT = SqliteFile(NAME, [CREATE_NOTES, ADD_LENGTH, fill_in_lengths])
BROKEN = SqliteFile(NAME, [CREATE_NOTES, f"{ADD_LENGTH}; DELETE FROM note; SELECT * FROM no_such_table"])
MIGRATED_NOTES = [("first", 5)]


def write_first_note(file, folder):
    with file.write(folder) as database:
        database.execute("INSERT INTO note (text) VALUES ('first')")


def read_notes(file, folder):
    with file.read(folder) as database:
        return database.execute("SELECT * FROM note").fetchall()


def stored_version(folder):
    with closing(sqlite3.connect(folder / NAME)) as database:
        return database.execute("PRAGMA user_version").fetchone()[0]


def file_contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def published(tmp_path):
    """A folder with a file of the older version."""
    folder = tmp_path / "published"
    folder.mkdir()
    write_first_note(OLDER, folder)
    return folder


@pytest.fixture
def draft(published, tmp_path):
    """A folder with a hard link to the published file, as a draft has."""
    folder = tmp_path / "draft"
    folder.mkdir()
    os.link(published / NAME, folder / NAME)
    return folder


@pytest.fixture
def use_release(data_folder, without_indexes, monkeypatch):
    """Calling it makes the portal a release that declares this file."""
    return lambda file: monkeypatch.setattr(extensions, "databases", [file])


@pytest.fixture
def publish_with(use_release):
    """Calling it publishes a note as a release that declares this file, and returns a lease on that."""

    def publish(file):
        use_release(file)
        with writer.drafting() as draft:
            write_first_note(file, draft.folder)
            writer.publish(draft)
        return folders.lease_current()

    return publish


def test_writing_migrates_an_older_file_and_leaves_the_published_one(published, draft):
    before = file_contents(published)
    with CURRENT.write(draft) as database:
        database.execute("INSERT INTO note VALUES ('second', 6)")
    assert stored_version(draft) == 3
    assert read_notes(CURRENT, draft) == [*MIGRATED_NOTES, ("second", 6)]
    assert file_contents(draft).keys() == {NAME}
    assert file_contents(published) == before


def test_writing_to_a_current_file_leaves_the_published_one(published, draft):
    before = file_contents(published)
    write_first_note(OLDER, draft)
    assert len(read_notes(OLDER, draft)) == 2
    assert file_contents(published) == before


def test_a_current_file_is_not_copied_to_be_migrated(published, draft):
    OLDER.migrate(draft)
    assert (draft / NAME).samefile(published / NAME)


def test_an_older_file_reads_as_migrated_and_stays_as_it_is(published):
    before = file_contents(published)
    assert read_notes(CURRENT, published) == MIGRATED_NOTES
    assert file_contents(published) == before


def test_an_older_attached_file_is_migrated_too(published, draft):
    main_file = SqliteFile("main.sqlite3", ["CREATE TABLE other (text TEXT)"])
    before = file_contents(published)
    for opened in (main_file.read(published, CURRENT), main_file.write(draft, CURRENT)):
        with opened as database:
            assert database.execute("SELECT * FROM note").fetchall() == MIGRATED_NOTES
    assert file_contents(published) == before


def test_a_missing_file_reads_as_empty(tmp_path):
    assert read_notes(CURRENT, None) == []
    assert read_notes(CURRENT, tmp_path) == []
    assert file_contents(tmp_path) == {}


@pytest.mark.parametrize("has_file", [True, False])
def test_a_reader_cannot_write(published, has_file):
    opened = CURRENT.read(published if has_file else None)
    with opened as database, pytest.raises(sqlite3.OperationalError, match="readonly"):
        database.execute("DELETE FROM note")


def test_a_failed_migration_changes_nothing_and_can_be_tried_again(published, draft):
    before = file_contents(published)
    with pytest.raises(sqlite3.OperationalError, match="no_such_table"):
        BROKEN.migrate(draft)
    assert file_contents(published) == before
    assert file_contents(draft) == before
    CURRENT.migrate(draft)
    assert read_notes(CURRENT, draft) == MIGRATED_NOTES


def test_a_failed_creation_leaves_no_file(tmp_path):
    with pytest.raises(sqlite3.OperationalError, match="no_such_table"):
        BROKEN.migrate(tmp_path)
    assert file_contents(tmp_path) == {}


def test_a_newer_file_is_neither_read_nor_written(tmp_path):
    write_first_note(CURRENT, tmp_path)
    before = file_contents(tmp_path)
    for opened in (OLDER.read(tmp_path), OLDER.write(tmp_path)):
        with (
            pytest.raises(DataFolderError, match=r"version 3, and this release reads up to 1\. Upgrade"),
            opened,
        ):
            pass
    assert file_contents(tmp_path) == before


@pytest.mark.parametrize("version", [1, 3])
def test_a_derived_file_of_another_version_starts_empty(tmp_path, version):
    write_first_note(DerivedSqliteFile(NAME, CREATE_NOTES, version=2), tmp_path)
    other = DerivedSqliteFile(NAME, CREATE_NOTES, version=version)
    assert read_notes(other, tmp_path) == []
    other.migrate(tmp_path)
    assert stored_version(tmp_path) == version
    assert read_notes(other, tmp_path) == []


def test_after_an_upgrade_the_next_snapshot_has_the_migrated_file(publish_with, use_release):
    old = publish_with(OLDER)
    use_release(CURRENT)
    assert freshness.is_stale()
    writer.rebuild()
    assert not freshness.is_stale()
    assert stored_version(folders.current_folder()) == 3
    assert read_notes(CURRENT, folders.current_folder()) == MIGRATED_NOTES
    assert not checksums.lost(folders.current_folder(), thorough=True)
    assert stored_version(old.folder) == 1
    assert not checksums.lost(old.folder, thorough=True)


def test_a_failed_migration_leaves_the_current_snapshot(publish_with, use_release):
    folder = publish_with(OLDER).folder
    use_release(BROKEN)
    with pytest.raises(sqlite3.OperationalError, match="no_such_table"):
        writer.rebuild()
    assert list(folders.home().glob("snapshot-*")) == [folder]
    assert not checksums.lost(folder, thorough=True)
    assert read_notes(OLDER, folder) == [("first",)]


def test_a_newer_file_stops_a_writer_before_it_can_change_anything(publish_with, use_release):
    folder = publish_with(CURRENT).folder
    use_release(OLDER)
    with pytest.raises(DataFolderError, match="Upgrade Tarinasto") as caught, writer.drafting():
        pytest.fail("With a draft, a writer could already change an outside store.")
    assert str(folder / NAME) in str(caught.value)
    assert list(folders.home().glob("snapshot-*")) == [folder]


def test_a_backup_with_a_newer_file_is_refused(publish_with, use_release, data_folder):
    publish_with(CURRENT)
    use_release(OLDER)
    with pytest.raises(BadInput, match=r"backup\.zip is from a newer release"):
        restore._check_snapshots(Path("backup.zip"), data_folder)
