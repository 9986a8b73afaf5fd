"""Editing a catalogue that is in an outside triple store."""

import pytest

from graph import cluster
from graph import vocabulary as v
from graph.errors import StoreUnavailable
from graph.snapshots import folders, freshness, writer
from ingest.linking import proposals
from ingest.linking.discovery import discover
from tests.conftest import PREFIXES
from tests.editor.driving import (
    BOOKS,
    Crash,
    Form,
    changes,
    crash,
    id_of,
    iri,
    marc_record,
    post_action,
    values_of,
    work_iris,
)
from tests.endpoint import STORES
from tests.graph.contents import listing, statements

pytestmark = pytest.mark.slow


@pytest.fixture(params=STORES)
def endpoint(request, data_folder, settings, tmp_path, monkeypatch):
    """The books are in a graph where no import of ours put them."""
    monkeypatch.setattr(cluster, "enabled", lambda: False)  # As one machine, on PostgreSQL too.
    path = tmp_path / "books.ttl"
    path.write_text(PREFIXES + BOOKS, encoding="utf-8")
    with STORES[request.param]() as server:
        server.load(path, "default" if request.param == "plain" else "graph=urn:books")
        settings.SPARQL_URL, settings.SPARQL_UPDATE_URL = server.query_url, server.update_url
        writer.rebuild()
        yield server


def test_a_change_that_never_reached_the_history_is_taken_back(endpoint, anna, monkeypatch):
    Form.of(anna, "mikael").replace("Mikael", "Hakim").save()
    form = Form.of(anna, "mikael").replace("Hakim", "Lost").press("remove 0 themes 0")
    with monkeypatch.context() as patch:
        patch.setattr(folders, "make_current", crash)
        with pytest.raises(Crash):
            form.press("save")
    assert values_of("mikael", v.NAME, v.THEME) == {"Lost"}
    assert len(changes()) == 1
    assert freshness.is_stale()
    writer.rebuild()
    assert values_of("mikael", v.NAME, v.THEME) == {"Hakim", "war"}
    post_action(anna, "changes/1/revert")
    assert values_of("mikael", v.NAME) == {"Mikael"}


def test_a_merge_or_link_that_never_reached_the_history_is_taken_back(
    endpoint, anna, import_marc, monkeypatch, tmp_path
):
    import_marc(marc_record(1, "Aamu", "meri"), marc_record(2, "Yö", "sota"))
    one, other = (work for work in work_iris() if work.startswith(v.OWN))
    Form.of(anna, one).replace("Aamu", "Sarastus").save()
    path = tmp_path / "places.ttl"
    path.write_text(
        PREFIXES + '<http://places.example/1> a k:Place ; skos:prefLabel "Luxor" ; geo:lat "25.7" .'
    )
    discover(path)
    (link,) = proposals.page(thing=iri("luxor")).proposals
    for action, fields in {
        f"merge/{id_of(one)}/{id_of(other)}": {"verdict": "one"},
        "links/decide": {"id": link.id, "before": "pending", "after": "accepted"},
    }.items():
        statements_before = statements()
        listing_before = listing()
        change_count = len(changes())
        with monkeypatch.context() as patch:
            patch.setattr(folders, "make_current", crash)
            with pytest.raises(Crash):
                post_action(anna, action, **fields)
            assert statements() != statements_before
            with pytest.raises(Crash):
                writer.rebuild()  # The recovery dies too.
        writer.rebuild()
        assert statements() == statements_before
        assert listing() == listing_before
        assert len(changes()) == change_count
        post_action(anna, action, **fields)
        assert len(changes()) == change_count + 1


@pytest.mark.parametrize("endpoint", ["plain"], indirect=True)
def test_typing_is_kept_while_the_store_is_down(endpoint, anna, monkeypatch):
    def fail_to_send(*arguments):
        raise StoreUnavailable

    form = Form.of(anna, "mikael").replace("Mikael", "Hakim")
    monkeypatch.setattr("graph.stores.protocol.Service.send", fail_to_send)
    assert form.press("save").status == 503
    assert 'value="Hakim"' in form.text


@pytest.mark.parametrize("endpoint", ["plain"], indirect=True)
def test_editing_is_switched_off_on_a_read_only_endpoint(endpoint, anna, settings):
    form = Form.of(anna, "mikael").replace("Mikael", "Hakim")
    settings.SPARQL_UPDATE_URL = ""
    for path in (f"/en/concepts/{id_of('war')}/", "/en/editor/", "/en/editor/duplicates/"):
        page = anna.get(path, follow=True).content.decode()
        assert "Editing is switched off" in page
        for url in ("/editor/edit/", "/editor/new/", "/editor/merge/"):
            assert url not in page
    assert form.press("save").status == 403
    assert values_of("mikael", v.NAME) == {"Mikael"}
