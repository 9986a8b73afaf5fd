import gc
import signal
import subprocess
import sys
from contextlib import ExitStack

import pytest

from graph import catalogue
from graph.errors import DataFolderError
from graph.kinds import Kind
from graph.runtime import datafolder
from graph.snapshots import writer
from graph.snapshots.folders import current_folder, home
from graph.stores import embedded
from tests.conftest import EXAMPLE, PREFIXES
from tests.graph.contents import QUICK, statements, texts, version
from tests.servers import CHECKOUT, environment, tarinasto

# Dies with the store and the directory written, and only the pointer left to swap.
DIE_BEFORE_PUBLISHING = """
import os, signal, sys
from graph.snapshots import folders
from portal.cli import main
folders.make_current = lambda folder: os.kill(os.getpid(), signal.SIGKILL)
main()
"""


pytestmark = pytest.mark.usefixtures("without_indexes")


def snapshot_folders():
    return set(home().glob("snapshot-*"))


def write_book(folder, name):
    path = folder / f"{name}.ttl"
    path.write_text(f'{PREFIXES}:{name} a k:romaani ; skos:prefLabel "{name}" .')
    return path


def test_a_reader_keeps_its_view_until_it_lets_go(turtle):
    turtle(':a a k:romaani ; skos:prefLabel "Vanha" .', "a.ttl")
    old = catalogue.current()
    for title in ("Uusi", "Uusin"):
        turtle(f':a a k:romaani ; skos:prefLabel "{title}" . :b a k:romaani .', "a.ttl")
    assert texts() == {"Uusin"}
    rows = old.store.select("SELECT ?o WHERE { GRAPH ?g { ?s ?p ?o } FILTER isLiteral(?o) }")
    assert [str(title) for (title,) in rows] == ["Vanha"]
    assert len(old.directory.all(Kind.WORK)) == 1
    assert old.directory.by_iri(EXAMPLE + "b") is None
    del old, rows
    gc.collect()
    with writer.drafting():
        pass
    assert snapshot_folders() == {current_folder()}


def test_a_store_that_is_reopened_finishes_its_answers(turtle, monkeypatch):
    monkeypatch.setattr(embedded, "REOPEN_QUERIES", 1)
    turtle(":a a k:romaani . :b a k:romaani .")
    store = catalogue.current().store
    query = "SELECT ?s WHERE { GRAPH ?g { ?s ?p ?o } }"
    begun = store.select(query)
    first, whole = next(begun), list(store.select(query))
    expected = {(EXAMPLE + "a",), (EXAMPLE + "b",)}
    assert {first, *begun} == expected
    assert set(whole) == expected


def test_imports_queue_and_both_arrive(turtle, data_folder, tmp_path):
    turtle(":first a k:romaani .")
    with ExitStack() as stack:
        with writer.drafting():
            commands = [[*CHECKOUT, "ingest", write_book(tmp_path, name)] for name in "ab"]
            options = {"env": environment(data_folder, QUICK), "stderr": subprocess.PIPE, "text": True}
            imports = [stack.enter_context(subprocess.Popen(command, **options)) for command in commands]
            for process in imports:
                assert "Waiting for another import" in process.stderr.readline()
        assert [process.wait() for process in imports] == [0, 0]
    assert texts() == {"a", "b"}


@pytest.mark.slow
def test_a_killed_import_leaves_the_old_state_and_is_swept(ingest, data_folder, tmp_path):
    ingest(write_book(tmp_path, "a"))
    version_before = version()
    statements_before = statements()
    folders_before = snapshot_folders()
    command = (sys.executable, "-c", DIE_BEFORE_PUBLISHING)
    killed = tarinasto(
        data_folder, "ingest", write_book(tmp_path, "b"), variables=QUICK, command=command, check=False
    )
    assert killed.returncode == -signal.SIGKILL, killed.stderr
    assert version() == version_before
    assert statements() == statements_before
    (left,) = snapshot_folders() - folders_before
    ingest(write_book(tmp_path, "c"))
    assert texts() == {"a", "c"}
    assert not left.exists()


def test_a_newer_data_folder_is_refused_untouched(tmp_path):
    folder = tmp_path / "data"
    folder.mkdir()
    (folder / "VERSION").write_text("999\n")
    done = tarinasto(folder, "ingest", write_book(tmp_path, "a"), check=False)
    assert done.returncode == 1
    assert "Upgrade Tarinasto" in done.stderr
    assert "Traceback" not in done.stderr
    assert [(path.name, path.read_text()) for path in folder.iterdir()] == [("VERSION", "999\n")]


def test_the_secret_key_is_private_and_stays(tmp_path):
    key = datafolder.prepare(tmp_path)
    assert datafolder.prepare(tmp_path) == key
    assert datafolder.prepare(tmp_path / "b") != key
    assert (tmp_path / "secret-key").stat().st_mode & 0o077 == 0


def test_a_folder_that_is_not_ours_is_refused(tmp_path):
    (tmp_path / "VERSION").write_text("1.2-beta")
    with pytest.raises(DataFolderError, match="format version"):
        datafolder.prepare(tmp_path)
    with pytest.raises(DataFolderError, match="TARINASTO_DATA"):
        datafolder.prepare(tmp_path / "VERSION")
