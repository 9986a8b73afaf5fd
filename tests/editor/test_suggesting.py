import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest

from editor import skosmos as finto
from graph import vocabulary as v
from tests.editor.driving import Form, iri, said

CATS, FELINES = "http://www.yso.fi/onto/yso/p19378", "http://www.yso.fi/onto/yso/p864"


class Skosmos(BaseHTTPRequestHandler):
    """`search` and `data`, as Skosmos's Swagger description has them."""

    def do_GET(self):
        parts = urlsplit(self.path)
        asked = dict(parse_qsl(parts.query))
        self.server.asked.append(asked)
        status, body = 404, ""
        if parts.path == "/rest/v1/search":
            hit = {"uri": CATS, "type": ["skos:Concept"], "prefLabel": "cats", "lang": "en", "vocab": "yso"}
            hit["broader"] = [{"uri": FELINES, "prefLabel": "felines"}]
            matches = asked["query"].endswith("*") and "cats".startswith(asked["query"][:-1])
            status, body = (
                200,
                json.dumps({"uri": "", "results": [hit] * (matches and "yso" in asked["vocab"].split())}),
            )
        elif parts.path == "/rest/v1/data" and asked == {"uri": CATS, "format": "text/turtle"}:
            status = 200
            body = f'<{CATS}> <{v.NAME}> "cats"@en, "kissa"@fi ; <{v.BROADER}> <{FELINES}> . <{FELINES}> <{v.NAME}> "felines"@en .'
        status, body = self.server.fault or (status, body)
        if not status:
            self.server.released.wait(30)
            return
        self.send_response(status)
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *arguments):
        pass


@pytest.fixture
def skosmos(settings, monkeypatch):
    server = ThreadingHTTPServer(("127.0.0.1", 0), Skosmos)
    server.asked, server.fault, server.released = [], None, threading.Event()
    threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
    settings.SKOSMOS_URL = f"http://127.0.0.1:{server.server_port}/rest/v1"
    monkeypatch.setattr(finto, "_resting_until", {})
    yield server
    server.released.set()
    server.shutdown()
    server.server_close()


def suggested(client, field, text, sort="work"):
    return client.get(f"/en/editor/suggestions/{sort}/{field}/", {"q": text}).json()


def test_suggestions_come_from_the_catalogue_and_its_vocabularies(books, anna):
    previews = {each["iri"]: each["preview"] for each in suggested(anna, "places", "lux")["found"]}
    assert previews == {
        iri("luxor"): "Place · Egypt · 1 work: Mikael",
        iri("hotel"): "Place · Las Vegas · 0 works",
    }
    for text in ("embal", "BALSAM", "mummification"):
        assert [each["label"] for each in suggested(anna, "themes", text)["found"]] == ["embalming"]
    assert suggested(anna, "authors", "mika wal")["found"][0]["iri"] == iri("waltari")
    assert {each["iri"] for each in suggested(anna, "part_of", "sinu", "part")["found"]} == {
        iri("first"),
        iri("second"),
    }
    for text in ("", "%", '" OR 1', "\0", "-x*", "x " * 500):
        assert suggested(anna, "authors", text)["found"] == []


def test_a_concept_from_the_service_comes_with_its_names_and_parent(books, anna, skosmos):
    assert suggested(anna, "themes", "cat")["found"] == [
        {"iri": CATS, "label": "cats", "preview": "YSO · felines"}
    ]
    form = Form.of(anna, "other").pick("0 themes", "cat", CATS)
    skosmos.fault = 500, ""
    form.save()
    assert said(CATS, v.NAME, v.BROADER) == {"cats", "kissa", FELINES}
    assert anna.get("/api/v1/search/?q=kissa&kind=work").json()["count"] == 1
    skosmos.fault = None
    assert len(suggested(anna, "themes", "cat")["found"]) == 1


@pytest.mark.parametrize("fault", [(500, ""), (200, "<html>"), (200, '{"results": [1]}'), (None, "")])
def test_the_editor_works_on_without_the_service(books, anna, skosmos, fault, monkeypatch):
    monkeypatch.setattr(finto, "TIMEOUT", 0.3)
    skosmos.fault = fault
    for _ in range(2):
        answer = suggested(anna, "themes", "love")
        assert answer["found"]
        assert "not answering" in answer["notice"]
    assert fault[0] == 200 or len(skosmos.asked) <= 1
