"""Imports of small records, and a signed-in cataloguer."""

import pytest

from tests.editor.driving import signed_in


@pytest.fixture
def marc(ingest, tmp_path):
    """A function that imports pymarc records as the source "library", and returns the report."""

    def run(*records):
        path = tmp_path / "records.mrc"
        path.write_bytes(b"".join(record.as_marc() for record in records))
        return ingest(path, source="library")

    return run


@pytest.fixture
def anna(db):
    return signed_in("anna", ["catalogue"])
