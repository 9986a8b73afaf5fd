import re
import shutil
import socket

import pytest

from graph.snapshots import folders
from tests.conftest import DIALECT
from tests.servers import tarinasto


def run_doctor(folder, **variables):
    """Run `doctor`, and return its faults by check, and all that it printed."""
    done = tarinasto(folder, "doctor", variables=variables, check=False)
    assert "Traceback" not in done.stderr
    faults = dict(re.findall(r"^FAULT +(.+?)  +(.*)", done.stdout, re.MULTILINE))
    assert done.returncode == bool(faults)
    return faults, done.stdout + done.stderr


@pytest.fixture(scope="module")
def healthy(tmp_path_factory):
    tarinasto(folder := tmp_path_factory.mktemp("doctor") / "data", "ingest", DIALECT)
    return folder


def test_its_advice_fixes_the_fault(healthy, tmp_path):
    folder = shutil.copytree(healthy, tmp_path / "data")
    shutil.rmtree(folders.current_folder(folder / "catalogue") / "search")
    faults, _ = run_doctor(folder)
    tarinasto(folder, re.search(r"Run: tarinasto (\w+)", faults["indexes"])[1])
    faults, output = run_doctor(folder)
    assert faults == {}
    assert "10 works" in output


def test_it_names_every_fault_and_no_password(healthy, tmp_path):
    folder = shutil.copytree(healthy, tmp_path / "data")
    (folder / "secret-key").chmod(0o644)
    (folder / "tarinasto.sqlite3").write_bytes(b"not a database" * 100)
    with socket.socket() as unused_port:
        unused_port.bind(("127.0.0.1", 0))
        address = f"lib:s3cret@127.0.0.1:{unused_port.getsockname()[1]}"
        faults, output = run_doctor(
            folder,
            TARINASTO_PUBLIC_URL="http://books.example",
            TARINASTO_MAIL_URL=f"smtp://{address}",
            TARINASTO_SPARQL_URL=f"http://{address}/query",
            TARINASTO_CACHE_URL=f"redis://{address}",
        )
    assert faults.keys() >= {"data folder", "database", "mail", "triple store", "cache", "deployment"}
    assert "s3cret" not in output
