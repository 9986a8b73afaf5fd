import pytest

from graph import vocabulary as v
from graph.rdf.terms import Text
from ingest.marc.draft import THE_WORK
from tests.ingest.marc.records import book, linked_names, texts, values

ADDRESS = "https://example.org/a"


@pytest.mark.parametrize(
    ("field", "predicate"),
    [
        ("40 ", v.FULL_TEXT),
        ("40 $3Tome II", v.FULL_TEXT),
        ("41 $3Fulltekst$yNettbiblioteket", v.FULL_TEXT),
        ("41 ", v.WEB_LINK),
        ("42 ", v.WEB_LINK),
        ("41 $3Table of contents only", v.WEB_LINK),
        ("40 $zSample text", v.WEB_LINK),
        ("40 $qimage/jpeg", v.WEB_LINK),
    ],
)
def test_only_a_link_to_the_text_is_a_full_text(field, predicate):
    conversion = book(f"856 {field}$u{ADDRESS}")
    assert [p for s, p, o in conversion.owned if (s, o) == (THE_WORK, Text(ADDRESS))] == [predicate]


@pytest.mark.parametrize("label", ["$yKansikuva", "$3Miniatyrbilde", "$3Forlagets beskrivelse (lang)"])
def test_a_cover_or_a_blurb_is_no_link(label):
    assert values(book(f"856 42 {label}$u{ADDRESS}"), v.WEB_LINK) == []


def test_a_script_is_no_link():
    assert values(book("856 42 $ujavascript:alert(1)"), v.WEB_LINK) == []


def test_the_edition_has_its_link():
    conversion = book(f"856 40 $u{ADDRESS}")
    assert texts(conversion, v.FULL_TEXT, conversion.edition) == [ADDRESS]


def test_a_label_is_kept_without_the_words_for_full_text():
    conversion = book(f"856 41 $3Fulltekst$yNettbiblioteket$u{ADDRESS}")
    assert linked_names(conversion, v.FULL_TEXT) == ["Nettbiblioteket"]


@pytest.mark.parametrize(
    ("materials", "numbers"),
    [
        ("Vol. 02 (of 3)", ["2"]),
        ("Tome IV", ["4"]),
        ("Erster Band", ["1"]),
        ("Chapters 01 to 05", []),
        ("Volume 2, Part 41", []),
        ("Chapters 36 to the Last", []),
        ("Version 2", []),
    ],
)
def test_the_number_of_a_single_volume(materials, numbers):
    assert texts(book(f"856 40 $3{materials}$u{ADDRESS}"), v.PART_NUMBER) == numbers
