"""The demo catalogue's Turtle files are complete in themselves and invent no bibliographic numbers."""

from pathlib import Path

import pytest
from pyoxigraph import RdfFormat, Store, parse

FILES = sorted((Path(__file__).parents[2] / "ingest" / "demo").glob("*.ttl"))
PREFIXES = {
    "k": "http://www.yso.fi/onto/kaunokki#",
    "skos": "http://www.w3.org/2004/02/skos/core#",
    "dce": "http://purl.org/dc/elements/1.1/",
    "geo": "http://www.w3.org/2003/01/geo/wgs84_pos#",
    "sch": "http://schema.org/",
    "xsd": "http://www.w3.org/2001/XMLSchema#",
}
WORK = "?x k:manifests_in|k:manifests_in_part [] ."


@pytest.fixture(scope="module")
def store():
    store = Store()
    for path in FILES:
        store.load(path=path, format=RdfFormat.TURTLE)
    return store


def matches(store, pattern):
    """The distinct values of ?x in a graph pattern."""
    rows = store.query(f"SELECT DISTINCT ?x WHERE {{ {pattern} }}", prefixes=PREFIXES)
    return sorted(row["x"].value for row in rows)


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_file_parses_and_says_that_it_is_model_written(path):
    assert list(parse(path=path, format=RdfFormat.TURTLE))
    assert "model-written sample" in path.read_text(encoding="utf-8").partition("@prefix")[0]


def test_catalogue_is_large_enough_to_show_search(store):
    assert len(matches(store, WORK)) >= 200
    assert len(matches(store, "[] k:tekija ?x")) >= 70


def test_every_demo_iri_in_use_is_described(store):
    pattern = """
        [] ?property ?x .
        FILTER (isIRI(?x) && STRSTARTS(STR(?x), "urn:tarinasto:demo:"))
        FILTER NOT EXISTS { ?x ?anything [] }
    """
    assert matches(store, pattern) == []


@pytest.mark.parametrize("language", ["fi", "sv", "en"])
@pytest.mark.parametrize(
    ("things", "text"),
    [
        ("?x a skos:Concept .", "skos:prefLabel"),
        ("?x a k:Place .", "skos:prefLabel"),
        (WORK, "dce:description"),
    ],
    ids=["concepts", "places", "works"],
)
def test_texts_come_in_three_languages(store, things, text, language):
    assert matches(store, things)
    missing = f'FILTER NOT EXISTS {{ ?x {text} ?text FILTER (LANG(?text) = "{language}") }}'
    assert matches(store, f"{things} {missing}") == []


def test_places_have_coordinates(store):
    pattern = """
        ?x a k:Place .
        FILTER NOT EXISTS {
            ?x geo:lat ?lat ; geo:long ?long .
            FILTER (ABS(xsd:decimal(?lat)) <= 90 && ABS(xsd:decimal(?long)) <= 180)
        }
    """
    assert matches(store, pattern) == []


def test_no_isbn_or_page_count_is_invented(store):
    assert matches(store, "?x sch:isbn|k:ISBN|k:sivuLkm []") == []
