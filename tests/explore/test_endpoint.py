import csv
import io
from contextlib import ExitStack

import pytest
import rdflib
from django.core.management import call_command
from django.utils.http import urlencode
from rdflib.plugins.stores.sparqlstore import SPARQLStore
from rdflib.query import Result
from SPARQLWrapper import CSV, JSON, POST, POSTDIRECTLY, TURTLE, XML, SPARQLWrapper

from explore.endpoint.examples import TITLES
from graph import vocabulary as v
from graph.opendata import queries
from ingest.statements.stage import graph_name
from tests.conftest import EXAMPLE
from tests.servers import serving, wait_for
from tests.web.pages import Page, get_page

AWKWARD_TEXT = 'Äiti, "tab"\t<&>\\\nline'
AWKWARD_QUERY = 'SELECT ?a ?b ?c { VALUES (?a ?b ?c) { ("Äiti, \\"tab\\"\\t<&>\\\\\\nline"@fi UNDEF 7) } }'
EVERYTHING = "{ ?s ?p ?o }"
ENDLESS = "{ ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }"


def get_sparql(client, query, accept="*/*", **more):
    return client.get("/sparql", {"query": query, **more}, headers={"Accept": accept})


def result_rows(response):
    assert response.status_code == 200, response.content
    return [
        {name: each["value"] for name, each in row.items()} for row in response.json()["results"]["bindings"]
    ]


def test_get_and_both_forms_of_post(dialect, client):
    form = "application/x-www-form-urlencoded"
    for response in (
        get_sparql(client, AWKWARD_QUERY),
        client.post("/sparql", urlencode({"query": AWKWARD_QUERY}), form),
        client.post("/sparql", AWKWARD_QUERY.encode(), "application/sparql-query"),
    ):
        assert result_rows(response) == [{"a": AWKWARD_TEXT, "c": "7"}]
        assert response["Access-Control-Allow-Origin"] == "*"
    preflight = client.options(
        "/sparql", headers={"Origin": EXAMPLE, "Access-Control-Request-Method": "POST"}
    )
    assert "POST" in preflight["Access-Control-Allow-Methods"]


@pytest.mark.parametrize(
    ("accept", "syntax"),
    [
        ("application/sparql-results+xml", "xml"),
        ("text/csv;q=0.9, application/json;q=0.1", "csv"),
        ("text/tab-separated-values", "tsv"),
    ],
)
def test_tables_in_each_syntax(dialect, client, accept, syntax):
    (row,) = Result.parse(io.BytesIO(get_sparql(client, AWKWARD_QUERY, accept).content), format=syntax)
    assert str(row[0]) == AWKWARD_TEXT
    assert row[1] is None
    assert str(row[2]) == "7"


@pytest.mark.parametrize(
    "accept", ["text/turtle", "application/rdf+xml", "application/n-triples", "application/ld+json"]
)
def test_cut_graphs_in_each_syntax(dialect, client, settings, accept):
    settings.QUERY_ROWS = 5
    response = get_sparql(client, "CONSTRUCT WHERE" + EVERYTHING, accept)
    assert len(rdflib.Graph().parse(data=response.content, format=accept)) == 5
    assert response["X-SPARQL-Truncated"] == "rows"
    if "json" not in accept:
        assert b"Truncated" in response.content


def test_only_a_cut_result_says_so(dialect, client, settings, monkeypatch):
    settings.QUERY_ROWS = 5
    whole, cut = (get_sparql(client, f"SELECT * {EVERYTHING} LIMIT {limit}") for limit in (5, 6))
    assert "truncated" not in whole.json()
    assert "X-SPARQL-MaxRows" not in whole
    assert len(result_rows(cut)) == 5
    assert cut.json()["truncated"] is True
    assert cut["X-SPARQL-MaxRows"] == "5"
    monkeypatch.setattr(queries, "MAX_BYTES", 300)
    assert get_sparql(client, "SELECT * " + ENDLESS)["X-SPARQL-Truncated"] == "bytes"


def test_bad_requests_name_their_fault(dialect, client):
    for response, status, words in (
        (get_sparql(client, "SELECT * { ?s"), 400, "cannot be read: error at 1:"),
        (get_sparql(client, ""), 400, "not a SELECT"),
        (get_sparql(client, ["ASK {}", "ASK {}"]), 400, "exactly one"),
        (get_sparql(client, "ASK {}" + " " * queries.MAX_CHARACTERS), 413, "at most"),
        (get_sparql(client, "ASK " + "{" * 24_000 + "}" * 24_000), 400, "nested"),
        (get_sparql(client, "ASK {}", "image/png"), 406, "text/csv"),
        (get_sparql(client, "ASK {}", **{"default-graph-uri": "no iri"}), 400, "IRI"),
        (get_sparql(client, "ASK {}", update="CLEAR ALL"), 403, "read-only"),
        (client.post("/sparql", "CLEAR ALL", "application/sparql-update"), 403, "read-only"),
        (client.post("/sparql", "ASK {}", "text/plain"), 415, "application/sparql-query"),
        (client.post("/sparql", b"\xff", "application/sparql-query"), 400, "UTF-8"),
        (client.put("/sparql"), 405, "GET or POST"),
    ):
        assert response.status_code == status, response.text
        assert words in response.text


@pytest.mark.slow
def test_runaway_queries_are_stopped_and_free_their_slot(dialect, client, settings):
    settings.QUERY_SLOTS, settings.QUERY_SECONDS = 1, 0.5
    assert get_sparql(client, "SELECT (COUNT(*) AS ?n) " + ENDLESS).status_code == 504
    settings.QUERY_SECONDS, settings.QUERY_MEGABYTES = 120, 200
    doublings = "".join(f"BIND(CONCAT(?v{n}, ?v{n}, ?v{n}, ?v{n}) AS ?v{n + 1})" for n in range(14))
    assert (
        get_sparql(
            client, f"SELECT (STRLEN(?v14) AS ?n) {{ BIND('0123456789' AS ?v0) {doublings} }}"
        ).status_code
        == 507
    )
    assert get_sparql(client, "ASK" + EVERYTHING).json()["boolean"] is True


def test_queries_beyond_the_slots_are_turned_away(dialect, client, settings):
    with ExitStack() as held:
        for _ in range(settings.QUERY_SLOTS):
            held.enter_context(queries.slot())
        response = get_sparql(client, "ASK {}")
        assert response.status_code == 503
        assert response["Retry-After"] == "5"
        assert client.get("/en/works/").status_code == 200


def test_datasets_and_closed_sources(turtle, client):
    turtle(":a a k:romaani .", "one.ttl")
    turtle(":a a k:romaani . :b a k:romaani .", "two.ttl")
    one = graph_name("rdf", "one", "one.ttl")
    # As docs/open-data.md warns, what two sources say is found twice.
    assert len(result_rows(get_sparql(client, "SELECT ?s" + EVERYTHING))) == 3
    assert len(result_rows(get_sparql(client, f"SELECT ?s FROM <{one}>" + EVERYTHING))) == 1
    assert len(result_rows(get_sparql(client, "SELECT ?s" + EVERYTHING, **{"default-graph-uri": one}))) == 1
    assert result_rows(
        get_sparql(client, "SELECT ?g { GRAPH ?g {?s ?p ?o} }", **{"named-graph-uri": one})
    ) == [{"g": one}]
    call_command("sources", "two", "--closed")
    assert get_sparql(client, "ASK {}").status_code == 403
    assert "may not be passed on" in get_page(client, "/en/data/sparql/?example=themes").text
    call_command("sources", "two", "--open")
    assert get_sparql(client, "ASK {}").status_code == 200


def test_the_service_describes_itself(dialect, client):
    graph = rdflib.Graph().parse(data=client.get("/sparql").content, format="turtle")
    endpoint = rdflib.URIRef("http://www.w3.org/ns/sparql-service-description#endpoint")
    assert [str(each) for each in graph.objects(None, endpoint)] == ["http://testserver/sparql"]


@pytest.mark.parametrize("name", TITLES)
def test_each_example_finds_something_in_the_demo(demo, client, name):
    assert len(get_page(client, f"/en/data/sparql/?example={name}").find("tr")) > 5


def test_the_page_keeps_text_as_text(dialect, client):
    query = "SELECT * { VALUES (?a ?b ?c) { ('=1+1</textarea><img src=x>' -2 <javascript:alert(1)>) } }"
    page = Page(client.post("/en/data/sparql/", {"query": query}))
    assert page.find("img", src="x") == []
    assert [address for address in page.addresses if "javascript:" in address] == []
    sheet = client.post("/en/data/sparql/", {"query": query, "csv": "1"}).content.decode("utf-8-sig")
    assert list(csv.reader(io.StringIO(sheet)))[1][:2] == ["'=1+1</textarea><img src=x>", "-2"]
    refused = client.post("/en/data/sparql/", {"query": "SELECT"})
    assert refused.status_code == 400
    assert "cannot be read" in Page(refused).text


@pytest.mark.slow
def test_clients_and_downloads_on_a_real_server(tmp_path):
    with serving(tmp_path / "data") as server:
        assert server.get("/dumps/catalogue.nq.gz").status == 503
        sparql = SPARQLWrapper(server.url + "/sparql")
        sparql.setQuery(AWKWARD_QUERY)
        for syntax, check in (
            (XML, lambda found: found.getElementsByTagName("literal")),
            (CSV, lambda found: found.startswith(b"a,b,c")),
            (JSON, lambda found: found["results"]["bindings"][0]["a"]["value"] == AWKWARD_TEXT),
        ):
            sparql.setReturnFormat(syntax)
            assert check(sparql.queryAndConvert())
        sparql.setMethod(POST)
        sparql.setRequestMethod(POSTDIRECTLY)
        sparql.setQuery(f"CONSTRUCT WHERE {EVERYTHING} LIMIT 3")
        sparql.setReturnFormat(XML)
        assert len(sparql.queryAndConvert()) == 3
        sparql.setReturnFormat(TURTLE)
        assert len(rdflib.Graph().parse(data=sparql.queryAndConvert(), format="turtle")) == 3

        graph = rdflib.Graph(SPARQLStore(server.url + "/sparql"), rdflib.graph.DATASET_DEFAULT_GRAPH_ID)
        assert rdflib.URIRef("urn:tarinasto:demo:the_raven") in set(
            graph.subjects(rdflib.RDF.type, rdflib.URIRef(v.POEM))
        )
        wait_for(lambda: server.get("/dumps/catalogue.nq.gz").status == 200)
