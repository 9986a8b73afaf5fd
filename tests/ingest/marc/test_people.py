import pytest

from graph import vocabulary as v
from ingest.marc.fields import FINAF
from tests.ingest.marc.records import book, names, texts, values


def roles(made):
    return {role for role in (v.CREATOR, v.TRANSLATOR, v.ILLUSTRATOR, v.CONTRIBUTOR) if values(made, role)}


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        ("100 1_ $aEk, Bo.", {v.CREATOR}),
        ("100 1_ $aEk, Bo,$ekirjoittaja,$ekuvittaja.", {v.CREATOR, v.ILLUSTRATOR}),
        ("100 1_ $aEk, Bo,$etoimittaja.", {v.CONTRIBUTOR}),
        ("700 1_ $aEk, Bo,$eförfattare.", {v.CREATOR}),
        ("700 1_ $aEk, Bo,$eförfattare till företal.", {v.CONTRIBUTOR}),
        ("700 1_ $aEk, Bo,$ekäänt.", {v.TRANSLATOR}),
        ("700 1_ $aEk, Bo$4http://id.loc.gov/vocabulary/relators/trl", {v.TRANSLATOR}),
        ("700 1_ $aEk, Bo$4nrt", {v.CONTRIBUTOR}),
        ("700 12 $aEk, Bo,$ekirjoittaja.$tMuu.", set()),
    ],
)
def test_stated_roles(field, expected):
    assert roles(book(field)) == expected


@pytest.mark.parametrize(
    ("responsibility", "expected"),
    [
        ("Anna Aho ja Bo Ek", {v.CREATOR}),
        ("Anna Aho ; suomentanut Bo Ek", {v.TRANSLATOR}),
        ("Anna Ek ; översättning: Eva och Bo Ek", {v.TRANSLATOR}),
        ("translated by Anna Aho, illustrated by Bo Ek", {v.ILLUSTRATOR}),
        ("teksti ja kuvat: Bo Ek", {v.CREATOR, v.ILLUSTRATOR}),
        ("Anna Aho ; text established by Bo Ek", {v.CONTRIBUTOR}),
        ("based on the story by Bo Ek", {v.CONTRIBUTOR}),
        ("Anna Aho", {v.CONTRIBUTOR}),
    ],
)
def test_implied_roles(responsibility, expected):
    assert roles(book(f"245 10 $aYö /$c{responsibility}.", "700 1_ $aEk, Bo.")) == expected


@pytest.mark.parametrize(
    ("dates", "born", "died"),
    [
        ("1908-1979.", ["1908"], ["1979"]),
        ("1954-,", ["1954"], []),
        ("d. 1908", [], ["1908"]),
        ("427-347 eaa.", ["-427"], ["-347"]),
        ("active 1600-1620", [], []),
    ],
)
def test_life(dates, born, died):
    made = book(f"100 1_ $aEk, Bo,$d{dates}")
    assert (names(made, v.BORN), names(made, v.DIED)) == (born, died)


def test_names_keep_the_stops_of_abbreviations():
    made = book("100 1_ $aEk, B. O.,", "700 1_ $aEk, Bo,$cJr.,$4aut")
    assert names(made, v.CREATOR) == ["Ek, B. O.", "Ek, Bo, Jr."]


def test_a_corporate_author_with_an_id():
    made = book("110 2_ $aSeura.$0(FI-ASTERI-N)000000001.")
    assert values(made, v.CREATOR) == [FINAF + "000000001"]
    assert values(made, v.TYPE, FINAF + "000000001") == [v.ORGANISATION]


def test_an_id_on_two_people_is_given_to_neither():
    made = book("100 1_ $aEk, Bo$0(FI-ASTERI-N)1", "600 14 $aAho, Anna$0(FI-ASTERI-N)1")
    assert (names(made, v.CREATOR), names(made, v.KEYWORD)) == (["Ek, Bo"], ["Aho, Anna"])


@pytest.mark.parametrize(
    ("field", "name"),
    [
        ("600 14 $aEk, Bo$c(fiktiivinen hahmo)", "Ek, Bo"),
        ("600 04 $aBo Ek,$cfiktiv gestalt", "Bo Ek"),
        ("600 10 $aEk, Bo$c(Fictitious character from Aho)$vFiction.", "Ek, Bo"),
        ("650 _0 $aEk, Bo (Fictitious character)", "Ek, Bo"),
        ("600 34 $aEk$c(suku) (fiktiivinen yhteisö)", "Ek (suku)"),
        ("610 24 $aYön kerho (fiktiivinen yhteisö)", "Yön kerho"),
    ],
)
def test_characters(field, name):
    made = book(field)
    assert names(made, v.CHARACTER) == [name]
    assert not values(made, v.KEYWORD) + values(made, v.THEME)


def test_characters_as_a_topic_are_no_character():
    assert names(book("650 _0 $aFictitious characters (in art)"), v.CHARACTER) == []


def test_a_traced_series_is_one_series_with_the_readers_title():
    made = book("490 0_ $aTasku", "490 1_ $aSaaren murhat ;$v[2]", "800 1_ $aEk, Bo.$tÖmorden ;$vdel 2.")
    assert names(made, v.PART_SERIES) == ["Saaren murhat"]
    assert texts(made, v.PART_NUMBER) == ["2"]
    assert texts(made, v.OTHER_NAME) == ["Ömorden"]
    assert names(made, v.IN_SERIES) == ["Tasku"]
