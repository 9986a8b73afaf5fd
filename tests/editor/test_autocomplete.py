"""Suggestions for link fields, from the catalogue and from a stand-in for a Skosmos service."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest

from editor import skosmos
from graph import vocabulary as v
from tests.editor.driving import Form, iri, values_of

CATS = "http://www.yso.fi/onto/yso/p19378"
FELINES = "http://www.yso.fi/onto/yso/p864"
CATS_HIT = {
    "uri": CATS,
    "type": ["skos:Concept"],
    "prefLabel": "cats",
    "lang": "en",
    "vocab": "yso",
    "broader": [{"uri": FELINES, "prefLabel": "felines"}],
}
CATS_TURTLE = f"""
<{CATS}> <{v.NAME}> "cats"@en, "kissa"@fi ; <{v.BROADER}> <{FELINES}> .
<{FELINES}> <{v.NAME}> "felines"@en .
"""


class FakeSkosmos(BaseHTTPRequestHandler):
    """Answers `search` and `data` as Skosmos's Swagger description says.

    If the server's `fault` is set, that status and body are sent instead. With the status None it hangs.
    """

    def do_GET(self):
        url = urlsplit(self.path)
        parameters = dict(parse_qsl(url.query))
        self.server.requests.append(parameters)
        status, body = self.server.fault or self.answer(url.path, parameters)
        if not status:
            self.server.released.wait(30)
            return
        self.send_response(status)
        self.end_headers()
        self.wfile.write(body.encode())

    def answer(self, path, parameters):
        if path == "/rest/v1/search":
            query = parameters["query"]
            matches = query.endswith("*") and "cats".startswith(query[:-1])
            results = [CATS_HIT] if matches and "yso" in parameters["vocab"].split() else []
            return 200, json.dumps({"uri": "", "results": results})
        if path == "/rest/v1/data" and parameters == {"uri": CATS, "format": "text/turtle"}:
            return 200, CATS_TURTLE
        return 404, ""

    def log_message(self, *arguments):
        pass


@pytest.fixture
def service(settings, monkeypatch):
    server = ThreadingHTTPServer(("127.0.0.1", 0), FakeSkosmos)
    server.requests = []
    server.fault = None
    server.released = threading.Event()
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    settings.SKOSMOS_URL = f"http://127.0.0.1:{server.server_port}/rest/v1"
    monkeypatch.setattr(skosmos, "_resting_until", {})
    yield server
    server.released.set()
    server.shutdown()
    server.server_close()


def suggested(client, field, text, spec_key="work"):
    return client.get(f"/en/editor/suggestions/{spec_key}/{field}/", {"q": text}).json()


def test_suggestions_come_from_the_catalogue_and_its_vocabularies(books, anna):
    previews = {
        suggestion["iri"]: suggestion["preview"] for suggestion in suggested(anna, "places", "lux")["found"]
    }
    assert previews == {
        iri("luxor"): "Place · Egypt · 1 work: Mikael",
        iri("hotel"): "Place · Las Vegas · 0 works",
    }
    for text in ("embal", "BALSAM", "mummification"):
        assert [suggestion["label"] for suggestion in suggested(anna, "themes", text)["found"]] == [
            "embalming"
        ]
    assert suggested(anna, "authors", "mika wal")["found"][0]["iri"] == iri("waltari")
    editions = suggested(anna, "part_of", "sinu", "part")["found"]
    assert {suggestion["iri"] for suggestion in editions} == {iri("first"), iri("second")}
    for text in ("", "%", '" OR 1', "\0", "-x*", "x " * 500):
        assert suggested(anna, "authors", text)["found"] == []


def test_a_concept_from_the_service_comes_with_its_names_and_parent(books, anna, service):
    assert suggested(anna, "themes", "cat")["found"] == [
        {"iri": CATS, "label": "cats", "preview": "YSO · felines"}
    ]
    form = Form.of(anna, "other").pick("0 themes", "cat", CATS)
    service.fault = 500, ""
    form.save()
    assert values_of(CATS, v.NAME, v.BROADER) == {"cats", "kissa", FELINES}
    assert anna.get("/api/v1/search/?q=kissa&kind=work").json()["count"] == 1
    service.fault = None
    assert len(suggested(anna, "themes", "cat")["found"]) == 1


@pytest.mark.parametrize("fault", [(500, ""), (200, "<html>"), (200, '{"results": [1]}'), (None, "")])
def test_the_editor_works_on_without_the_service(books, anna, service, fault, monkeypatch):
    monkeypatch.setattr(skosmos, "TIMEOUT", 0.3)
    service.fault = fault
    for _ in range(2):
        answer = suggested(anna, "themes", "love")
        assert answer["found"]
        assert "not answering" in answer["notice"]
    status, _body = fault
    if status != 200:
        # A service that is down is left alone after the first failure.
        assert len(service.requests) <= 1
