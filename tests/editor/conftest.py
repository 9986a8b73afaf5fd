"""Signed-in cataloguers, and small catalogues for them to edit."""

import shutil

import pytest
from django.test import override_settings

from ingest.importer import import_files
from ingest.report import Report
from tests.conftest import PREFIXES, folder_settings
from tests.editor.driving import BOOKS, signed_in


@pytest.fixture
def anna(db):
    return signed_in("anna", ["catalogue"])


@pytest.fixture
def ben(db):
    return signed_in("ben", ["catalogue"])


@pytest.fixture(scope="session")
def imported_books(django_db_setup, django_db_blocker, tmp_path_factory):
    """A catalogue folder made from BOOKS once, for each test to copy."""
    folder = tmp_path_factory.mktemp("books")
    (folder / "books.ttl").write_text(PREFIXES + BOOKS, encoding="utf-8")
    with override_settings(**folder_settings(folder)), django_db_blocker.unblock():
        import_files([folder / "books.ttl"], Report())
    return folder / "catalogue"


@pytest.fixture
def books(imported_books, turtle, data_folder):
    """A small catalogue of the test's own. Calling it imports the same file again, or a changed one."""
    shutil.copytree(imported_books, data_folder / "catalogue")
    return lambda text=BOOKS: turtle(text, "books.ttl")


@pytest.fixture
def import_marc(ingest, tmp_path):
    """A function that imports pymarc records, always from the same file name, and returns the report."""

    def run(*records):
        path = tmp_path / "records.mrc"
        path.write_bytes(b"".join(record.as_marc() for record in records))
        return ingest(path)

    return run
