"""The API as a client sees it."""

import pytest
from django.core.management import call_command
from jsonschema import Draft7Validator

from tests.web.pages import EVERY_FIELD, SITE, Page, id_of, iri_of, json_of, labels, url_of
from web.api.throttling import ClientThrottle

ROUTES = {"works": "work", "authors": "author", "characters": "character", "series": "series"}
DIALECT_IRI = "http://example.org/dialect/"


@pytest.fixture
def every_field(ingest):
    ingest(EVERY_FIELD)


def json_schema(node):
    """Convert an OpenAPI 3.0 schema to a JSON Schema that allows only the keys that it names."""
    if isinstance(node, list):
        return [json_schema(each) for each in node]
    if not isinstance(node, dict):
        return node
    schema = {key: json_schema(value) for key, value in node.items()}
    if "properties" in schema:
        schema["additionalProperties"] = False
    return {"anyOf": [{"type": "null"}, schema]} if node.get("nullable") else schema


def test_lists_and_details_have_the_promised_keys(client, every_field):
    for route, kind in ROUTES.items():
        ref = {"id": id_of(kind), "iri": iri_of(kind), "kind": kind, "url": SITE + url_of(client, kind)}
        found = client.get(f"/api/v1/{route}/", {"iri": iri_of(kind), "lang": "en"}).json()
        assert found["count"] == 1
        assert found["next"] is None
        assert found["previous"] is None
        assert found["results"][0].items() >= ref.items()
        detail = json_of(client, route, kind)
        assert detail.items() >= (ref | {"label": found["results"][0]["label"]}).items()
        if route != "works":
            assert "The Lighthouse" in labels(detail["works"])
        assert client.get(f"/api/v1/{route}/", {"iri": iri_of("island")}).json()["count"] == 0
        assert client.get(f"/api/v1/{route}/{id_of('island')}/").status_code == 404


def test_a_work_has_its_content_and_editions(client, every_field):
    work = json_of(client, "works", "work")
    expected = {
        "authors": ["Aalto, Aino"], "genres": ["sea stories"], "themes": ["solitude"], "keywords": ["lamps"],
        "characters": ["Old Oskar"], "places": ["Far Island"], "awards": ["Beacon Prize"], "contains": [],
        "contained_in": [], "series": ["Coast Books"],
    }  # fmt: skip
    assert {key: labels(work[key]) for key in expected} == expected
    assert [series["number"] for series in work["series"]] == [2]
    assert {"text": "Fyren", "language": "sv"} in work["titles"]
    assert work["description"] == "A keeper waits."
    original, translation = work["editions"]
    assert original.items() >= {
        "iri": iri_of("original"), "title": "Majakka", "language": "fi", "year": 1950, "pages": 212,
        "isbns": ["9789510000038"], "record_ids": ["rec-1"], "translators": [], "is_original": True,
    }.items()  # fmt: skip
    assert labels(original["publishers"]) == ["Anchor Press"]
    assert labels(translation["translators"]) == ["Tolk, Tora"]


def test_an_isbn_is_found_in_any_spelling(client, every_field):
    def ids_with_isbn(isbn):
        return [work["id"] for work in client.get("/api/v1/works/", {"isbn": isbn}).json()["results"]]

    for isbn in (
        "9510000035", "951-0-00003-5", "9789510000038", " 978 951 0 00003 8 ", "ISBN-13: 978-951-0-00003-8",
        "978‑951‑0–00003–8", "urn:isbn:9510000035", "9510000035 (sid.)", "9789510000014", "9510000027",
    ):  # fmt: skip
        assert ids_with_isbn(isbn) == [id_of("work")], isbn
    assert ids_with_isbn("9789510000039") == []
    assert ids_with_isbn("951-0-00006-x") == []


def test_the_document_is_valid_and_answers_follow_it(client, every_field, tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    document = client.get("/api/v1/schema/").json()

    def get_validated(path, url):
        response = client.get(url)
        described = document["paths"][path]["get"]["responses"][str(response.status_code)]
        schema = described["content"]["application/json"]["schema"] | {"components": document["components"]}
        Draft7Validator(json_schema(schema)).validate(response.json())
        return response.json()

    for route in ROUTES:
        path = f"/api/v1/{route}/"
        assert "detail" in get_validated(path, path + "?page=x")
        for id in ["none", *(ref["id"] for ref in get_validated(path, path)["results"])]:
            get_validated(path + "{id}/", f"{path}{id}/")


@pytest.mark.parametrize(
    ("query", "header", "label"),
    [
        ("", "", "Sinuhe egyptiläinen"),
        ("", "de, sv-SE;q=0.8", "Sinuhe egyptiern"),
        ("?lang=en", "sv", "The Egyptian"),
    ],
)
def test_the_client_picks_the_language(client, dialect, query, header, label):
    response = client.get(
        f"/api/v1/works/{id_of(DIALECT_IRI + 'sinuhe')}/{query}", headers={"Accept-Language": header}
    )
    assert response.json()["label"] == label
    assert response.json()["url"].startswith(f"{SITE}/{response['Content-Language']}/")
    assert "Accept-Language" in response["Vary"]


def test_next_walks_a_whole_list(client, demo):
    url, ids = "/api/v1/works/?page_size=500&lang=sv", []
    while url:
        page = client.get(url).json()
        assert len(page["results"]) == min(100, page["count"] - len(ids))
        assert bool(page["previous"]) == bool(ids)
        url, ids = page["next"], ids + [work["id"] for work in page["results"]]
    assert page["count"] > 200
    assert len(set(ids)) == page["count"]


@pytest.mark.parametrize(
    ("path", "status"),
    [
        *((f"works/?{query}", 400) for query in ("page=0", "page=x", "page_size=0", "lang=de", "isbn=12")),
        *((f"works/?{query}", 400) for query in ("isbn=", "iri=", "iri=%00")),
        *((path, 404) for path in ("works/?page=9", "works/?page=" + "9" * 30, "works/none/", "none/")),
    ],
)
def test_errors_are_json(client, dialect, path, status):
    response = client.get(f"/api/v1/{path}")
    assert response.status_code == status
    assert list(response.json()) == ["detail"]


def test_any_site_may_read_and_none_may_write(client, dialect):
    origin = {"Origin": "https://example.org"}
    for url in ("/api/v1/works/", "/api/v1/none/"):
        assert client.get(url, headers=origin)["Access-Control-Allow-Origin"] == "*"
    preflight = client.options("/api/v1/works/", headers=origin | {"Access-Control-Request-Method": "GET"})
    assert preflight["Access-Control-Allow-Methods"] == "GET, HEAD, OPTIONS"
    assert client.post("/api/v1/works/").status_code == 405


def test_a_browser_gets_a_page_whose_links_work(client, dialect):
    html = {"Accept": "text/html"}
    assert "/api/v1/works/{id}/" in Page(client.get("/api/v1/", headers=html)).text
    links = Page(client.get("/api/v1/works/?page_size=1", headers=html)).links
    assert client.get(links[f"{SITE}/api/v1/works/?page=2&page_size=1"]).json()["previous"]


@pytest.mark.parametrize(
    ("sender", "third_status"),
    [
        ({"REMOTE_ADDR": "127.0.0.1"}, 200),
        ({"REMOTE_ADDR": "::1"}, 200),
        ({"REMOTE_ADDR": "::ffff:127.0.0.1"}, 200),
        ({"REMOTE_ADDR": "192.0.2.1"}, 429),
        ({"HTTP_X_FORWARDED_FOR": "127.0.0.1"}, 429),
    ],
)
def test_only_this_machine_is_not_throttled(client, dialect, monkeypatch, sender, third_status):
    monkeypatch.setattr(ClientThrottle, "THROTTLE_RATES", {"client": "2/day"})
    ClientThrottle.cache.clear()
    answers = [client.get("/api/v1/series/", **sender) for _ in range(3)]
    assert [answer.status_code for answer in answers] == [200, 200, third_status]
    assert ("Retry-After" in answers[-1]) == (third_status == 429)
    assert client.get("/api/v1/series/", REMOTE_ADDR="192.0.2.2").status_code == 200
    ClientThrottle.cache.clear()


def test_a_bad_value_after_a_good_one_is_named(client, dialect):
    answer = client.get("/api/v1/search/?theme=a&theme=0.5&lang=en")
    assert answer.status_code == 400
    assert answer.json()["detail"].startswith("theme: This value")
