"""Which field each term of a subject heading goes to."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from graph import vocabulary as v
from ingest.marc.fields import Fields
from ingest.marc.known_places import known_place
from ingest.marc.subject_terms import sorted_terms
from tests.ingest.marc.records import book, count_things, linked_names, record


def terms(line):
    (field,) = Fields(record(line))(line[:3])
    return sorted_terms(field, with_main_term=True)


def subjects(line):
    return {term.text: term.predicate for term in terms(line) if term.predicate != v.OTHER_HEADING}


@pytest.mark.parametrize(
    "line",
    [
        "653 __ $aFiction in English$a1900-1945$aTexts",
        "653 __ $aFiction in English, 1900- -- Texts",
        "650 _0 $aEnglish fiction$y20th century.",
        "650 _0 $aFrench fiction -- Translations into Finnish",
        "655 _0 $aLarge type books.",
        "655 _4 $aElectronic books.",
        "655 _7 $akäännökset$2slm/fin$0http://urn.fi/URN:NBN:fi:au:slm:s1",
        "655 _7 $alastenkirjallisuus$2slm/fin",
        "650 _7 $akaunokirjallisuus$2ysa",
        "655 _7 $aLjudböcker$2saogf",
        "655 _7 $aFiktionale Darstellung$2gnd-content",
        "653 __ $ato-read$akindle",
    ],
)
def test_a_heading_that_is_no_subject(line):
    assert subjects(line) == {}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (
            "650 _0 $aMurder$xInvestigation$zEngland$vJuvenile fiction.",
            {"Murder": v.THEME, "England": v.PLACE},
        ),
        ("650 _0 $aSea stories, English.", {"Sea stories, English": v.GENRE}),
        ("650 _0 $aScience fiction$xHistory and criticism.", {"Science fiction": v.THEME}),
        ("650 _7 $ahuumori$2yso/fin", {"huumori": v.THEME}),
        ("650 _0 $aCrime$vFiction.", {"Crime": v.THEME}),
        ("650 _0 $aChildren$vFiction.", {"Children": v.THEME}),
        ("650 _7 $aFICTION / Thrillers / General$2bisacsh", {"Thrillers": v.GENRE}),
        ("653 __ $aUnited States$a1960-tallet", {"United States": v.PLACE, "1960-tallet": v.ERA}),
        ("691 _2 $aOppvekst$xFortellinger", {"Oppvekst": v.THEME}),
        ("691 _2 $aOslo$xFortellinger", {"Oslo": v.PLACE}),
    ],
)
def test_subjects_go_to_their_fields(line, expected):
    assert subjects(line) == expected


def test_a_local_subject_is_kept():
    assert linked_names(book("690 __ $akalastajat"), v.THEME) == ["kalastajat"]


def test_years_with_no_end_are_no_time_of_a_story():
    assert linked_names(book("650 _0 $aWomen$y1900-"), v.EXACT_TIME) == []


def test_a_city_is_known_with_its_country():
    assert known_place("Paris (France)") == known_place("Pariisi") is not None


@pytest.mark.parametrize("heading", ["Paris (Tex.)", "Perth (Scotland)", "Perth", "Georgia"])
def test_a_namesake_is_not_guessed(heading):
    assert known_place(heading) is None


def test_a_library_of_congress_heading_is_one_character_for_all_authors():
    books = [
        book(f"100 1_ $a{author}", "600 00 $aAeneas$c(Legendary character)")
        for author in ("Ek, Bo", "Aho, Anna")
    ]
    assert count_things(v.CHARACTER_CLASS, *books) == 1


WORDS = st.sampled_from(
    ["Fiction", "Sea stories", "Norway", "1900-", "20th century", "History", "cats", "(", "/", "."]
)


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(
    st.sampled_from(["650 _0", "651 _0", "653 __", "655 _7", "690 __"]),
    WORDS,
    st.lists(st.tuples(st.sampled_from("vxyz"), WORDS), max_size=3),
)
def test_no_term_is_lost(start, head, subdivisions):
    line = f"{start} $a{head}" + "".join(f"${code}{text}" for code, text in subdivisions)
    assert len(terms(line)) == 1 + len(subdivisions)


@pytest.mark.parametrize(
    ("subdivisions", "places"), [("$zBelgium", []), ("$zItaly$zPisa", ["Italy", "Pisa"])]
)
def test_a_detectives_home_country_is_not_the_storys_place(subdivisions, places):
    assert linked_names(book(f"650 _0 $aPrivate investigators{subdivisions}$vFiction"), v.PLACE) == places


def test_a_heading_in_both_norwegian_languages_is_one_theme():
    conversion = book("650 _7 $aSkolen$2bibbi$9nob", "650 _7 $aSkulen$2bibbi$9nno")
    assert linked_names(conversion, v.THEME) == ["Skolen"]
