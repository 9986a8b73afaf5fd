from io import BytesIO

import pymarc
import pytest
from hypothesis import given
from hypothesis import strategies as st

from graph import vocabulary as v
from graph.errors import StoreError
from graph.kinds import Kind
from graph.rdf.terms import Text, is_iri
from ingest.linking import notes
from ingest.linking.decisions import accept, undo
from ingest.linking.discovery import discover
from ingest.linking.marc_export import write_marcxml
from ingest.linking.notes import parse, place_iri
from ingest.linking.place_resolver import resolve
from ingest.linking.things import Thing
from tests.conftest import EXAMPLE
from tests.endpoint import Front, oxigraph
from tests.ingest.linking.samples import DUMP, geoname
from tests.ingest.marc.records import book, record, texts, values

COSHMA = "Barony of Coshma, County Limerick, Province of Munster, Ireland."
PLACES = """
:munster a k:Place ; skos:prefLabel "Munster"@en, "An Mhumhain"@ga .
:county a k:Place ; skos:prefLabel "Limerick"@en, "Luimneach"@ga ; skos:broader :munster .
:city a k:Place ; skos:prefLabel "Limerick"@en ; skos:broader :county .
:coshma a k:Place ; skos:prefLabel "Coshma"@en, "Cois Máighe"@ga ; skos:broader :county .
:cork a k:Place ; skos:prefLabel "Cork"@en ; skos:broader :munster .
:namesake a k:Place ; skos:prefLabel "Coshma"@en, "Eile"@ga ; skos:broader :cork .
"""


@pytest.mark.parametrize(
    ("note", "chains"),
    [
        (COSHMA, [("Barony of Coshma", "County Limerick", "Province of Munster", "Ireland")]),
        ("Barony of Kilkea and Moone, Co. Kildare", [("Barony of Kilkea and Moone", "Co. Kildare")]),
        (
            "Baronies of Ida, Kells & Gowran, Kilkenny",
            [(f"Barony of {n}", "Kilkenny") for n in ("Ida", "Kells", "Gowran")],
        ),
        (
            "Parish of Kill, Baronies of A and B, Meath",
            [(n, "Meath") for n in ("Parish of Kill", "Barony of A", "Barony of B")],
        ),
        ("Kallio, Helsinki ; Turku.", [("Kallio", "Helsinki"), ("Turku",)]),
        ("National.", []),
        ("Data were collected in Ohio, Iowa and Utah.", []),
    ],
)
def test_notes(note, chains):
    assert list(parse(note)) == chains


NAMES = st.builds(
    "{}Kil{}".format,
    st.sampled_from(["", "Barony of ", "Co. ", "St. "]),
    st.text("aäbé", min_size=1, max_size=5),
)


@given(
    st.lists(NAMES, min_size=1, max_size=notes.MAX_LEVELS),
    st.sampled_from([",", ", ", " ,\n "]),
    st.sampled_from(["", ".", " ."]),
)
def test_a_chain_is_read_back_however_it_is_punctuated(names, comma, end):
    assert parse(comma.join(names) + end) == (tuple(names),)


@given(
    st.lists(
        st.sampled_from(["Baronies of ", "Counties ", " & ", " and ", ",", ";", "(", ")", "Ida"])
        | st.text(max_size=4)
    ).map("".join)
)
def test_any_text_gives_usable_places_or_none(note):
    chains = parse(note)
    assert len(chains) <= notes.MAX_PLACES
    for chain in chains:
        assert 0 < len(chain) <= notes.MAX_LEVELS
        assert all(name.strip() for name in chain)
        assert is_iri(place_iri(chain))


def test_a_subdivision_is_within_its_heading():
    made = book("651 _7 $aHelsinki$zKallio$xhistoria$2ysa")
    kallio, helsinki = place_iri(("Kallio", "Helsinki")), place_iri(("Helsinki",))
    assert set(values(made, v.PLACE)) == {kallio, helsinki}
    assert texts(made, v.NAME, kallio) == ["Kallio"]
    assert values(made, v.BROADER, kallio) == [helsinki]
    assert values(book("651 _7 $aHelsinki$xsuhteet$zTallinna$2ysa"), v.BROADER) == []


def resolve_notes(written, *loaded):
    chains = {chain[at:] for note in written for chain in parse(note) for at in range(len(chain))}
    ours = [
        Thing(", ".join(c), Kind.PLACE, (Text(c[0]),), parents=(", ".join(c[1:]),) * (len(c) > 1))
        for c in chains
    ]
    theirs = [Thing(str(n), Kind.PLACE, (Text(name), Text("Gaeilge", "ga"))) for n, name in enumerate(loaded)]
    return {(s, p, o) for s, p, o in resolve(*({each.iri: each for each in side} for side in (ours, theirs)))}


def test_what_a_name_alone_settles():
    def identical_places(*arguments):
        return {s: o for s, p, o in resolve_notes(*arguments) if p == v.IDENTICAL}

    assert identical_places(["Dublin, County Dublin"], "Dublin") == {"Dublin, County Dublin": "0"}
    assert identical_places(["Newport, County Mayo"], "Newport", "Newport") == {}
    assert identical_places(["Newport, County Mayo", "Newport, County Tipperary"], "Newport") == {}
    assert identical_places(["Barony of Callan"], "Callan") == {}
    assert ("Barony of Callan", v.OTHER_NAME, Text("Gaeilge", "ga")) in resolve_notes(
        ["Barony of Callan"], "Callan"
    )
    assert identical_places(["Cavan (Ireland : County)", "County Cavan, Ireland"]) == {
        "Cavan (Ireland : County)": "County Cavan, Ireland"
    }


@pytest.fixture
def import_records(ingest, tmp_path):
    def run(*books):
        made = (record(f"001 {n}", *lines, language="eng") for n, lines in enumerate(books))
        (tmp_path / "maps.mrc").write_bytes(b"".join(each.as_marc() for each in made))
        ingest(tmp_path / "maps.mrc")

    return run


def export_marcxml():
    """Return the export, and the 651 fields of each record in it."""
    stream = BytesIO()
    count = write_marcxml(stream)
    found = pymarc.parse_xml_to_array(BytesIO(stream.getvalue()))
    assert len(found) == count
    return stream.getvalue(), [[str(field)[6:] for field in each.get_fields("651")] for each in found]


@pytest.mark.parametrize("places_first", [True, False])
def test_a_note_resolves_whichever_is_loaded_first(
    import_records, turtle, ingest, client, tmp_path, places_first
):
    def search_titles(words):
        return sorted(
            hit["label"]
            for hit in client.get("/api/v1/search/", {"q": words, "kind": "work"}).json()["results"]
        )

    if places_first:
        turtle(PLACES)
    import_records(
        ["245 10 $aEstate", f"522 __ $a{COSHMA}"],
        ["245 10 $aFarm", "651 _0 $aCoshma (Cork)"],
        ["245 10 $aField", "651 _0 $aCoshma"],
    )
    assert search_titles("Limerick") == ["Estate"]
    if not places_first:
        turtle(PLACES)
    assert search_titles("Luimneach") == ["Estate"]
    assert search_titles("Máighe") == ["Estate"]
    assert search_titles("Mhumhain") == ["Estate", "Farm"]
    xml, headings = export_marcxml()
    assert headings == [
        [f"\\7$aCoshma$0{EXAMPLE}coshma$2example.org"],
        ["\\0$aCoshma (Cork)", f"\\7$aCoshma$0{EXAMPLE}namesake$2example.org"],
        ["\\0$aCoshma"],
    ]
    (tmp_path / "again.xml").write_bytes(xml)
    ingest(tmp_path / "again.xml", source="maps")
    assert export_marcxml()[1] == headings
    assert write_marcxml(BytesIO(), without={"maps"}) == 0


def test_an_accepted_link_is_exported(import_records, tmp_path):
    import_records(["245 10 $aKesä\x0b", "522 __ $aPorvoo, Uusimaa, Finland."])
    (tmp_path / "FI.txt").write_text(DUMP, encoding="utf-8")
    accept([each.id for each in discover(tmp_path / "FI.txt").proposals], "aino")
    assert export_marcxml()[1] == [[f"\\7$aPorvoo$0{geoname(3)}$2geonames"]]


@pytest.mark.slow
def test_in_an_outside_store(import_records, turtle, settings, tmp_path, without_indexes):
    (tmp_path / "FI.txt").write_text(DUMP, encoding="utf-8")
    with oxigraph() as server, Front(server) as front:
        settings.SPARQL_URL, settings.SPARQL_UPDATE_URL = front.url("query"), front.url("update")
        turtle(PLACES)
        import_records(
            ["245 10 $aEstate", f"522 __ $a{COSHMA}"], ["245 10 $aKesä", "522 __ $aPorvoo, Finland"]
        )
        ids = [each.id for each in discover(tmp_path / "FI.txt").proposals]
        accept(ids, "aino")
        assert [len(found) for found in export_marcxml()[1]] == [1, 1]
        undo(ids, "aino")
        assert [len(found) for found in export_marcxml()[1]] == [1, 0]
        settings.SPARQL_UPDATE_URL = ""
        with pytest.raises(StoreError, match="read-only"):
            accept(ids, "aino")
