"""Nodes in one process: a test switches between their data folders, and chooses when each follows."""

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
from tests.editor.driving import BOOKS, Form, changes, id_of, picture, post_action, signed_in, values_of
from tests.endpoint import oxigraph
from tests.graph.contents import listing, version

pytestmark = [pytest.mark.postgres, pytest.mark.slow]


@pytest.fixture
def switch_to(data_folder, settings, tmp_path, without_indexes):
    """Calling it switches to the node of that name, which then follows the others unless told not to."""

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
def anna(switch_to, turtle):
    """A librarian at node a. Both it and b have the books."""
    switch_to("a")
    turtle(BOOKS, "books.ttl")
    switch_to("b")
    switch_to("a")
    return signed_in("anna", ["catalogue"])


@contextmanager
def crashing_in(monkeypatch, module, name):
    """Make the block crash when it calls the module's function."""
    with monkeypatch.context() as patch:
        patch.setattr(module, name, lambda *arguments: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            yield


def test_edits_merges_and_imports_are_followed_and_can_be_taken_back_elsewhere(
    switch_to, anna, turtle, monkeypatch
):
    rebuilds = []
    update_indexes = writer.update_indexes

    def watched(draft, **options):
        rebuilds.append(options["rebuild"])
        return update_indexes(draft, **options)

    monkeypatch.setattr(writer, "update_indexes", watched)
    Form.of(anna, "mikael").replace("Mikael", "Hakim").save()
    post_action(anna, f"merge/{id_of('waltari')}/{id_of('valtari')}", verdict="one")
    merged = listing()
    assert ("alias", "http://example.org/valtari", "http://example.org/waltari") in merged[0]
    switch_to("b", follow=False)  # A writer catches up by itself.
    turtle(BOOKS + ":new a k:romaani .", "books.ttl")
    assert values_of("mikael", v.NAME) == {"Hakim"}
    assert len(changes()) == 2
    imported = listing()
    switch_to("a")
    assert listing() == imported
    assert len(journal.entries()) == 2
    undo(Report())
    switch_to("b")
    assert listing() == merged
    post_action(anna, "changes/1/revert")
    switch_to("a")
    assert values_of("mikael", v.NAME) == {"Mikael"}
    assert len(changes()) == 3
    version_before = version()
    changes_before = Change.objects.count()
    switch_to("a")
    assert version() == version_before
    assert Change.objects.count() == changes_before
    assert not any(rebuilds)


def test_a_new_node_and_one_that_was_long_away_build_themselves(switch_to, anna, monkeypatch):
    monkeypatch.setattr(feed, "MAX_CHANGES", 1)
    Form.of(anna, "mikael").replace("Mikael", "Aamu").save()
    Form.of(anna, "other").replace("Muu", "Aalto").save()
    latest = Change.objects.get().number
    expected = listing()
    for name in ("b", "c"):
        switch_to(name)
        assert listing() == expected
        assert len(changes()) == 2
        assert not list(folders.home().glob("set-aside-*"))
    writer.rebuild()
    assert Change.objects.get().number == latest
    writer.rebuild(everywhere=True)
    assert Change.objects.values_list("number", "subjects").get() == (latest + 1, None)


def test_another_node_takes_back_the_edit_of_one_that_died(switch_to, anna, monkeypatch):
    form = Form.of(anna, "mikael").replace("Mikael", "Lost").press("remove 0 themes 0")
    with crashing_in(monkeypatch, feed, "append"):
        form.press("save")
    assert values_of("mikael", v.NAME, v.THEME) == {"Lost"}
    switch_to("b")
    assert values_of("mikael", v.NAME, v.THEME) == {"Mikael", "war"}
    assert changes() == []
    assert not Intent.objects.exists()


def test_another_node_indexes_the_import_of_one_that_died(switch_to, anna, turtle, monkeypatch):
    with crashing_in(monkeypatch, feed, "append"):
        turtle(":new a k:romaani .")
    for name in ("b", "a"):
        switch_to(name)
        assert catalogue.current().directory.by_ids([id_of("new")])


def test_a_node_that_dies_after_telling_the_others_follows_its_own_edit(switch_to, anna, monkeypatch):
    form = Form.of(anna, "mikael").replace("Mikael", "Hakim")
    with crashing_in(monkeypatch, folders, "make_current"):
        form.press("save")
    switch_to("a")
    assert values_of("mikael", v.NAME) == {"Hakim"}
    assert len(changes()) == 1


def test_writers_take_turns_and_a_live_one_is_left_alone(switch_to, anna):
    Intent.objects.create(kind="subjects", text="null")
    with locks.held(locks.Lock.WRITE):
        switch_to("b")
        with pytest.raises(Busy), writer.drafting(patience=0.05):
            pass
        assert Intent.objects.exists()
    switch_to("b")
    assert not Intent.objects.exists()


def test_a_writer_that_lost_the_lock_cannot_publish_over_another(switch_to, anna):
    with writer.drafting() as draft:
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT pg_terminate_backend(pid, 5000) FROM pg_locks JOIN pg_database d ON d.oid = database "
                "WHERE locktype = 'advisory' AND datname = current_database() AND pid != pg_backend_pid()"
            )
        switch_to("b")
        Form.of(anna, "mikael").replace("Mikael", "Hakim").save()
        switch_to("a", follow=False)
        with pytest.raises(StoreUnavailable, match="lost its turn"):
            writer.publish(draft, rebuild=True)
    switch_to("a")
    assert len(changes()) == 1


def test_an_upload_is_on_the_other_node_before_it_is_saved(switch_to, anna):
    upload = picture()
    upload.size = len(upload.getvalue())
    name = uploads.save_picture(upload)
    content = (django_settings.MEDIA_ROOT / name).read_bytes()
    switch_to("b")
    assert (django_settings.MEDIA_ROOT / name).read_bytes() == content
    shutil.rmtree(django_settings.MEDIA_ROOT)
    writer.rebuild()
    assert (django_settings.MEDIA_ROOT / name).exists()


@pytest.mark.parametrize("first", ["empty", "with history"])
def test_one_machine_becomes_a_node_and_loses_nothing(switch_to, turtle, monkeypatch, first):
    with monkeypatch.context() as patch:
        patch.setattr(cluster, "enabled", lambda: False)
        switch_to("old", follow=False)
        turtle(BOOKS, "books.ttl")
    records = (folders.current_folder() / "records.sqlite3").read_bytes()
    switch_to("new")
    if first == "with history":
        turtle(":new a k:romaani .", "new.ttl")
    switch_to("old")
    aside = [path.read_bytes() for path in folders.home().glob("set-aside-*/records.sqlite3")]
    switch_to("new")
    (entry,) = journal.entries()
    assert entry.files[0].endswith("books.ttl" if first == "empty" else "new.ttl")
    assert aside == ([] if first == "empty" else [records])


def test_only_changed_blocks_travel_and_old_ones_go(db, tmp_path):
    one, other = tmp_path / "one", tmp_path / "other"
    one.mkdir()
    content = bytearray(random.Random(1).randbytes(10 * files.BLOCK_BYTES + 5))
    (one / "records.sqlite3").write_bytes(content)
    files.send(one, None, {})
    digests = files.receive(other, {}, tmp_path / "aside")
    before = set(Block.objects.values_list("pk", flat=True))
    content[3 * files.BLOCK_BYTES] ^= 1
    (one / "records.sqlite3").write_bytes(content)
    files.send(one, None, {})
    assert Block.objects.count() == 11
    assert Block.objects.exclude(pk__in=before).count() == 1
    Block.objects.filter(pk__in=before).update(deflated=b"The receiver has these, and must not need them.")
    files.receive(other, digests, tmp_path / "aside")
    assert (other / "records.sqlite3").read_bytes() == content
    with pytest.raises(DataFolderError, match="damaged"):
        files.receive(tmp_path / "third", {}, tmp_path / "aside")
    (one / "records.sqlite3").unlink()
    files.send(one, None, {})
    assert not KeptFile.objects.exists()
    assert not Block.objects.exists()


def test_nodes_take_the_first_ones_secret_key(switch_to, settings):
    for name in ("a", "b"):
        switch_to(name, follow=False)
        settings.SECRET_KEY = f"the key of {name}"
        migrate()
    assert settings.SECRET_KEY == "the key of a"
    assert (settings.DATA_DIR / "secret-key").read_text().strip() == "the key of a"
