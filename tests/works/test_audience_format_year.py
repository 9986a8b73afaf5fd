"""A work's audience and original year, and an edition's format, on pages, in JSON and in search."""

import pytest

from graph import vocabulary as v
from graph.rdf.terms import digest
from tests.conftest import EXAMPLE
from tests.web.pages import page_of

BOOKS = f"""
@prefix t: <{v.T}> .
:raft a k:romaani ; skos:prefLabel "The Raft" ; t:originalYear "1884" ; t:audience t:children ;
    k:manifests_in [ k:ilmestymisvuosi "1910" ; t:format t:audiobook, t:easyToRead ] .
:reprint a k:romaani ; skos:prefLabel "Reprint" ; t:audience t:adults ;
    k:manifests_in [ k:ilmestymisvuosi "1900" ; t:format t:print ] .
:debut a k:romaani ; skos:prefLabel "Debut" ;
    k:manifests_in [ k:ilmestymisvuosi "1950" ; k:onEnsimmainenVersio k:true ] .
"""


@pytest.fixture(autouse=True)
def _catalogue(turtle):
    turtle(BOOKS)


def work(client, name):
    return client.get(f"/api/v1/works/{digest(EXAMPLE + name)}/?lang=en").json()


def found(client, query):
    return [
        hit["label"] for hit in client.get(f"/api/v1/search/?lang=en&kind=work&{query}").json()["results"]
    ]


def test_the_json_has_the_audience_and_the_format(client):
    raft = work(client, "raft")
    assert [ref["label"] for ref in raft["audiences"]] == ["children"]
    assert raft["editions"][0]["format"] == "audiobook"
    assert [ref["label"] for ref in raft["editions"][0]["formats"]] == ["audiobook", "easy to read"]
    assert work(client, "debut")["editions"][0]["format"] is None


def test_they_are_facets_and_search_words(client):
    assert found(client, f"audience={digest(v.CHILDREN)}") == ["The Raft"]
    assert found(client, f"format={digest(v.PRINT)}") == ["Reprint"]
    assert found(client, "q=children") == ["The Raft"]
    assert found(client, "q=audiobook") == ["The Raft"]


def test_the_parameter_format_still_picks_the_renderer(client):
    response = client.get("/api/v1/search/?kind=work&format=json", headers={"accept": "text/html, */*"})
    assert response.json()["count"] == 3
    assert found(client, f"format=json&format={digest(v.PRINT)}") == ["Reprint"]


def test_lists_go_by_the_year_of_the_original(client):
    assert work(client, "raft")["year"] == 1884
    assert found(client, "sort=oldest") == ["The Raft", "Reprint", "Debut"]


def test_the_page_says_when_it_knows_only_the_earliest_edition(client):
    assert "earliest edition here 1900" in page_of(client, "reprint").text
    assert "earliest edition here" not in page_of(client, "raft").text
    assert "earliest edition here" not in page_of(client, "debut").text
