import pytest

from graph import catalogue
from graph import vocabulary as v
from graph.rdf.terms import digest
from search import facets

pytestmark = pytest.mark.usefixtures("engine")


def facet_counts(answer, name):
    return {value["label"]: value["count"] for value in answer["facets"][name]}


@pytest.mark.parametrize("query", ["", "love"])
@pytest.mark.parametrize("kind", ["work", "author"])
def test_a_count_is_what_a_click_gives(demo, search_api, query, kind):
    offered = search_api(query, kind=kind, facet_size=2)
    for name, values in offered["facets"].items():
        for value in values[:2]:
            choice = {name: value["id"]}
            if name == "decade":
                choice = {"year_from": value["id"], "year_to": int(value["id"]) + 9}
            else:
                remaining = search_api(
                    query, kind=kind, facet_size=0, page_size=1, **{name: "-" + value["id"]}
                )["count"]
                assert remaining == offered["count"] - value["count"]
            assert (
                search_api(query, kind=kind, facet_size=0, page_size=1, **choice)["count"] == value["count"]
            ), name


def test_counts_agree_with_sparql(demo, search_api):
    rows = catalogue.current().store.select(f"""
        SELECT ?place (COUNT(DISTINCT ?work) AS ?n)
        {" ".join(f"FROM <{g}>" for (g,) in catalogue.current().store.select("SELECT DISTINCT ?g { GRAPH ?g {} }"))}
        {{ ?work <{v.HAS_EDITION}>|<{v.HAS_PART}> [] ; <{v.PLACE}>/<{v.BROADER}>* ?place }} GROUP BY ?place
    """)
    expected = {place: int(count.text) for place, count in rows}
    found = {value["iri"]: value["count"] for value in search_api(facet_size=100)["facets"]["place"]}
    assert len(found) > 50
    assert found == expected


def test_every_facet_has_values(demo, search_api):
    empty = [name for name, values in search_api()["facets"].items() if not values]
    assert empty == ["audience", "format", "length"]  # The demo does not give these.
    assert set(search_api(kind="author")["facets"]) == {facet.name for facet in facets.OF_AUTHORS}


SHELF = """
    :crime skos:prefLabel "crime"@en . :murder skos:prefLabel "murder, foul"@en ; skos:broader :crime .
    :love skos:prefLabel "love"@en ; owl:sameAs :amor .
    :pen skos:prefLabel "Pen" ; k:sameAs [ foaf:gender k:female ] .
    :a a k:romaani ; skos:prefLabel "A" ; k:teema :murder, :crime, :love ; k:tekija :pen ;
        k:manifests_in [ k:kieli lang:fin ; k:sivuLkm "250 s." ], [ k:kieli lang:swe ] .
    :b a k:romaani ; skos:prefLabel "B" ; k:teema :murder ; k:manifests_in [ k:kieli lang:swe ; k:sivuLkm 900 ] .
    :c a k:runo ; skos:prefLabel "C" ; k:teema :amor ; k:manifests_in [ k:kieli lang:eng ] .
    :d a k:runo ; skos:prefLabel "D" .
"""


def test_choices_combine(turtle, search_api, hit_labels):
    turtle(SHELF)
    crime, murder, love, amor = (
        digest(f"http://example.org/{name}") for name in ("crime", "murder", "love", "amor")
    )
    finnish, english = (digest(v.LEXVO + code) for code in ("fin", "eng"))
    everything = search_api()
    assert [(value["label"], value["count"], value["depth"]) for value in everything["facets"]["theme"]] == [
        ("crime", 2, 0),
        ("murder, foul", 2, 1),
        ("love", 2, 0),
    ]
    assert facet_counts(everything, "length") == {"201–300 pages": 1, "over 500 pages": 1}
    assert facet_counts(everything, "author_gender") == {"female": 1}
    assert hit_labels(theme=[crime, love]) == ["A"]
    assert hit_labels(theme=[amor, "-" + murder]) == ["C"]
    assert hit_labels(theme="-" + crime, sort="title") == ["C", "D"]
    assert hit_labels(language=[finnish, english], sort="title") == ["A", "C"]
    assert hit_labels(theme="aaaaaaaaaaaa") == []
    # The other languages stay on offer, counted within the theme.
    assert facet_counts(search_api(language=finnish, theme=crime), "language") == {"Swedish": 2, "Finnish": 1}


def test_has_finds_works_by_the_data_that_they_have(engine, turtle, hit_labels, client):
    turtle(""":a a k:romaani ; skos:prefLabel "Sea" ; k:onPalkinto :prize ; k:manifests_in [ k:kaantaja :t ; k:ilmestymisvuosi 1974 ] .
    :b a k:romaani ; skos:prefLabel "Lake" ; k:manifests_in [ k:sivuLkm 100 ] .""")
    assert hit_labels(has="award") == ["Sea"]
    assert hit_labels(has="translated-1970") == ["Sea"]
    assert hit_labels(has="-translation") == ["Lake"]
    assert hit_labels(has="original-pages") == ["Lake"]
    assert "Works: 1" in client.get("/en/statistics/?q=lake").text
