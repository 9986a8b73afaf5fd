"""What every thing's address does."""

import pytest
from pyoxigraph import RdfFormat, parse

from graph import vocabulary as v
from graph.errors import StoreUnavailable
from graph.stores.embedded import EmbeddedStore
from tests.web.pages import SITE, Page, get_page, id_of, page_of

pytestmark = pytest.mark.usefixtures("dialect")
DIALECT_IRI = "http://example.org/dialect/"
ID = id_of(DIALECT_IRI + "sinuhe")
URL = f"/en/works/{ID}/the-egyptian/"


@pytest.mark.parametrize(
    "path", [f"works/{ID}/", f"works/{ID}", f"works/{ID}/wrong/", f"works/{ID}/ä/", f"authors/{ID}/x/"]
)
def test_a_wrong_or_missing_slug_redirects(client, path):
    assert client.get(f"/en/{path}?a=1", follow=True).redirect_chain[-1] == (f"{URL}?a=1", 301)


def test_the_language_of_an_address_without_one_is_the_readers(client):
    assert client.get("/").url == "/fi/"
    assert client.get("/", headers={"Accept-Language": "sv-FI,en;q=0.5"}).url == "/sv/"


@pytest.mark.parametrize("name", ["sinuhe", "sinuhe_1945"])
def test_resolve_leads_a_work_or_its_edition_to_the_page(client, name):
    assert client.get("/resolve/", {"iri": DIALECT_IRI + name}, headers={"Accept-Language": "en"}).url == URL


@pytest.mark.parametrize(
    ("iri", "status"), [("", 400), (DIALECT_IRI + "none", 404), ("> } #", 404), ("\0", 404)]
)
def test_resolve_refuses_what_it_does_not_know(client, iri, status):
    assert client.get("/resolve/", {"iri": iri}).status_code == status


@pytest.mark.parametrize(
    ("query", "accept", "syntax"),
    [
        ("", "text/turtle", RdfFormat.TURTLE),
        ("", "text/html;q=0.5, application/ld+json", RdfFormat.JSON_LD),
        ("", 'application/ld+json; profile="http://www.w3.org/ns/json-ld#expanded"', RdfFormat.JSON_LD),
        ("", "text/turtle; charset=utf-8", RdfFormat.TURTLE),
        ("?format=ttl", "text/html", RdfFormat.TURTLE),
        ("?format=jsonld", "*/*", RdfFormat.JSON_LD),
    ],
)
def test_a_thing_answers_in_rdf(client, query, accept, syntax):
    response = client.get(URL + query, headers={"Accept": accept, "Origin": "https://example.org"})
    assert response["Content-Type"].startswith(syntax.media_type)
    assert "Accept" in response["Vary"].split(", ")
    assert response["Access-Control-Allow-Origin"] == "*"
    found = {(q.subject.value, q.predicate.value, q.object.value) for q in parse(response.content, syntax)}
    assert found >= {
        (DIALECT_IRI + "sinuhe", v.CREATOR, DIALECT_IRI + "waltari"),
        (DIALECT_IRI + "sinuhe_1945", v.PUBLISHER, DIALECT_IRI + "wsoy"),
        (DIALECT_IRI + "waltari", v.NAME, "Waltari, Mika"),
    }


@pytest.mark.parametrize("accept", ["*/*", "", "text/html,*/*;q=0.8", "image/png", "text/turtle;q=0", ";;,q"])
def test_other_clients_get_html(client, accept):
    assert client.get(URL, headers={"Accept": accept})["Content-Type"].startswith("text/html")


@pytest.mark.parametrize("encoding", ["identity", "gzip"])
@pytest.mark.parametrize("url", [URL, "/fi/", URL + "?format=jsonld", f"/api/v1/works/{ID}/"])
def test_an_unchanged_answer_is_304(client, url, encoding):
    headers = {"Accept-Encoding": encoding}
    tag = client.get(url, headers=headers)["ETag"]
    assert client.get(url, headers=headers | {"If-None-Match": tag}).status_code == 304
    assert client.get("/sv/", headers=headers | {"If-None-Match": tag}).status_code == 200


def test_the_head_describes_the_page(client):
    page = get_page(client, URL)
    assert {link["hreflang"]: link["href"] for link in page.find("link") if "hreflang" in link} == {
        "fi": f"{SITE}/fi/works/{ID}/sinuhe-egyptilainen/",
        "sv": f"{SITE}/sv/works/{ID}/sinuhe-egyptiern/",
        "en": SITE + URL,
    }
    assert page.find("meta", property="og:type", content="book")
    assert page.schema["@type"] == "Book"
    assert page.schema["author"][0]["name"] == "Mika Waltari"
    assert page.schema["workExample"][0]["datePublished"] == "1945"
    assert page_of(client, DIALECT_IRI + "waltari").schema["birthDate"] == "1908"


def test_the_canonical_address_keeps_only_what_changes_the_page(client):
    page = get_page(client, "/en/works/?utm_source=x&page=1&letter=N")
    assert page.find("link", rel="canonical", href=f"{SITE}/en/works/?letter=N")


@pytest.mark.parametrize("url", [URL, "/en/none/", "/api/v1/"])
def test_the_content_security_policy_is_strict(client, url):
    policy = client.get(url)["Content-Security-Policy"]
    assert {"default-src 'none'", "script-src 'self'", "style-src 'self'"} <= set(policy.split("; "))
    assert "unsafe" not in policy


def test_a_missing_page_is_explained_in_the_readers_language(client):
    responses = [client.get(f"/{language}/works/aaaaaaaaaaaa/x/") for language in ("fi", "sv", "en")]
    assert {response.status_code for response in responses} == {404}
    assert len({Page(response).text for response in responses}) == 3
    assert "not on our shelves" in Page(responses[2]).text


@pytest.mark.parametrize(("fault", "status"), [(RuntimeError, 500), (StoreUnavailable, 503)])
def test_a_fault_gives_a_page_or_json_without_its_details(client, monkeypatch, fault, status):
    def fail(store, query):
        raise fault("inner detail")

    monkeypatch.setattr(EmbeddedStore, "select", fail)
    client.raise_request_exception = False
    page = Page(client.get(URL))
    assert page.response.status_code == status
    assert "Try again" in page.links
    assert "inner detail" not in page.html
    api = client.get(f"/api/v1/works/{ID}/")
    assert api.status_code == status
    assert "inner detail" not in api.json()["detail"]
