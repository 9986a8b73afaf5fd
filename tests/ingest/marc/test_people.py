import pytest

from graph import vocabulary as v
from ingest.marc.fields import FINAF
from tests.ingest.marc.records import book, linked_names, texts, values


def credited_roles(conversion):
    return {
        role for role in (v.CREATOR, v.TRANSLATOR, v.ILLUSTRATOR, v.CONTRIBUTOR) if values(conversion, role)
    }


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
    assert credited_roles(book(field)) == expected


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
    assert credited_roles(book(f"245 10 $aYö /$c{responsibility}.", "700 1_ $aEk, Bo.")) == expected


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
    conversion = book(f"100 1_ $aEk, Bo,$d{dates}")
    assert linked_names(conversion, v.BORN) == born
    assert linked_names(conversion, v.DIED) == died


def test_names_keep_the_stops_of_abbreviations():
    conversion = book("100 1_ $aEk, B. O.,", "700 1_ $aEk, Bo,$cJr.,$4aut")
    assert linked_names(conversion, v.CREATOR) == ["Ek, B. O.", "Ek, Bo, Jr."]


def test_a_corporate_author_with_an_id():
    conversion = book("110 2_ $aSeura.$0(FI-ASTERI-N)000000001.")
    assert values(conversion, v.CREATOR) == [FINAF + "000000001"]
    assert values(conversion, v.TYPE, FINAF + "000000001") == [v.ORGANISATION]


def test_an_id_on_two_people_is_given_to_neither():
    conversion = book("100 1_ $aEk, Bo$0(FI-ASTERI-N)1", "600 14 $aAho, Anna$0(FI-ASTERI-N)1")
    assert linked_names(conversion, v.CREATOR) == ["Ek, Bo"]
    assert linked_names(conversion, v.KEYWORD) == ["Aho, Anna"]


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
    conversion = book(field)
    assert linked_names(conversion, v.CHARACTER) == [name]
    assert not values(conversion, v.KEYWORD)
    assert not values(conversion, v.THEME)


def test_characters_as_a_topic_are_no_character():
    assert linked_names(book("650 _0 $aFictitious characters (in art)"), v.CHARACTER) == []


def test_a_traced_series_is_one_series_with_the_readers_title():
    conversion = book(
        "490 0_ $aTasku", "490 1_ $aSaaren murhat ;$v[2]", "800 1_ $aEk, Bo.$tÖmorden ;$vdel 2."
    )
    assert linked_names(conversion, v.PART_SERIES) == ["Saaren murhat"]
    assert texts(conversion, v.PART_NUMBER) == ["2"]
    assert texts(conversion, v.OTHER_NAME) == ["Ömorden"]
    assert linked_names(conversion, v.IN_SERIES) == ["Tasku"]


@pytest.mark.parametrize(
    ("heading", "born"),
    [
        ("Ek, Bo (1951-....)", ["1951"]),
        ("Ek, Bo, 1951-2020.", ["1951"]),
        ("Ek, Bo, f. 1951", ["1951"]),
        ("Ek, Bo [1951-]", ["1951"]),
        ("Ek, Bo (1951-2020 ; romancier)", ["1951"]),
        ("Ek, Bo, 1951- [from old catalog]", ["1951"]),
        ("Ek, Bo, [from old catalog]", []),
        ("Ek, Bo (ed.).", []),
    ],
)
def test_dates_and_notes_are_no_part_of_a_name(heading, born):
    conversion = book(f"100 1_ $a{heading}")
    assert linked_names(conversion, v.CREATOR) == ["Ek, Bo"]
    assert linked_names(conversion, v.BORN) == born


@pytest.mark.parametrize("name", ["Anna (Queen)", "Ek, [Bo]", "Agent 007"])
def test_what_belongs_to_a_name_stays(name):
    assert linked_names(book(f"100 0_ $a{name}"), v.CREATOR) == [name]


@pytest.mark.parametrize(
    "lines",
    [
        ["710 2_ $aKuu$4pbl"],
        ["710 2_ $aKuu Oy", "260 __ $bKuu", "245 10 $aYö /$cKuu"],
        ["110 2_ $aKustannusosakeyhtiö Kuu", "260 __ $bKuu"],
    ],
)
def test_a_publisher_is_only_the_publisher(lines):
    conversion = book(*lines, form="f")
    assert not credited_roles(conversion)
    assert linked_names(conversion, v.PUBLISHER) == ["Kuu"]


def test_a_society_may_write_what_it_publishes():
    assert linked_names(book("110 2_ $aSeura", "260 __ $bSeura", form="0"), v.CREATOR) == ["Seura"]


def test_a_subtitle_in_the_contents_is_no_author():
    conversion = book("100 1_ $aEk, Bo", "505 0_ $aYö / A winter tale -- Meri / Seven Sea songs", form="j")
    assert {mention.author for mention in conversion.mentions} == {"bo ek"}


@pytest.mark.parametrize("surname", ["Tolkien", "Deutsch"])
def test_a_name_is_no_word_for_translating(surname):
    assert not book(f"100 1_ $a{surname}, Bo", f"245 10 $aYö /$cBo {surname}").mentions[0].is_translation
