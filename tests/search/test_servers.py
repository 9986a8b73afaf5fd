"""Solr and Elasticsearch. No such server runs here: a stand-in records what Haystack's backend sends."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit
from xml.etree import ElementTree

import pytest
from django.core.exceptions import ImproperlyConfigured
from luqum.parser import parser as lucene_parser

from graph.rdf.terms import digest
from search import engines
from search.expressions import AllOf, AnyOf, Between, Phrase, Terms, lucene
from tests.conftest import EXAMPLE


@pytest.fixture
def solr(use_engine):
    """A stand-in for Solr, which answers every query with all the documents that it was given."""
    documents, queries = {}, []

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            body = self.rfile.read(int(self.headers["Content-Length"] or 0)).decode()
            if "/update" in self.path:
                sent = [
                    {f.get("name"): f.text for f in each} for each in ElementTree.fromstring(body).iter("doc")
                ]
                documents.update({each["id"]: each for each in sent})
            else:
                queries.append(parse_qs(body or urlsplit(self.path).query))
            found = [each | {"score": 1} for each in documents.values()]
            answer = json.dumps({"response": {"numFound": len(found), "docs": found}}).encode()
            self.send_response(200)
            self.end_headers()
            self.wfile.write(answer)

        do_GET = do_POST

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        use_engine(f"http://127.0.0.1:{server.server_port}/solr/books")
        server.documents, server.queries = documents, queries
        yield server
        server.shutdown()


def test_solr_gets_documents_and_lucene_queries(solr, turtle, client):
    turtle(':w a k:teos ; skos:prefLabel "Kalevala"@fi .')
    assert solr.documents[f"graph.resource.{digest(EXAMPLE + 'w')}"]["title"] == "kalevala"
    (hit,) = client.get("/api/v1/search/", {"q": 'Kalevalan -"x y" (*:*', "facet_size": 0}).json()["results"]
    assert hit["label"] == "Kalevala"
    sent = solr.queries[-1]["q"][0]
    assert '(title:("kalevalan" OR "kalevala")^=' in sent
    assert lucene_parser.parse(sent.replace("^=", "^"))
    assert client.get("/en/search/?q=kalevala").status_code == 200


def test_a_server_that_is_down_gives_503(solr, turtle, client):
    turtle(':w a k:teos ; skos:prefLabel "Kalevala"@fi .')
    solr.shutdown()
    solr.server_close()
    assert client.get("/en/search/?q=kalevala").status_code == 503
    assert client.get("/en/works/").status_code == 200


def test_the_url_selects_the_backend(monkeypatch):
    monkeypatch.setattr(engines, "find_spec", lambda name: name == "elasticsearch")
    chosen = engines.connection("https://search.invalid:9200/fiction")
    assert "elasticsearch7" in chosen["ENGINE"]
    assert chosen["URL"] == "https://search.invalid:9200"
    assert chosen["INDEX_NAME"] == "fiction"
    with pytest.raises(ImproperlyConfigured, match="'solr' extra"):
        engines.connection("https://search.invalid/solr/fiction")
    with pytest.raises(ImproperlyConfigured, match="tantivy, whoosh"):
        engines.connection("lucene")


def test_every_kind_of_expression_is_valid_lucene():
    inner = AnyOf((Terms("a", ('x"\\', "y"), 0.001), Phrase("b", ("c", "d"), 2), AnyOf(())))
    written = lucene(AllOf((inner, Between("year", -50, 10)), (Terms("e", ("f",)),), (inner,)), "^")
    assert '"x\\"\\\\" OR "y"' in written
    assert lucene_parser.parse(written)
