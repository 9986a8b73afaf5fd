import re
from html import unescape
from xml.etree import ElementTree

import pytest

from tests.web.pages import Page


def links(response, pattern):
    """Return the addresses of the links whose inner HTML matches the pattern."""
    found = re.findall(r'<a\s[^>]*?href="([^"]*)"[^>]*>(.*?)</a>', response.text, re.DOTALL)
    return [unescape(url) for url, inner in found if re.search(pattern, inner)]


def test_results_are_grouped(demo, client):
    page = client.get("/en/search/", {"q": "harry"}).text
    headings = [heading.strip() for heading in re.findall(r"<h2>([^<]+)", page)]
    assert {"Characters", "Book series", "Works"} <= set(headings)


def test_a_choice_lives_in_the_url_and_can_be_undone(demo, client):
    (chosen,) = links(client.get("/en/search/?q=murder"), ">England<")
    page = client.get("/en/search/" + chosen)
    assert re.fullmatch(r"\?q=murder&place=\w{12}", chosen)
    assert links(page, "Remove") == ["?q=murder"]
    assert page.context["count"] < client.get("/en/search/?q=murder").context["count"]


@pytest.mark.parametrize(
    "query",
    [
        "page=0",
        "page=99999",
        "page=²",
        "kind=x&sort=y",
        "theme=<b>&length=9",
        "year_from=x&year_to=-5",
        "kind=place",
    ],
)
def test_invalid_parameters_do_not_break_the_page(demo, client, query):
    assert client.get(f"/sv/search/?{query}").status_code == 200


def test_the_api_names_a_bad_parameter(demo, client):
    response = client.get("/api/v1/search/?kind=x")
    assert response.status_code == 400
    assert response.json()["detail"].startswith("kind: ")


def test_a_correction_is_shown_and_can_be_turned_down(demo, client, search_api):
    page = client.get("/en/search/?q=tolkein")
    assert "Searched for tolkien instead of “tolkein”." in Page(page).text
    assert links(page, "Search as typed") == ["?q=tolkein&spelling=typed"]
    assert "Searched for" not in client.get("/en/search/?q=tolkein&spelling=typed").text
    body = search_api("tolkein", match="best")
    assert body["understood"]["corrections"] == [{"typed": "tolkein", "used": "tolkien"}]
    assert {hit["step"] for hit in body["results"]} == {"corrected"}


def test_an_understood_filter_is_a_chip(demo, client, search_api):
    text = "murder from the 1930s"
    assert links(client.get("/en/search/", {"q": text}), "Remove") == ["?q=murder"]
    body = search_api(text, match="best")
    (understood,) = body["understood"]["filters"]
    assert understood["parameters"] == "year_from=1930&year_to=1939"
    assert {hit["year"] // 10 for hit in body["results"]} == {193}
    assert search_api(text, match="best", year_from=1950)["count"] == 0


def test_a_part_of_a_series_leads(demo, search_api):
    body = search_api("harry potter 1", match="best")
    assert body["understood"]["leading"]["reason"] == "series_part"
    assert body["results"][0]["step"] == "leading"
    assert body["results"][0]["matched"][0]["field"] == "series"
    assert len({hit["id"] for hit in body["results"]}) == body["count"]


def test_a_search_with_no_hits_suggests_others(demo, client):
    assert links(client.get("/en/search/?q=waltari+%22zzyzx%22"), "without “zzyzx”") == ["?q=waltari"]
    assert links(client.get("/en/search/?q=waltari&year_from=2000"), "without the filters") == ["?q=waltari"]


def test_the_gallery_shows_the_cover_that_matches(turtle, client):
    turtle("""
        :w a k:teos ; skos:prefLabel "Two covers" ; k:manifests_in
            [ k:kansikuva [ an:tiedostoUrl <https://covers.invalid/z.jpg> ; k:asiasana :ship ] ],
            [ k:kansikuva [ an:tiedostoUrl <https://covers.invalid/a.jpg> ; k:asiasana :cat ] ] .
        :x a k:teos ; skos:prefLabel "Animals" ; k:teema :cat .
        :cat skos:prefLabel "cats"@en ; skos:broader [ skos:prefLabel "animals"@en ] . :ship skos:prefLabel "ships"@en .
    """)
    for query, picture in (("animal", "a.jpg"), ("ship", "z.jpg")):
        (cover,) = client.get("/en/covers/", {"q": query}).context["covers"]
        assert cover.picture.endswith(picture)
    assert client.get("/en/covers/").context["count"] == 1


def test_opensearch(dialect, client):
    assert 'href="/sv/search/opensearch.xml"' in client.get("/sv/").text
    root = ElementTree.fromstring(client.get("/sv/search/opensearch.xml").content)
    page, suggestions = (
        url.get("template").replace("{searchTerms}", "lago") for url in root.findall("{*}Url")
    )
    assert client.get(page).status_code == 200
    assert client.get(suggestions).json()[:3] == ["lago", ["The Lagoon"], ["Joseph Conrad"]]
