"""Nodes in one process: the test moves between their data folders, and makes each follow when it says."""

import random
import shutil
from contextlib import contextmanager

import pytest
from django.conf import settings as django_settings
from django.db import connection

from editor import uploads
from graph import catalogue, cluster
from graph import vocabulary as v
from graph.cluster import feed, files, locks
from graph.cluster.models import Block, Change, Intent, KeptFile
from graph.errors import Busy, DataFolderError, StoreUnavailable
from graph.runtime.database import migrate
from graph.snapshots import folders, writer
from ingest.actions import undo
from ingest.record_store import journal
from ingest.report import Report
from tests.conftest import folder_settings
from tests.editor.driving import BOOKS, Form, act, changes, id_of, picture, said, signed_in
from tests.endpoint import oxigraph
from tests.graph.contents import listing, version

pytestmark = pytest.mark.postgres


@pytest.fixture
def on(data_folder, settings, tmp_path, without_indexes):
    """Moves to the node of that name, which then follows the others unless it is told not to."""

    def move(name, *, follow=True):
        (tmp_path / name).mkdir(exist_ok=True)
        for setting, value in folder_settings(tmp_path / name).items():
            setattr(settings, setting, value)
        if follow:
            writer.follow_other_nodes()

    with oxigraph() as server:
        settings.SPARQL_URL, settings.SPARQL_UPDATE_URL = server.query_url, server.update_url
        yield move


@pytest.fixture
def anna(on, turtle):
    """A librarian at node a. Both it and b have the books."""
    on("a")
    turtle(BOOKS, "books.ttl")
    on("b")
    on("a")
    return signed_in("anna", ["catalogue"])


@contextmanager
def dying(monkeypatch, module, name):
    with monkeypatch.context() as patch:
        patch.setattr(module, name, lambda *arguments: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            yield


def test_edits_merges_and_imports_are_followed_and_can_be_taken_back_elsewhere(on, anna, turtle, monkeypatch):
    rebuilds, derive = [], writer.update_indexes

    def watched(draft, **options):
        rebuilds.append(options["rebuild"])
        return derive(draft, **options)

    monkeypatch.setattr(writer, "update_indexes", watched)
    Form.of(anna, "mikael").replace("Mikael", "Hakim").save()
    act(anna, f"merge/{id_of('waltari')}/{id_of('valtari')}", verdict="one")
    merged = listing()
    assert ("alias", "http://example.org/valtari", "http://example.org/waltari") in merged[0]
    on("b", follow=False)  # A writer catches up by itself.
    turtle(BOOKS + ":new a k:romaani .", "books.ttl")
    assert (said("mikael", v.NAME), len(changes())) == ({"Hakim"}, 2)
    imported = listing()
    on("a")
    assert (listing(), len(journal.entries())) == (imported, 2)
    undo(Report())
    on("b")
    assert listing() == merged
    act(anna, "changes/1/revert")
    on("a")
    assert (said("mikael", v.NAME), len(changes())) == ({"Mikael"}, 3)
    before = version(), Change.objects.count()
    on("a")
    assert (version(), Change.objects.count()) == before
    assert not any(rebuilds)


def test_a_new_node_and_one_that_was_long_away_build_themselves(on, anna, monkeypatch):
    monkeypatch.setattr(feed, "MAX_CHANGES", 1)
    Form.of(anna, "mikael").replace("Mikael", "Aamu").save()
    Form.of(anna, "other").replace("Muu", "Aalto").save()
    latest, expected = Change.objects.get().number, listing()
    for name in ("b", "c"):
        on(name)
        assert (listing(), len(changes())) == (expected, 2)
        assert not list(folders.home().glob("set-aside-*"))
    writer.rebuild()
    assert Change.objects.get().number == latest
    writer.rebuild(everywhere=True)
    assert Change.objects.values_list("number", "subjects").get() == (latest + 1, None)


def test_another_node_takes_back_the_edit_of_one_that_died(on, anna, monkeypatch):
    form = Form.of(anna, "mikael").replace("Mikael", "Lost").press("remove 0 themes 0")
    with dying(monkeypatch, feed, "append"):
        form.press("save")
    assert said("mikael", v.NAME, v.THEME) == {"Lost"}
    on("b")
    assert (said("mikael", v.NAME, v.THEME), changes(), Intent.objects.count()) == ({"Mikael", "war"}, [], 0)


def test_another_node_indexes_the_import_of_one_that_died(on, anna, turtle, monkeypatch):
    with dying(monkeypatch, feed, "append"):
        turtle(":new a k:romaani .")
    for name in ("b", "a"):
        on(name)
        assert catalogue.current().directory.by_ids([id_of("new")])


def test_a_node_that_dies_after_telling_the_others_follows_its_own_edit(on, anna, monkeypatch):
    form = Form.of(anna, "mikael").replace("Mikael", "Hakim")
    with dying(monkeypatch, folders, "make_current"):
        form.press("save")
    on("a")
    assert (said("mikael", v.NAME), len(changes())) == ({"Hakim"}, 1)


def test_writers_take_turns_and_a_live_one_is_left_alone(on, anna):
    Intent.objects.create(kind="subjects", text="null")
    with locks.held(locks.Lock.WRITE):
        on("b")
        with pytest.raises(Busy), writer.drafting(patience=0.05):
            pass
        assert Intent.objects.exists()
    on("b")
    assert not Intent.objects.exists()


def test_a_writer_that_lost_the_lock_cannot_publish_over_another(on, anna):
    with writer.drafting() as draft:
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT pg_terminate_backend(pid, 5000) FROM pg_locks JOIN pg_database d ON d.oid = database "
                "WHERE locktype = 'advisory' AND datname = current_database() AND pid != pg_backend_pid()"
            )
        on("b")
        Form.of(anna, "mikael").replace("Mikael", "Hakim").save()
        on("a", follow=False)
        with pytest.raises(StoreUnavailable, match="lost its turn"):
            writer.publish(draft, rebuild=True)
    on("a")
    assert len(changes()) == 1


def test_an_upload_is_on_the_other_node_before_it_is_saved(on, anna):
    upload = picture()
    upload.size = len(upload.getvalue())
    name = uploads.keep(upload)
    content = (django_settings.MEDIA_ROOT / name).read_bytes()
    on("b")
    assert (django_settings.MEDIA_ROOT / name).read_bytes() == content
    shutil.rmtree(django_settings.MEDIA_ROOT)
    writer.rebuild()
    assert (django_settings.MEDIA_ROOT / name).exists()


@pytest.mark.parametrize("first", ["empty", "with history"])
def test_one_machine_becomes_a_node_and_loses_nothing(on, turtle, monkeypatch, first):
    with monkeypatch.context() as patch:
        patch.setattr(cluster, "enabled", lambda: False)
        on("old", follow=False)
        turtle(BOOKS, "books.ttl")
    records = (folders.current_folder() / "records.sqlite3").read_bytes()
    on("new")
    if first == "with history":
        turtle(":new a k:romaani .", "new.ttl")
    on("old")
    aside = [path.read_bytes() for path in folders.home().glob("set-aside-*/records.sqlite3")]
    on("new")
    (entry,) = journal.entries()
    assert entry.files[0].endswith("books.ttl" if first == "empty" else "new.ttl")
    assert aside == ([] if first == "empty" else [records])


def test_only_changed_blocks_travel_and_old_ones_go(db, tmp_path):
    one, other = tmp_path / "one", tmp_path / "other"
    one.mkdir()
    content = bytearray(random.Random(1).randbytes(10 * files.BLOCK_BYTES + 5))
    (one / "records.sqlite3").write_bytes(content)
    files.send(one, None, {})
    had = files.receive(other, {}, tmp_path / "aside")
    before = set(Block.objects.values_list("pk", flat=True))
    content[3 * files.BLOCK_BYTES] ^= 1
    (one / "records.sqlite3").write_bytes(content)
    files.send(one, None, {})
    assert (Block.objects.count(), Block.objects.exclude(pk__in=before).count()) == (11, 1)
    Block.objects.filter(pk__in=before).update(deflated=b"The receiver has these, and must not need them.")
    files.receive(other, had, tmp_path / "aside")
    assert (other / "records.sqlite3").read_bytes() == content
    with pytest.raises(DataFolderError, match="damaged"):
        files.receive(tmp_path / "third", {}, tmp_path / "aside")
    (one / "records.sqlite3").unlink()
    files.send(one, None, {})
    assert (KeptFile.objects.count(), Block.objects.count()) == (0, 0)


def test_nodes_take_the_first_ones_secret_key(on, settings):
    for name in ("a", "b"):
        on(name, follow=False)
        settings.SECRET_KEY = f"the key of {name}"
        migrate()
    assert settings.SECRET_KEY == (settings.DATA_DIR / "secret-key").read_text().strip() == "the key of a"
