"""What is derived is rebuilt when it is damaged. What is not is never written over."""

import json
import os
import shutil

import pytest

from graph import catalogue
from graph.errors import Lost
from graph.snapshots import checksums, folders, writer
from ingest.repair import repair
from tests.conftest import DIALECT
from tests.graph.contents import listing, statements
from tests.servers import serving, tarinasto, wait_for

pytestmark = pytest.mark.slow

SEARCH = "/api/v1/search/?q=waltari+doctor+inscriptions&lang=en"


def corrupt_silently(path):
    """Change a file's content, but neither its size nor its time."""
    status = path.stat()
    path.write_bytes(bytes(byte ^ 0x55 for byte in path.read_bytes()))
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))


def largest_file(folder):
    return max((path for path in folder.rglob("*") if path.is_file()), key=lambda path: path.stat().st_size)


DAMAGES = {
    "no index": lambda folder: shutil.rmtree(folder / "search"),
    "empty directory": lambda folder: (folder / "directory.sqlite3").write_bytes(b""),
    "corrupt matrix": lambda folder: corrupt_silently(largest_file(folder / "recommendations")),
    "no seal": lambda folder: (folder / checksums.FILE).unlink(),
    "bad manifest": lambda folder: (folder / checksums.MANIFEST).write_text("{"),
    "no pointer": lambda folder: (folder.parent / folders.POINTER).unlink(),
    "bad pointer": lambda folder: (folder.parent / folders.POINTER).write_bytes(b"\0" * 22),
}


@pytest.mark.parametrize("damage", DAMAGES)
def test_derived_files_are_made_again(damage, ingest, client):
    ingest(DIALECT)
    statements_before = statements()
    listing_before = listing()
    results_before = client.get(SEARCH).json()
    damaged = folders.current_folder()
    DAMAGES[damage](damaged)
    repair(lambda message: None)
    assert folders.pointed_at(folders.home()) not in (None, damaged)
    assert statements() == statements_before
    assert listing() == listing_before
    assert client.get(SEARCH).json() == results_before


def test_a_damaged_store_is_left_for_a_backup_to_mend(ingest, turtle):
    ingest(DIALECT)
    folder = catalogue.current().folder
    next((folder / "store").glob("*.sst")).write_bytes(b"")
    for write in (writer.rebuild, lambda: repair(print), lambda: turtle(":a a k:romaani .")):
        with pytest.raises(Lost, match="tarinasto restore"):
            write()
    assert list(folders.home().glob("snapshot-*")) == [folder]


def test_a_running_portal_rebuilds_its_index(tmp_path):
    folder = tmp_path / "data"
    tarinasto(folder, "ingest", DIALECT)
    with serving(folder, "--workers", "1") as server:
        shutil.rmtree(folders.current_folder(folder / "catalogue") / "search")
        refused = server.get(SEARCH)
        assert refused.status == 503
        assert refused.headers["Retry-After"] == "10"
        wait_for(lambda: server.get(SEARCH).status == 200)
        assert json.loads(server.get(SEARCH).text)["count"] == 1
        assert "Traceback" not in server.log.read_text()
