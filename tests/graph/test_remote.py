import socket
from itertools import product

import pytest
from django.core.management import call_command

from graph import catalogue
from graph.errors import StoreError, StoreUnavailable
from graph.rdf.terms import digest
from graph.snapshots import folders, writer
from graph.stores import protocol, upload
from graph.stores.remote import RemoteStore
from tests.conftest import DIALECT
from tests.endpoint import STORES, Front, oxigraph
from tests.graph.contents import QUICK, statements, texts, version
from tests.servers import serving, tarinasto, wait_for

WORK = f"/api/v1/works/{digest('http://example.org/dialect/sinuhe')}/"
PATHS = ("/en/", "/api/v1/works/", WORK, "/healthz")


pytestmark = pytest.mark.usefixtures("without_indexes")


@pytest.fixture(params=STORES)
def endpoint(request):
    with STORES[request.param]() as server:
        yield server


@pytest.fixture
def front(data_folder, settings, monkeypatch):
    monkeypatch.setattr(protocol, "REST_SECONDS", 0)
    with oxigraph() as server, Front(server) as front:
        settings.SPARQL_URL, settings.SPARQL_UPDATE_URL = front.url("query"), front.url("update")
        yield front


def api_responses(client):
    answers = {}
    for route in ("works", "authors", "characters", "series"):
        answers[route] = client.get(f"/api/v1/{route}/?page_size=100&lang=sv").json()
        assert answers[route]["results"]
        for ref in answers[route]["results"]:
            answers[ref["id"]] = client.get(f"/api/v1/{route}/{ref['id']}/?lang=sv").json()
    return answers


@pytest.mark.parametrize(
    ("endpoint", "target"),
    [*product(["plain", "union"], ["default", "graph=urn:books"]), ("virtuoso", "graph=urn:books")],
    indirect=["endpoint"],
)
@pytest.mark.slow
def test_a_read_only_endpoint_answers_like_the_embedded_store(endpoint, target, ingest, settings, client):
    ingest(DIALECT)
    embedded = api_responses(client)
    endpoint.load(DIALECT, target)
    settings.SPARQL_URL = endpoint.query_url
    call_command("reindex")
    assert api_responses(client) == embedded
    with pytest.raises(StoreError, match="read-only"):
        ingest(DIALECT)


@pytest.mark.slow
def test_import_through_the_update_url(endpoint, ingest, turtle, settings, client, monkeypatch):
    ingest(DIALECT)
    embedded, stored = api_responses(client), statements()
    monkeypatch.setattr(upload, "PIECE_LINES", 150)
    settings.SPARQL_URL, settings.SPARQL_UPDATE_URL = endpoint.query_url, endpoint.update_url
    ingest(DIALECT)
    assert api_responses(client) == embedded
    assert statements() == stored
    before = version()
    assert ingest(DIALECT).added == 0
    assert version() == before

    turtle(r':a skos:prefLabel "x\" } } ; DROP ALL # \\u0022\n" ; k:sivuLkm 007 .', "a.ttl")
    assert {'x" } } ; DROP ALL # \\u0022\n', "7"} <= texts()
    turtle(':a skos:prefLabel "Uusi" .', "a.ttl")
    assert [str(value) for _, _, value in statements() - stored] == ["Uusi"]


@pytest.mark.parametrize("manner", ["failing_to_commit", "ignoring_updates", "redirecting", "hanging"])
@pytest.mark.slow
def test_a_failed_upload_leaves_nothing(front, manner, turtle, settings, monkeypatch):
    monkeypatch.setattr(upload, "DIRECT_LINES", 0)
    turtle(":a a k:romaani .")
    statements_before = statements()
    version_before = version()
    front.manner = manner
    settings.SPARQL_TIMEOUT = 0.2 if manner == "hanging" else 5
    with pytest.raises(StoreError) as caught:
        turtle(":b a k:romaani .")
    assert "s3cret" not in str(caught.value)
    front.manner = "working"
    assert statements() == statements_before
    assert version() == version_before


@pytest.mark.parametrize(
    "manner", ["closing", "hanging", "dripping_headers", "dripping_body", "failing", "web_page", "giving_up"]
)
@pytest.mark.slow
@pytest.mark.parametrize("without_indexes", [None], ids=["indexed"])
def test_a_bad_endpoint_gives_503_and_recovers(front, manner, client, caplog):
    front.behind.load(DIALECT)
    writer.rebuild()
    service = catalogue.current().store._queries
    front.manner = manner
    service.timeout = 0.1
    for path in PATHS:
        response = client.get(path, headers={"Accept-Language": "en"})
        assert response.status_code == 503, path
        if path != "/healthz":
            assert b"taking a break" in response.content
        assert b"127.0.0.1" not in response.content
    assert "127.0.0.1" in caplog.text
    assert "s3cret" not in caplog.text
    front.manner = "working"
    service.timeout = 5
    assert [client.get(path).status_code for path in PATHS] == [200] * len(PATHS)


@pytest.mark.parametrize("manner", ["cutting", "cutting_unsteadily", "cutting_to_the_first_page"])
@pytest.mark.slow
def test_an_answer_that_is_cut_without_a_word_is_paged_or_refused(front, manner, tmp_path):
    (path := tmp_path / "many.nt").write_text("".join(f"<urn:s{n}> <urn:p> {n} .\n" for n in range(1234)))
    front.behind.load(path)
    front.manner = manner
    rows = RemoteStore(front.url("query"), "", 30).select("SELECT ?s ?o WHERE { ?s ?p ?o }")
    if manner == "cutting_to_the_first_page":
        with pytest.raises(StoreUnavailable, match="gave 734 of 1,234 rows"):
            list(rows)
    else:
        assert sorted(int(value.text) for _, value in rows) == list(range(1234))


@pytest.mark.slow
def test_after_a_timeout_requests_fail_without_waiting(front, monkeypatch):
    monkeypatch.setattr(protocol, "REST_SECONDS", 600)
    front.manner = "hanging"
    store = RemoteStore(front.url("query"), "", 0.1)
    for cause in ("did not answer in 0.1 seconds", "too slow a moment ago"):
        with pytest.raises(StoreUnavailable, match=cause):
            store.ping()


@pytest.mark.parametrize(
    "form", ["lib:s3cret@{}/q", "{}/q?key=s3cret", "127.0.0.1:s3cret/x@{}/q", "{}/a b?s3cret"]
)
def test_a_refused_connection_or_bad_url_shows_no_secret(form):
    with socket.socket() as unused_port:
        unused_port.bind(("127.0.0.1", 0))
        url = "http://" + form.format(f"127.0.0.1:{unused_port.getsockname()[1]}")
        with pytest.raises(StoreError) as caught:
            RemoteStore(url, "", 5).ping()
    assert "s3cret" not in str(caught.value)


@pytest.mark.slow
def test_trying_an_endpoint_leaves_the_embedded_catalogue_alone(front, turtle, settings):
    turtle(':a skos:prefLabel "Ulkona" .')
    settings.SPARQL_URL = ""
    assert folders.current_folder() is None


@pytest.mark.slow
def test_serve_starts_while_the_endpoint_hangs_and_recovers(front, tmp_path):
    front.behind.load(DIALECT)
    front.manner = "hanging"
    variables = QUICK | {"TARINASTO_SPARQL_URL": front.url("query"), "TARINASTO_SPARQL_TIMEOUT": "1"}
    with serving(tmp_path / "served", "--workers", "1", variables=variables) as server:
        assert [server.get(path).status for path in PATHS] == [503] * len(PATHS)
        wait_for(lambda: "will try again" in server.log.read_text())
        failed = tarinasto(tmp_path / "served", "reindex", variables=variables, check=False)
        assert failed.returncode
        assert "did not answer" in failed.stderr
        front.manner = "working"
        wait_for(lambda: server.get(WORK).status == 200)
        assert "s3cret" not in server.log.read_text() + failed.stderr
