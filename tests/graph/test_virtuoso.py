"""What Virtuoso, as it is installed, does differently from other stores."""

import re

import pytest
from django.core.management import call_command

from graph import catalogue
from graph import vocabulary as v
from graph.access.loader import Aliases, TripleLoader
from graph.errors import StoreError, StoreUnavailable
from graph.rdf.terms import Text, digest
from graph.snapshots import writer
from graph.stores import upload
from graph.stores.dialects import Virtuoso
from graph.stores.protocol import Service
from graph.stores.remote import RemoteStore
from tests.conftest import DIALECT, EXAMPLE
from tests.endpoint import virtuoso
from tests.graph.contents import statements, texts
from tests.shared import shared_file
from tests.web.pages import EVERY_FIELD, Page, crawl

pytestmark = pytest.mark.slow

ODD_VALUES = r"""
:a a k:romaani ; :p "x"^^xsd:integer, "P1D"^^xsd:duration, "1945"^^xsd:date, "1945-02-30"^^xsd:date,
    "-0500"^^xsd:gYear, "1945"^^xsd:gYear, 60.123456789e0, "60.123455"^^xsd:float, 52.69, true, 7,
    "1944-12-31T22:00:00Z"^^xsd:dateTime, "POINT(1 2)"^^<http://www.opengis.net/ont/geosparql#wktLiteral>,
    "", ""@fi, "ä😀\n\t\\u0022\u0001"@en-gb, <http://example.org/ä%20ö> .
"""


@pytest.fixture
def server():
    with virtuoso() as server:
        yield server


@pytest.fixture
def switch_to_virtuoso(server, settings, data_folder):
    """Calling it moves the portal from the embedded store to Virtuoso."""

    def use():
        settings.SPARQL_URL, settings.SPARQL_UPDATE_URL = server.query_url, server.update_url

    return use


def export_lines(path):
    call_command("export", path)
    return set(path.read_text(encoding="utf-8").splitlines())


def test_pages_and_dumps_are_those_of_the_embedded_store(switch_to_virtuoso, ingest, client, tmp_path):
    head, *records = re.split(
        r"(?=<record[ >])", shared_file("helmet/records.xml").read_text(encoding="utf-8")
    )
    (marc := tmp_path / "records.xml").write_text(
        "".join([head, *records[:20], records[-1]]), encoding="utf-8"
    )
    ingest(EVERY_FIELD, marc)
    urls = crawl(client, ["/en/"], limit=60, follow=lambda url: url.startswith("/en/") and "?" not in url)
    # The page of open data says whether the SPARQL endpoint is on, which depends on the store.
    urls = [*(url for url in urls if url != "/en/data/"), "/en/search/?q=fyren"]
    pages = {url: Page(client.get(url)).text for url in urls}
    dump = export_lines(tmp_path / "embedded.nq")
    assert len(pages) > 20
    switch_to_virtuoso()
    ingest(EVERY_FIELD, marc)
    assert {url: Page(client.get(url)).text for url in urls} == pages
    assert export_lines(tmp_path / "outside.nq") == dump
    assert ingest(EVERY_FIELD, marc).added == 0


def test_a_dump_of_what_someone_else_loaded_has_no_system_graphs(
    without_indexes, server, ingest, settings, tmp_path
):
    ingest(DIALECT)
    embedded = export_lines(tmp_path / "embedded.nt")
    server.load(DIALECT)
    settings.SPARQL_URL = server.query_url
    writer.rebuild()
    assert export_lines(tmp_path / "outside.nt") == embedded


def test_answers_longer_than_the_row_limit_come_whole(server, tmp_path):
    numbers = range(21_000)
    path = tmp_path / "many.ttl"
    lines = [f'<urn:s{n}> <{v.NAME}> "{n}"@fi .\n' for n in numbers]
    # One twice, one that is the same in RDF but not to Virtuoso, and a number that it would round.
    path.write_text("".join(lines) + f'<urn:t> <{v.NAME}> "t", "t"^^<{v.XSD}string>, 60.123456789e0 .')
    server.load(path)
    path.write_text(lines[0])
    server.load(path, "graph=urn:more")
    assert Service(server.query_url, 60).send("SELECT ?s { ?s ?p ?o }").headers["X-SPARQL-MaxRows"] == "10000"
    store = RemoteStore(server.query_url, "", 60)
    rows = list(store.select(f"SELECT ?s ?o WHERE {{ GRAPH ?g {{ ?s <{v.NAME}> ?o }} }}"))
    assert sorted(row for row in rows if row[0] != "urn:t") == sorted(
        (f"urn:s{n}", Text(str(n), "fi")) for n in numbers
    )
    assert {value.text for subject, value in rows if subject == "urn:t"} == {"t", "60.123456789"}
    loader = TripleLoader(store, Aliases({}))
    loader.describe(f"urn:s{n}" for n in range(1500))
    assert len(loader.column(v.NAME)) == 1500


@pytest.mark.parametrize("way", ["direct", "graph store", "insert data"])
def test_values_come_back_as_they_were_and_can_be_removed(
    without_indexes, switch_to_virtuoso, turtle, monkeypatch, way
):
    turtle(ODD_VALUES, "a.ttl")
    embedded = statements()
    switch_to_virtuoso()
    if way != "direct":
        monkeypatch.setattr(upload, "DIRECT_LINES", 0)
    if way == "insert data":
        monkeypatch.setattr(Virtuoso, "graph_store_url", lambda self, url: url + "/nothing-here")
    turtle(ODD_VALUES, "a.ttl")
    assert statements() == embedded
    turtle(":a a k:romaani .", "a.ttl")
    assert len(statements()) == 1


@pytest.mark.parametrize(("failing", "left"), [("ADD SILENT", {"Uusi"}), ("staging:decided", {"Vanha"})])
def test_a_broken_upload_is_finished_or_cleared_away(
    without_indexes, server, switch_to_virtuoso, turtle, monkeypatch, failing, left
):
    switch_to_virtuoso()
    monkeypatch.setattr(upload, "DIRECT_LINES", 0)
    turtle(':a a k:romaani ; skos:prefLabel "Vanha" .', "a.ttl")
    send = Service.send

    def failing_send(self, text, *arguments):
        if failing in text:
            raise StoreUnavailable("down")
        return send(self, text, *arguments)

    with monkeypatch.context() as patch:
        patch.setattr(Service, "send", failing_send)
        with pytest.raises(StoreUnavailable):
            turtle(':a a k:romaani ; skos:prefLabel "Uusi" . :b a k:romaani .', "a.ttl")
    with writer.drafting() as draft:
        writer.publish(draft)
    assert texts() == left
    assert bool(catalogue.current().directory.by_ids([digest(EXAMPLE + "b")])) == (left == {"Uusi"})
    assert not [graph for graph in server.graphs() if "staging" in graph]


@pytest.mark.parametrize(
    ("user", "path", "cause"),
    [("dba:s3cret@", "sparql-auth", "did not accept the user and password"), ("", "sparql", "[Pp]ermission")],
)
def test_an_update_without_the_right_names_the_cause(
    without_indexes, switch_to_virtuoso, turtle, settings, user, path, cause
):
    switch_to_virtuoso()
    settings.SPARQL_UPDATE_URL = settings.SPARQL_URL.replace("//", f"//{user}").replace("sparql", path)
    with pytest.raises(StoreError, match=cause) as caught:
        turtle(":a a k:romaani .")
    assert "s3cret" not in str(caught.value)
