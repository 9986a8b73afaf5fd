import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from graph import vocabulary as v
from ingest.marc.identity import PERSON, Name, same_things
from tests.ingest.marc.records import book, count_things

ONE, TWO = "$0(FI-ASTERI-N)1", "$0(FI-ASTERI-N)2"
EK, AHO = "100 1_ $aEk, Bo", "100 1_ $aAho, Anna"


@pytest.mark.parametrize(
    ("details", "people"),
    [
        (["", "$d1950-", "$d1950-2020", ONE], 1),
        ([ONE, "$0https://example.org/7"], 1),
        (["$d1950-", "$d1850-"], 2),
        (["$d1950-", " Erik$d1950-", " E.$d1950-"], 1),
        ([" Erik$d1950-", " Olof$d1950-"], 2),
        (["", "$d1950-", "$d1850-"], 3),
        (["", ONE, TWO], 3),
        (["$d1950-", f"$d1950-{ONE}", f"$d1850-{TWO}"], 2),
        (["$d1950-2020", "$dd. 1908"], 2),
    ],
)
def test_namesakes(details, people):
    assert count_things(v.PERSON, *(book(EK + detail) for detail in details)) == people


def test_a_misplaced_id_does_not_join_two_people():
    books = [book(line) for line in (EK, EK + ONE, AHO, AHO + ONE, AHO + TWO)]
    assert count_things(v.PERSON, *books) == 2


def character_headings(*characters):
    return [f"600 04 $a{name}$c(fiktiivinen hahmo)" for name in characters]


@pytest.mark.parametrize(
    ("lines", "characters"),
    [
        (character_headings("Erika"), 2),
        (character_headings("Erika Berg"), 1),
        (character_headings("Peikko", "Nipsu"), 2),
        ([*character_headings("Peikko"), "490 0_ $aLaakso"], 1),
        (character_headings("Anna", "Bo"), 4),
        ([*character_headings("Anna"), "490 0_ $aTasku"], 2),
        ([*character_headings("Anna"), "490 0_ $aAnnan retket"], 1),
    ],
)
def test_characters_of_two_authors(lines, characters):
    assert count_things(v.CHARACTER_CLASS, book(EK, *lines), book(AHO, *lines)) == characters


@pytest.mark.parametrize(
    ("one", "other", "series"),
    [
        ([EK, "490 0_ $aKuuCrime", "260 __ $bKuu"], [AHO, "490 0_ $aKuu crime", "260 __ $bKuu Oy"], 1),
        ([EK, "490 0_ $aEva Berg -sarja ;$v1"], [EK, "800 1_ $aEk, Bo.$tEva Berg ;$v2"], 1),
        ([EK, "490 0_ $aSaari", "260 __ $bKuu"], [EK, "490 0_ $aSaari", "260 __ $bMaa"], 1),
        ([EK, "490 0_ $aOma poni", "260 __ $bKuu"], [AHO, "490 0_ $aOma poni", "260 __ $bMaa"], 1),
        ([EK, "490 0_ $aSaari ;$v1", "260 __ $bKuu"], [AHO, "490 0_ $aSaari ;$v1", "260 __ $bMaa"], 2),
        ([EK, "800 1_ $aEk, Bo.$tSaari"], [AHO, "800 1_ $aAho, Anna.$tSaari"], 2),
    ],
)
def test_series(one, other, series):
    assert count_things(v.SERIES, book(*one), book(*other)) == series


def test_an_era_with_a_uri_is_the_same_era():
    with_uri = book("648 _7 $a1950-talet$0https://example.org/1950")
    assert count_things(v.KEYWORD_CLASS, with_uri, book("648 _7 $a1950-luku")) == 1


IRIS = ["http://a.example/1", "http://a.example/2", "http://b.example/1", v.OWN + "1", v.OWN + "2"]
NAMES = st.builds(
    Name,
    st.sampled_from(["ek,bo", "eek,bo", "aho,anna"]),
    st.just(PERSON),
    st.sampled_from(IRIS),
    st.sampled_from(["", "1850", "1950"]),
)


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(st.lists(NAMES, max_size=8), st.randoms())
def test_order_does_not_matter_and_ids_of_one_file_stay_apart(names, random):
    pairs = list(same_things(names))
    random.shuffle(names)
    assert list(same_things(names)) == pairs
    assert len({dict(pairs).get(iri, iri) for iri in IRIS[:2]}) == 2


@pytest.mark.parametrize(("records", "joined"), [(20, {"urn:tarinasto:c": "urn:tarinasto:a"}), (19, {})])
def test_an_undated_name_means_the_namesake_with_ten_times_the_records(records, joined):
    births = {"urn:tarinasto:a": "1959", "urn:tarinasto:b": "1955", "urn:tarinasto:c": ""}
    names = [Name("ek,bo", PERSON, iri, born) for iri, born in births.items()]
    assert dict(same_things(names, uses={"urn:tarinasto:a": records, "urn:tarinasto:b": 2})) == joined


def test_an_impossible_year_of_birth_makes_no_namesake():
    assert count_things(v.PERSON, book(f"{EK}$d1842-1914"), book(f"{EK}$d182-1914")) == 1
