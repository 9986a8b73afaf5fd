import pytest

from ingest.grouping.clusters import Decision
from ingest.grouping.mentions import Role
from tests.ingest.grouping.books import (
    AUTHOR,
    FROM_ENGLISH,
    by_author,
    convert_books,
    group_conversions,
    numbers_by_work,
)
from tests.ingest.marc.records import convert_record, record


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (["245 14 $aThe night!"], ["240 10 $aNight,$lsuomi", "245 10 $aYö"]),
        (["245 10 $aNight"], ["245 10 $aYö", "246 1_ $iAlkuteos:$aNight"]),
        (["245 10 $aNight"], ["245 10 $aNatt", "500 __ $aOrig:s titel: Night (engelska)"]),
        (["245 10 $aNight"], ["245 10 $aYö", "500 __ $aTranslation of: Night. London : Moon, 1950."]),
        (["245 10 $aNight"], ["245 10 $aYö", "765 0_ $tNight."]),
        (["245 10 $aNight"], ["245 10 $aYö", "240 10 $aNight. Finnish"]),
        (["245 10 $aNight"], ["245 10 $aYö", FROM_ENGLISH, "700 12 $aAho, Anna.$tNight"]),
        (["245 10 $aNight"], ["245 10 $aYö", FROM_ENGLISH, "740 0_ $aNight"]),
        (["245 10 $aYö :$bromaani"], ["245 10 $aYÖ."]),
        (["245 10 $aYö"], ["245 10 $aYö", "240 10 $aNight"]),
        (["245 10 $aNight"], ["245 10 $aAnna Aho's Night, or, The dark"]),
        (["245 10 $aSea & sky"], ["245 10 $aSea and sky"]),
        (["245 10 $aVägen.$nAndra boken"], ["240 10 $aVägen", "245 10 $aTie.$nII"]),
        (["245 10 $aVägen II"], ["240 10 $aVägen", "245 10 $aTie :$btoinen kirja"]),
        (["245 10 $aRoom five"], ["240 10 $aRoom five", "245 10 $aHuone 5"]),
        (["245 10 $aSaari", "490 0_ $aSaari ;$v1"], ["245 10 $aSaari"]),
        (["245 10 $aThe long dark night"], ["245 10 $aYö", "240 14 $aThe long dark nigt"]),
        (["245 10 $aMørke dager", {"language": "nor"}], ["245 10 $aMörka dagar", "041 1_ $aswe$hnor"]),
        (["245 10 $aRunoja", "260 __ $c1950", "300 __ $a81 s."], ["245 10 $aRunoja", "260 __ $c1960", "300 __ $a81 s."]),
    ],
)  # fmt: skip
def test_one_work(one, other):
    assert numbers_by_work((AUTHOR, *one), ("100 1_ $aAho, Anna,$d1950-", *other)) == [[0, 1]]


@pytest.mark.parametrize(
    ("common", "one", "other"),
    [
        ([AUTHOR, "240 10 $aVägen"], "245 10 $aTie.$nI", "245 10 $aTie.$nII"),
        ([AUTHOR, "240 10 $aVägen"], "245 10 $aPitkä kivinen tie I", "245 10 $aPitkä kivinen tie II"),
        ([AUTHOR, "240 10 $aVägen"], "245 10 $aTie.$pAlku", "245 10 $aTie.$pLoppu"),
        ([AUTHOR, "240 10 $aRunot.$kValikoima"], "245 10 $aYö", "245 10 $aPäivä"),
        ([AUTHOR, "245 10 $aRunoja"], "260 __ $c1950", "260 __ $c1960"),
        ([AUTHOR, "245 10 $aPoems"], "500 __ $aOne", "500 __ $aOther"),
        ([AUTHOR], "245 10 $aNight :$ba novel. Vol. 1 (of 3)", "245 10 $aNight :$ba novel. Vol. 2 (of 3)"),
        ([AUTHOR], "245 10 $aNight, or, The dark, Volume I", "245 10 $aNight, or, The dark, Volume II"),
        ([AUTHOR, "490 0_ $aNalle-sarja"], "245 10 $aNalle :$bmerellä", "245 10 $aNalle :$bmaalla"),
        ([AUTHOR, "245 10 $aNalle"], "490 0_ $aNalle ;$v2", "490 0_ $aNalle ;$v3"),
        ([AUTHOR, "655 _7 $asarjakuvat"], "245 10 $aNalle :$bmerellä", "245 10 $aNalle :$bmaalla"),
        ([AUTHOR, "240 10 $aNatt"], "245 10 $aYö", "245 10 $aYö ;$bPäivä"),
        ([AUTHOR, "500 __ $aÖversättning av Bo Ek."], "245 10 $aNatt", "245 10 $aDag"),
        ([AUTHOR, "020 __ $a951-0-12345-5"], "245 10 $aNatt", "245 10 $aDag"),
        ([AUTHOR], "245 10 $aYö", "245 10 $aYö /$cAnna Aho ; retold by Bo Ek"),
        ([AUTHOR], "245 10 $aYö", "245 10 $aYö :$bstudy guide"),
        ([AUTHOR], "655 _7 $aromaanit", "655 _7 $anäytelmät"),
        ([AUTHOR], "655 _7 $aromaanit", "655 _7 $asarjakuvat"),
        ([AUTHOR], "245 10 $aA short history of rain", "245 10 $aA shorter history of rain"),
        ([], "001 1", "001 2"),
        ([], AUTHOR, "100 1_ $aAho, Antti."),
        ([], "100 1_ $aAho, Anna,$d1850-1900", "100 1_ $aAho, Anna,$d1950-"),
        (["600 14 $aAho, Anna.$tKirja"], AUTHOR, "100 1_ $aEk, Bo"),
    ],
)
def test_two_works(common, one, other):
    assert numbers_by_work((*common, one), (*common, other)) == [[0], [1]]


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("100 1_ $aAho, A. M.", "100 1_ $aAho, Anna Maria"),
        ("100 0_ $aAnna Aho", AUTHOR),
        ("100 1_ $aDostojevski, Fjodor", "100 1_ $aDostoevsky, Fyodor"),
        ("100 1_ $aEk, Bo$0(FI-ASTERI-N)1", "100 1_ $aTammi, Pekka$0(FI-ASTERI-N)1"),
        ("700 1_ $aEk, Bo,$etoimittaja", "700 1_ $aEk, Bo"),
        ("130 0_ $aBoken", "130 0_ $aBoken.$lsuomi"),
        ("020 __ $a951-0-12345-5", "020 __ $a9789510123454"),
    ],
)
def test_the_same_title_under_other_entries(one, other):
    assert numbers_by_work([one], [other]) == [[0, 1]]


def test_an_authority_record_joins_a_name_to_its_heading():
    conversions = convert_books([AUTHOR], ["100 1_ $aLund, Annie"])
    authority = convert_record(record(AUTHOR, "400 1_ $aLund, Annie", kind="z"))
    assert len(group_conversions(conversions).works) == 2
    assert len(group_conversions([*conversions, authority]).works) == 1


def test_an_audiobook_is_the_book_but_a_film_is_not():
    assert numbers_by_work([AUTHOR], [AUTHOR, {"kind": "i"}], [AUTHOR, {"kind": "g"}]) == [[0, 1], [2]]


def test_a_remake_is_another_film():
    assert numbers_by_work(
        *([f"130 0_ $aYö (elokuva : {year})", {"kind": "g"}] for year in (1990, 2020))
    ) == [[0], [1]]


def test_a_record_that_names_several_titles_chains_none():
    originals = ["246 1_ $iAlkuteos:$aNight", "246 1_ $iAlkuteos:$aDay"]
    records = by_author(["245 10 $aNight"], ["245 10 $aDay"], ["245 10 $aAjat", FROM_ENGLISH, *originals])
    assert numbers_by_work(*records) == [[0], [1], [2]]


def test_a_wrong_uniform_title_chains_no_originals():
    english = {"language": "eng"}
    wrong = ["245 10 $aEmma", "240 10 $aNight", FROM_ENGLISH]
    right = ["245 10 $aEmma", "240 10 $aEmma", FROM_ENGLISH]
    originals = ["245 10 $aEmma", english], ["245 10 $aNight", english]
    assert numbers_by_work(*by_author(*originals, wrong, right)) == [[0, 3], [1, 2]]
    assert numbers_by_work(*by_author(*originals, wrong, right, right)) == [[0, 2, 3, 4], [1]]


def test_a_translation_of_a_translation():
    records = by_author(
        ["245 10 $aNatt"], ["245 10 $aNight", "240 10 $aNatt"], ["245 10 $aYö", "240 10 $aNight"]
    )
    assert numbers_by_work(*records) == [[0, 1, 2]]


def test_a_title_given_to_two_originals_is_a_doubt_until_it_is_decided():
    records = by_author(["245 10 $aYö", "240 10 $aNight"], ["245 10 $aYö", "240 10 $aDarkness"])
    conversions = convert_books(*records)
    assert [doubt.reason for doubt in group_conversions(conversions).doubts] == [
        "the same title, but different original titles"
    ]
    assert not group_conversions(
        conversions, [Decision(conversions[0].edition, conversions[1].edition, False)]
    ).doubts
    assert numbers_by_work(*records, decisions=[(0, 1, True)]) == [[0, 1]]


def test_a_librarian_can_part_a_work():
    assert sorted(map(len, numbers_by_work([AUTHOR], [AUTHOR], [AUTHOR], decisions=[(0, 1, False)]))) == [
        1,
        2,
    ]


def titles_in_collections(*records):
    """The titles that are inside a book, each with whether it is a book of its own too."""
    works = group_conversions(convert_books(*records)).works.values()
    return {
        (member.title, any(other.role == Role.BOOK for other in members))
        for members in works
        for member in members
        if member.role != Role.BOOK
    }


@pytest.mark.parametrize(
    "lines",
    [
        ["245 10 $aAjat", "700 12 $aAho, Anna.$tYö", "700 12 $aAho, Anna.$tPäivä"],
        ["245 10 $aAjat", "740 02 $aYö", "740 02 $aPäivä"],
        ["245 10 $aAjat :$bnovelleja", "505 0_ $aSisältö: Esipuhe ; Yö ; Päivä."],
        ["245 10 $aAjat", "655 _7 $anovellit", "505 00 $tYö /$rAnna Aho --$g2.$tPäivä."],
        ["245 10 $aYö ;$bPäivä"],
        ["245 10 $aYö ja Päivä", "240 10 $aYö", "700 1_ $aAho, Anna.$tPäivä"],
    ],
)
def test_an_omnibus_contains_its_works(lines):
    records = by_author(["245 10 $aYö"], lines)
    assert numbers_by_work(*records) == [[0], [1]]
    assert titles_in_collections(*records) == {("Yö", True), ("Päivä", False)}


@pytest.mark.parametrize("form", "0f1")
def test_chapters_are_no_works(form):
    assert not titles_in_collections([AUTHOR, "505 0_ $aLähtö -- Matka -- Paluu.", {"form": form}])


def test_a_title_story_is_not_its_collection():
    collection = [AUTHOR, "245 10 $aYö", "505 0_ $aYö -- Päivä", {"form": "j"}]
    anthology = ["245 00 $aParhaat", "505 0_ $aYö / Anna Aho -- Meri / Bo Ek", {"form": "j"}]
    assert titles_in_collections(collection, anthology) == {("Yö", False), ("Päivä", False), ("Meri", False)}
    assert len(group_conversions(convert_books(collection, anthology)).works) == 5


def test_a_title_that_has_only_unlike_subtitles_is_a_series():
    subtitles = ["at sea", "in the mountains", "or, in the mountains", "go north"]
    records = by_author(*([f"245 10 $aThe boys :$b{subtitle}"] for subtitle in subtitles))
    assert numbers_by_work(*records) == [[0], [1, 2], [3]]
    assert len(numbers_by_work(*records, *by_author(["245 10 $aThe boys"]))) == 1
