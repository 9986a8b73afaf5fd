"""One concept is one page, whichever vocabulary named it, and facets offer the concepts that help."""

import pytest

from editor import actions
from graph import catalogue
from graph.rdf.terms import digest
from ingest.marc.draft import mint
from tests.editor.driving import Form, signed_in, work_iris
from tests.ingest.marc.records import record
from tests.shared import shared_file
from tests.web.pages import json_of, labels

YSO = "http://www.yso.fi/onto/yso/"
KAUNO = "http://www.yso.fi/onto/kauno/"
EXAMPLE = "http://example.org/"
VOCABULARY = """
:witches a skos:Concept ; skos:prefLabel "noidat"@fi, "witches"@en ; skos:altLabel "noita"@fi ; skos:broader :beings .
:beings a skos:Concept ; skos:prefLabel "oliot"@fi, "beings"@en .
:usa a skos:Concept ; skos:prefLabel "Yhdysvallat"@fi, "United States"@en .
:police a skos:Concept ; skos:prefLabel "Police (Puola)"@fi, "Police"@en .
:gift a skos:Concept ; skos:prefLabel "lahjat"@fi, "gift"@en .
:bank1 a skos:Concept ; skos:prefLabel "pankit"@fi, "banks"@en .
:bank2 a skos:Concept ; skos:prefLabel "rannat"@fi, "banks"@en, "stränder"@sv .
"""


@pytest.fixture
def books(ingest, tmp_path):
    """Imports one book for each list of subject fields."""

    def run(*subjects):
        records = (
            record(f"001 {n}", f"100 1_ $aAho{'n' * n}, Anna", f"245 10 $aKirja{'t' * n}", *lines)
            for n, lines in enumerate(subjects)
        )
        (tmp_path / "books.mrc").write_bytes(b"".join(each.as_marc() for each in records))
        ingest(tmp_path / "books.mrc")

    return run


def shown(client, key, language="fi"):
    return [labels(json_of(client, "works", iri, language)[key]) for iri in work_iris()]


def facet(client, name):
    return labels(client.get("/api/v1/search/", {"lang": "en"}).json()["facets"][name])


def hits(client, **parameters):
    return client.get("/api/v1/search/", {"kind": "work", **parameters}).json()["count"]


def test_headings_join_a_vocabulary_by_an_unambiguous_label(books, turtle, client):
    books(
        ["650 _0 $aWitches$vJuvenile fiction", "651 _0 $aUnited States"],
        ["650 _4 $anoita", "651 _4 $aYhdysvallat"],
        ["650 _0 $aPolice", "650 _7 $agift$2sao", "650 _0 $aBanks"],
    )
    turtle(VOCABULARY)
    assert shown(client, "themes") == [["noidat"], ["noidat"], ["Banks", "gift", "Police"]]
    assert shown(client, "places", "en") == [["United States"], ["United States"], []]
    old_address = client.get(f"/fi/concepts/{digest(mint('concept', 'witches', 'en'))}/witches/")
    assert old_address.url == f"/fi/concepts/{digest(EXAMPLE + 'witches')}/noidat/"
    assert hits(client, q="juvenile") == 1
    assert "beings" not in facet(client, "theme")
    assert hits(client, theme=digest(EXAMPLE + "beings")) == 2


def test_genres_and_countries_need_no_vocabulary(books, client):
    books(
        ["650 _0 $aDetective and mystery stories, English", "651 _0 $aNorway"],
        ["655 _7 $aDeckare$2saogf$0https://id.kb.se/term/saogf/Deckare", "653 __ $aNorge"],
    )
    assert shown(client, "genres") == [["salapoliisikirjallisuus"]] * 2
    assert facet(client, "genre") == ["detective fiction"]
    assert shown(client, "places") == [["Norja"]] * 2
    assert hits(client, q="rikoskirjallisuus") == 2


def test_one_wrong_id_joins_no_genres(books, client):
    slm = "$2slm/fin$0http://urn.fi/URN:NBN:fi:au:slm:s1"
    books([f"655 _7 $aeräkertomukset{slm}"], [f"655 _7 $ajännityskirjallisuus{slm}"], ["655 _0 $aThrillers"])
    assert shown(client, "genres") == [["eräkertomukset"], ["eräkertomukset"], ["jännityskirjallisuus"]]


def test_a_removed_subject_stays_removed_under_another_name(books, turtle, client):
    books(["650 _0 $aWitches"])
    Form.of(signed_in("anna", ["catalogue"]), work_iris()[0]).press("remove 0 themes 0").save()
    turtle(VOCABULARY)
    books(["650 _4 $anoidat"])
    assert shown(client, "themes") == [[]]


def test_a_heading_that_a_librarian_has_parted_stays_apart(books, turtle, client):
    turtle(VOCABULARY)
    books(["650 _0 $aWitches"])
    anna = signed_in("anna", ["catalogue"])
    actions.split_alias(anna.user, digest(EXAMPLE + "witches"), mint("concept", "witches", "en"))
    books(["650 _0 $aWitches"], ["650 _4 $anoita"])
    assert shown(client, "themes") == [["Witches"], ["noidat"]]


def test_kauno_gets_its_english_and_its_parents_through_yso(ingest, turtle, client):
    ingest(shared_file("kauno/excerpt.ttl"))
    turtle(f"""
        <{YSO}p4934> a skos:Concept ; skos:prefLabel "museot"@fi, "museums"@en ; skos:broader :institutions .
        :institutions skos:prefLabel "institutions"@en .
        <{KAUNO}p1103> a skos:Concept ; skos:prefLabel "trombit"@fi .
        :book a k:romaani ; skos:prefLabel "Kirja" ; k:teema <{KAUNO}p1182>, <{KAUNO}p1122> .
    """)
    assert shown(client, "themes", "en") == [["museums", "trombit"]]
    assert hits(client, q="institutions") == 1


def test_only_concepts_are_joined_by_equivalence(turtle):
    turtle("""
        @prefix dct: <http://purl.org/dc/terms/> .
        :a skos:exactMatch :b . :a skos:prefLabel "a" .
        :divided a skos:Concept ; dct:isReplacedBy :one, :other .
        :old a k:romaani ; dct:isReplacedBy :new .
        k:romaani owl:equivalentClass :novel .
    """)
    assert catalogue.current().directory.aliases.canonical == {EXAMPLE + "b": EXAMPLE + "a"}


def test_the_theme_facet_passes_over_shelves_and_second_names(turtle, client):
    names = ("to-read", "fiction", "science fiction", "sci fi", "dragons")
    keywords = "".join(f':k{n} a k:keyword ; skos:prefLabel "{name}"@en .' for n, name in enumerate(names))
    turtle(f"{keywords} :a a k:teos ; k:asiasana :k0, :k1, :k2, :k3, :k4 . :b a k:teos ; k:asiasana :k2 .")
    assert facet(client, "theme") == ["science fiction", "dragons"]


def test_the_rarer_terms_of_the_vocabulary(turtle, client):
    turtle("""
        :tale a ks:Sadut ; skos:prefLabel "Satu" ; k:ISBN "951-0-00003-5" ; k:eSampo <https://example.org/text> ;
            k:hasClass [ skos:prefLabel "85.1" ] ; k:sarjassa :series ; k:teema :sorrow ;
            k:alkukieli <http://lexvo.org/id/iso639-5/smi> .
        :series a k:sarja ; skos:prefLabel "Sarja" ; dce:description [ skos:prefLabel "Tales of the north"@en ] .
        :sorrow skos:prefLabel "suru"@fi ; rdfs:comment "A note on sorrow"@en .
    """)

    def page(kind, name):
        return client.get(f"/en/{kind}/{digest(EXAMPLE + name)}/", follow=True).content.decode()

    wanted = ("fairy tale", "85.1", "Sámi", "https://example.org/text")
    assert [text for text in wanted if text not in page("works", "tale")] == []
    assert hits(client, q="9510000035") == 1
    assert "Tales of the north" in page("series", "series")
    assert "A note on sorrow" in page("concepts", "sorrow")


def test_a_place_is_not_joined_to_its_namesake(books, client):
    books(
        ["651 _0 $aParis (France)"],
        ["651 _0 $aTexas$zParis"],
        ["650 _0 $aCats$zCanada$zLondon"],
        ["650 _0 $aCats$zFrance$zParis"],
    )
    assert shown(client, "places") == [
        ["Pariisi"],
        ["Paris", "Texas"],
        ["Kanada", "London (Canada)"],
        ["Pariisi", "Ranska"],
    ]


def test_a_place_under_its_country_is_the_place_with_that_qualifier(books, client):
    books(
        ["650 _0 $aMurder$zEngland$zDevon", "651 _0 $aDevon (England)"],
        ["650 _0 $aMurder$zMassachusetts$zBoston", "651 _0 $aBoston (Mass.)", "651 _0 $aBoston (England)"],
    )
    assert [len(places) for places in shown(client, "places")] == [2, 3]


def test_listed_synonyms_and_finnish_spellings_join_a_vocabulary(books, turtle, client):
    books(["650 _0 $aWorld War, 1939-1945", "651 _7 $aŠanghai$2kaunokki"])
    turtle(
        ':war a skos:Concept ; skos:prefLabel "toinen maailmansota"@fi, "Second World War"@en .'
        ':city a skos:Concept ; skos:prefLabel "Shanghai"@fi .'
    )
    assert shown(client, "themes") == [["toinen maailmansota"]]
    assert shown(client, "places") == [["Shanghai"]]
