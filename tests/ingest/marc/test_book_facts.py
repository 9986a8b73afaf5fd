"""What one record tells of audience, format, medium, form, the original's year, awards and summaries."""

import random

import pytest

from graph import vocabulary as v
from graph.rdf.terms import Text
from ingest.marc.awards import read_award
from ingest.marc.draft import THE_WORK
from ingest.marc.summaries import in_languages, merit, without_marks
from tests.ingest.marc.records import book, linked_names, texts, values

PAGES = "300 __ $a200 s. ;$c20 cm"
AUTHOR = "100 1_ $aHalla, Sirkka,$d1900-1970."
REPRINT = "260 __ $c1999"


def fixed(dates="s1999    ", audience="|", carrier=" "):
    """An 008 that is longer than the default one, and so replaces it."""
    return f"008 000000{dates}xx     {audience}{carrier}         | fin d "


@pytest.mark.parametrize(
    ("lines", "audiences"),
    [
        ([], []),
        ([fixed(audience="j")], [v.CHILDREN]),
        ([fixed(audience="j"), "655 _7 $anuortenkirjallisuus"], [v.YOUNG_ADULTS]),
        ([fixed(audience="e")], [v.ADULTS]),
        ([fixed(audience="a"), PAGES], []),
        ([fixed(audience=" "), "084 __ $a84.2$2ykl"], [v.ADULTS]),
        (["084 __ $auHc$2kssb/8"], [v.YOUNG_ADULTS]),
        (["050 _4 $aPZ"], [v.CHILDREN]),
        (["050 00 $aPZ3.C59"], []),
        (["385 __ $aYoung adults"], [v.YOUNG_ADULTS]),
        (["521 1_ $a7-9-vuotiaille."], [v.CHILDREN]),
        (["521 __ $aAlder: 11-16 år"], [v.CHILDREN, v.YOUNG_ADULTS]),
        (["521 0_ $aLevel 5"], []),
        (["650 _0 $aOtters$vJuvenile fiction."], [v.CHILDREN]),
        (["650 _0 $aJuvenile delinquents$vFiction."], []),
        (["650 _7 $alastenkirjallisuus", "084 __ $a86.5$2ykl"], [v.ADULTS]),
    ],
)
def test_audience(lines, audiences):
    assert values(book(*lines), v.AUDIENCE) == audiences


def test_a_films_age_limit_is_no_audience():
    assert values(book("521 1_ $a7+", kind="g"), v.AUDIENCE) == []


@pytest.mark.parametrize(
    ("lines", "kind", "formats"),
    [
        ([], "a", []),
        ([PAGES], "a", [v.PRINT]),
        ([PAGES, "007 cr", "020 __ $a9789510003015$qEPUB"], "a", [v.PRINT]),
        ([PAGES, "250 __ $aLarge print ed."], "a", [v.LARGE_PRINT]),
        ([fixed(carrier="f")], "a", [v.BRAILLE]),
        ([fixed(carrier="o")], "a", [v.E_BOOK]),
        (["020 __ $a9789510003015$qEPUB"], "a", [v.E_BOOK]),
        ([fixed(carrier="o"), "655 _7 $aselkokirjat"], "i", [v.AUDIOBOOK, v.EASY_TO_READ]),
        ([PAGES, "650 _7 $ae-kirjat"], "a", [v.PRINT]),
        ([PAGES], "c", []),
    ],
)
def test_format(lines, kind, formats):
    assert values(book(*lines, kind=kind), v.FORMAT) == formats


@pytest.mark.parametrize(
    ("kind", "media"), [("a", []), ("i", []), ("g", [v.FILM_MEDIUM]), ("j", [v.MUSIC_MEDIUM])]
)
def test_medium(kind, media):
    assert values(book(kind=kind), v.MEDIUM) == media


@pytest.mark.parametrize(
    ("subtitle", "form"),
    [
        ("a play in three acts", v.PLAY),
        ("kolme näytelmää", v.PLAYS),
        ("historiallinen romaani", v.NOVEL),
        ("a study of the novel", v.WORK),
        ("novel approaches", v.WORK),
    ],
)
def test_a_subtitle_names_the_form(subtitle, form):
    assert values(book(f"245 10 $aYö :$b{subtitle}", form="0"), v.TYPE, THE_WORK) == [form]


@pytest.mark.parametrize(
    ("title", "derivations"),
    [
        ("$aYö", []),
        ("$aYö ;$bPäivä", [v.OMNIBUS]),
        ("$aYö /$cretold by Bo Ek", [v.RETELLING]),
        ("$aYö :$ba study guide", [v.STUDY]),
    ],
)
def test_derivation(title, derivations):
    assert values(book(AUTHOR, f"245 10 {title.replace(';', ' ;')}"), v.DERIVATION) == derivations


@pytest.mark.parametrize(
    ("lines", "years"),
    [
        ([], []),
        ([fixed("r19991939")], ["1939"]),
        ([fixed("r19991939"), "041 1_ $afin$heng"], []),
        (["046 __ $k1938"], ["1938"]),
        (["264 _4 $c©1950"], ["1950"]),
        (["534 __ $pAlun perin julkaistu:$c1958."], ["1958"]),
        (["500 __ $aOriginally published: London : Moon, 1939."], ["1939"]),
        (["500 __ $aFirst published 1939. This edition first published 1960."], ["1939"]),
        (["500 __ $aThis translation originally published: 1960."], []),
        (["500 __ $a1. painos 1939."], ["1939"]),
        (["500 __ $a1. painos 1939.", "041 1_ $afin$heng"], []),
        (["500 __ $aOriginally published 1839."], []),
        (["500 __ $aOriginally published 1990."], []),
    ],
)
def test_original_year(lines, years):
    assert linked_names(book(AUTHOR, REPRINT, *lines), v.ORIGINAL_YEAR) == years


@pytest.mark.parametrize(
    ("note", "awards"),
    [
        ("Finlandia-palkinto, 2020.", ["Finlandia-palkinto 2020"]),
        ("Vuoden 2020 Finlandia-palkinnon voittaja", ["Finlandia-palkinto 2020"]),
        ("Winner of the 1998 Moon Prize", ["Moon Prize 1998"]),
        ("Moon Award (2016), Sun Award (2017)", ["Moon Award 2016", "Sun Award 2017"]),
        ("Moon Medal", ["Moon Medal"]),
        ("Moon Prize, 2001; Sun Prize finalist, 2002", ["Moon Prize 2001"]),
        ("Finlandia-ehdokas 2020", []),
        ("Shortlisted: Moon Prize, 2001; Sun Prize, 2002", []),
        ("The author has won several prizes", []),
    ],
)
def test_awards(note, awards):
    assert linked_names(book(f"586 __ $a{note}"), v.WORK_AWARD) == awards


def test_a_nomination_stays_as_a_note():
    assert texts(book("586 __ $aFinlandia-ehdokas 2020."), v.PUBLICATION_HISTORY) == [
        "Finlandia-ehdokas 2020"
    ]


def test_a_general_note_may_name_an_award():
    conversion = book("500 __ $aKuu-palkinto, 2021.", "500 __ $aSpeech at the Moon Prize dinner, 1999.")
    assert linked_names(conversion, v.WORK_AWARD) == ["Kuu-palkinto 2021"]


@pytest.mark.parametrize(
    ("summary", "expected"),
    [
        ('"A fox sleeps."--Provided by publisher.', "A fox sleeps."),
        ('"A fox sleeps"--', "A fox sleeps"),
        ("A fox sleeps.--Page [4] of cover.", "A fox sleeps."),
        ("Summary: A fox [...] sleeps.", "A fox sleeps."),
        ("Kettu nukkuu. (Takakansiteksti)", "Kettu nukkuu."),
        ("Räven sover.Uppläsare:Bo Ek [Elib]", "Räven sover."),
        ("A fox sleeps--or does it?", "A fox sleeps--or does it?"),
        ('"Run," said the fox. "Now."', '"Run," said the fox. "Now."'),
    ],
)
def test_a_summary_loses_the_cataloguers_marks(summary, expected):
    assert without_marks(summary) == expected


def test_a_summary_may_be_in_another_language_than_the_book():
    summary = "The story of a fox and his friend."
    assert values(book(f"520 __ $a{summary}"), v.DESCRIPTION) == [Text(summary, "en")]


def test_two_summaries_in_one_field_are_parted():
    finnish, swedish = "Kettu on yksin ja nukkuu.", "Räven är ensam och sover på en sten."
    assert in_languages(f"{finnish} {swedish}", "sv") == [Text(finnish, "fi"), Text(swedish, "sv")]


def test_a_note_on_the_printing_is_no_description():
    assert values(book("520 __ $aIncludes index."), v.DESCRIPTION) == []


def test_no_text_breaks_the_readers_of_notes():
    pieces = [
        '"',
        "--",
        "[",
        "]",
        "(",
        ")",
        ". ",
        " ",
        "2020",
        "cover",
        "Prize",
        "och är",
        "ja on",
        "[...]",
        ";",
    ]
    chance = random.Random(1)
    for _ in range(500):
        text = "".join(chance.choices(pieces, k=chance.randrange(12)))
        read_award(text)
        assert " ".join(half.text for half in in_languages(text, "fi")) == text
        assert 0 <= merit(without_marks(text)) <= 1
