import re
import shutil
import socket

import pytest

from graph.snapshots import folders
from tests.conftest import DIALECT
from tests.servers import tarinasto


def examined(folder, **variables):
    done = tarinasto(folder, "doctor", variables=variables, check=False)
    assert "Traceback" not in done.stderr
    faults = dict(re.findall(r"^FAULT +(.+?)  +(.*)", done.stdout, re.MULTILINE))
    assert done.returncode == bool(faults)
    return faults, done.stdout + done.stderr


@pytest.fixture(scope="module")
def healthy(tmp_path_factory):
    tarinasto(folder := tmp_path_factory.mktemp("doctor") / "data", "ingest", DIALECT)
    return folder


def test_its_advice_mends_the_fault(healthy, tmp_path):
    folder = shutil.copytree(healthy, tmp_path / "data")
    shutil.rmtree(folders.current_folder(folder / "catalogue") / "search")
    faults, _ = examined(folder)
    tarinasto(folder, re.search(r"Run: tarinasto (\w+)", faults["indexes"])[1])
    faults, said = examined(folder)
    assert (faults, "10 works" in said) == ({}, True)


def test_it_names_every_fault_and_no_password(healthy, tmp_path):
    folder = shutil.copytree(healthy, tmp_path / "data")
    (folder / "secret-key").chmod(0o644)
    (folder / "tarinasto.sqlite3").write_bytes(b"not a database" * 100)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        at = f"lib:s3cret@127.0.0.1:{deaf.getsockname()[1]}"
        faults, said = examined(
            folder,
            TARINASTO_PUBLIC_URL="http://books.example",
            TARINASTO_MAIL_URL=f"smtp://{at}",
            TARINASTO_SPARQL_URL=f"http://{at}/query",
            TARINASTO_CACHE_URL=f"redis://{at}",
        )
    assert faults.keys() >= {"data folder", "database", "mail", "triple store", "cache", "deployment"}
    assert "s3cret" not in said
