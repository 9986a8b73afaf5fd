import gzip
import zipfile

import pytest

from graph.errors import BadInput
from graph.kinds import Kind
from ingest.linking import datasets, geonames
from ingest.linking.datasets import read_file
from ingest.linking.things import ancestors
from tests.conftest import EXAMPLE, PREFIXES
from tests.ingest.linking.samples import DUMP, geoname

MORE = """@prefix gn: <http://www.geonames.org/ontology#> . @prefix s: <https://schema.org/> .
@prefix wd: <http://www.wikidata.org/entity/> . @prefix wdt: <http://www.wikidata.org/prop/direct/> ."""


@pytest.fixture
def read(tmp_path):
    def run(content, problems=None):
        path = tmp_path / "file"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_file(path, [] if problems is None else problems)

    return run


def test_a_dump_gives_names_types_and_parents(read):
    things = read(DUMP)
    porvoo = things[geoname(3)]
    assert [name.text for name in porvoo.all_names] == ["Porvoo", "Borgå", "Порвоо"]
    assert porvoo.type == "settlement"
    assert porvoo.points == ((60.393, 25.665),)
    assert [each.label for each in ancestors(porvoo, things)] == ["Uusimaa", "Finland"]
    assert [each.label for each in ancestors(things[geoname(5)], things)] == ["Egypt"]


def test_a_dump_as_it_is_packed_and_saved(read, tmp_path):
    with zipfile.ZipFile(tmp_path / "FI.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("readme.txt", "geonameid : integer id of record")
        archive.writestr("FI.txt", DUMP)
    saved = (
        DUMP.replace("\n", "\r\n").encode("utf-16"),
        DUMP.replace("\n", "\r"),
        "\ufeffgeonameid" + "\tx" * 18 + "\n" + DUMP,
    )
    for content in ((tmp_path / "FI.zip").read_bytes(), gzip.compress(DUMP.encode()), *saved):
        assert read(content) == read(DUMP)


def test_a_bad_line_is_reported_and_the_rest_is_read(read):
    problems = []
    things = read(DUMP.replace("60.457", "160") + "7\tcut short\n", problems)
    assert [problem.split(":")[0] for problem in problems] == ["line 4", "line 7"]
    assert things.keys() == read(DUMP).keys()
    assert things[geoname(4)].points == ()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("Some words\nand more", "neither RDF nor a GeoNames dump"),
        ("<urn:a> <urn:b> .", "not valid RDF"),
        ("<urn:a> <urn:b> <urn:c> .", "names no place"),
        ("Title,Author\nSinuhe,Waltari\n", "it is CSV"),
        (DUMP + "x" * 200_000, "line 7 is longer"),
        (DUMP.encode("latin-1", "replace"), "line 3"),
        (b"PK\x03\x04 and no more", "damaged"),
    ],
    ids=range(8),
)
def test_bad_files(read, content, cause):
    with pytest.raises(BadInput, match=cause):
        read(content)


def test_limits(read, monkeypatch):
    monkeypatch.setattr(geonames, "MAX_THINGS", 5)
    monkeypatch.setattr(datasets, "MAX_STATEMENTS", 1)
    for content in (DUMP, PREFIXES + ':a rdfs:label "a", "b" .'):
        with pytest.raises(BadInput, match="more than"):
            read(content)


@pytest.mark.parametrize(
    "text",
    [
        ':x a k:Place ; rdfs:label "Porvoo" ; geo:lat "60,4" ; geo:long 25.7 . :up skos:prefLabel "Uusimaa" ; skos:narrower :x .',
        ':x a s:City ; s:name "Porvoo" ; s:geo [ s:latitude 60.4 ; s:longitude 25.7 ] ; s:containedInPlace [ s:name "Uusimaa" ] .',
        ':x gn:name "Porvoo" ; gn:featureCode gn:P.PPL ; geo:lat 60.4 ; geo:long 25.7 ; gn:parentADM1 :up ; gn:countryCode "FI" . :up gn:name "Uusimaa" .',
        ':x wdt:P31 wd:Q515 ; rdfs:label "Porvoo"@fi ; wdt:P625 "Point(25.7 60.4)" ; wdt:P131 :up . :up rdfs:label "Uusimaa"@fi .',
    ],
)
def test_places_in_each_vocabulary(read, text):
    things = read(PREFIXES + MORE + text)
    place = things[EXAMPLE + "x"]
    assert place.kind == Kind.PLACE
    assert place.label == "Porvoo"
    assert place.points == ((60.4, 25.7),)
    assert [each.label for each in ancestors(place, things)] == ["Uusimaa"]


@pytest.mark.parametrize(
    "text",
    [
        'a foaf:Person ; foaf:familyName "Waltari" ; foaf:givenName "Mika" ; k:timeOfBirth [ skos:prefLabel "19.9.1908" ] ; owl:sameAs <https://viaf.org/viaf/1>',
        'a s:Person ; s:name "Mika Waltari" ; s:birthDate "1908-09-19"^^xsd:date ; s:sameAs "https://viaf.org/viaf/1", "javascript:x"',
        'wdt:P31 wd:Q5 ; rdfs:label "Mika Waltari"@fi ; wdt:P569 "1908-09-19T00:00:00Z"^^xsd:dateTime ; wdt:P214 "1"',
        'a skos:Concept, foaf:Person ; skos:prefLabel "Waltari, Mika, 1908-1979" ; skos:exactMatch <https://viaf.org/viaf/1>',
    ],
)
def test_people_in_each_vocabulary(read, text):
    person = read(f"{PREFIXES}{MORE} :x {text} .")[EXAMPLE + "x"]
    assert person.kind == Kind.AUTHOR
    assert person.born == 1908
    assert person.links == ("https://viaf.org/viaf/1",)
