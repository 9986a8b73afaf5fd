import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from graph import vocabulary as v
from graph.errors import BadInput
from graph.rdf.terms import Text, to_line
from graph.text.values import isbn13
from ingest.marc.convert import Heading
from ingest.marc.draft import THE_WORK
from tests.ingest.marc.records import TITLE, book, convert_record, linked_names, record, texts, values

YSO = "http://www.yso.fi/onto/yso/p1"


def test_the_record_id_is_the_first_that_exists():
    ids = ["001 one", "SID __ $ctwo", "035 __ $athree"]
    assert [book(*ids[at:]).record_id for at in range(3)] == ["one", "two", "three"]
    assert book("005 1").record_id == book("005 2").record_id
    assert book("005 2").record_id != book("500 __ $aX").record_id


def test_the_edition_follows_from_source_and_id():
    assert book("001 1").edition == book("001 1", "245 10 $aMuu").edition
    assert book("001 1").edition != book("001 1", "003 X").edition
    assert book("001 1").edition != convert_record(record("001 1", TITLE), "other").edition


@pytest.mark.parametrize(
    ("unusable", "cause"),
    [
        (record("245 10 $a /"), "no title"),
        (record(TITLE, kind="z"), "authority"),
        (record(TITLE, kind="x"), "holdings"),
    ],
)
def test_unusable_records_are_refused(unusable, cause):
    with pytest.raises(BadInput, match=cause):
        convert_record(unusable)


def test_a_translation():
    conversion = book(
        "020 __ $a951-0-12345-5 (sid.)$z9780000000002",
        "041 1_ $afin$hger",
        "240 14 $aDie Nacht,$lsuomi",
        "245 10 $aYö :$bromaani /$cA. B.",
        "250 __ $a1. painos.",
        "264 _1 $bKustannusosakeyhtiö Kuu,$c[2021]",
        "264 _3 $bKirjapaino Oy",
        "300 __ $aix, 283 sivua ;",
    )
    assert values(conversion, v.NAME, THE_WORK) == [Text("Yö", "fi"), Text("Die Nacht", "de")]
    assert values(conversion, v.ORIGINAL_LANGUAGE) == [v.LEXVO + "deu"]
    assert values(conversion, v.YEAR) == [v.YEARS + "2021"]
    assert texts(conversion, v.SUBTITLE) == ["romaani"]
    assert texts(conversion, v.PAGES) == ["283"]
    assert texts(conversion, v.ISBN) == ["9789510123454"]
    assert texts(conversion, v.PUBLICATION_HISTORY) == ["1. painos"]
    assert linked_names(conversion, v.PUBLISHER) == ["Kuu"]
    assert not values(conversion, v.FIRST_PUBLICATION)


@pytest.mark.parametrize(
    ("lines", "is_first"),
    [
        (["250 __ $aFörsta utgåvan."], True),
        ([], False),
        (["250 __ $a5. laitos, 1. painos."], False),
        (["250 __ $aFirst edition.", "534 __ $c1958."], False),
        (["250 __ $aFirst edition.", "260 __ $c2020, c2016."], False),
    ],
)
def test_first_publication(lines, is_first):
    assert bool(values(book(*lines), v.FIRST_PUBLICATION)) is is_first


@pytest.mark.parametrize(
    ("field", "title"),
    [
        ("$aVarjot.$n1,$pAlku /$cX.", "Varjot. 1, Alku"),
        ("$aMatka.$nI /", "Matka. I"),
        ("$aTarina O.", "Tarina O."),
        ("$aJa sitten...", "Ja sitten..."),
        ("$a[Yö]$h[Äänite] =$bNatten", "Yö"),
        ("$a<<Die>> Nacht.", "Die Nacht"),
        ("$aYö ;$bPäivä /", "Yö ; Päivä"),
    ],
)
def test_titles(field, title):
    conversion = book(f"245 10 {field}")
    assert texts(conversion, v.NAME, conversion.edition) == [title]


@pytest.mark.parametrize(
    "spellings",
    [
        ("Kuu", "Kustannusosakeyhtiö Kuu,", "KUU Kustannus Oy", "Oy Kuu Ab", "[Kuu]", "Bokförlaget Kuu"),
        ("WSOY", "Werner Söderström Osakeyhtiö"),
        ("Moon & Sun", "Moon and Sun Ltd."),
    ],
)
def test_a_publisher_has_one_iri(spellings):
    assert len({values(book(f"260 __ $b{name}"), v.PUBLISHER)[0] for name in spellings}) == 1


def test_an_unknown_publisher_is_none():
    assert not values(book("260 __ $a[S.l. :$bs.n.],"), v.PUBLISHER)


@pytest.mark.parametrize(
    ("lines", "options", "form"),
    [
        (["655 _7 $aromaanit", "655 _7 $asarjakuvaromaanit"], {}, v.COMICS),
        (["655 _7 $anoveller"], {"form": "f"}, v.STORY_COLLECTION),
        (["084 __ $a85.22$2ykl"], {"form": "f"}, v.PICTURE_BOOK),
        (["084 __ $a82.2$2ykl"], {"form": "0"}, v.POETRY_COLLECTION),
        ([], {"form": "f"}, v.NOVEL),
        ([], {"form": "0"}, v.WORK),
        (["650 _0 $aBees."], {"form": "0"}, v.NON_FICTION),
        (["650 _0 $aPolice$vFiction."], {"form": "0"}, v.WORK),
        (["655 _7 $aromaanit"], {"kind": "g"}, v.WORK),
    ],
)
def test_literary_form(lines, options, form):
    conversion = book(*lines, **options)
    assert values(conversion, v.TYPE, THE_WORK) == [form]


def test_a_heading_with_a_uri_leaves_the_name_to_its_vocabulary():
    conversion = book(f"650 _7 $akärlek.$2kauno/swe$0{YSO} ")
    assert values(conversion, v.THEME) == [YSO]
    assert conversion.shared == ((YSO, v.TYPE, v.KEYWORD_CLASS), (YSO, v.LABEL, Text("kärlek", "sv")))
    assert conversion.headings == (Heading(YSO, Text("kärlek", "sv")),)


def test_a_heading_with_a_broken_uri_is_minted():
    assert linked_names(book("650 _7 $ameri$0http://a b/<c>"), v.THEME) == ["meri"]


def test_subdivisions_and_free_keywords():
    conversion = book("650 _0 $aPolice$zNorway$y20th century$vFiction.", "653 _5 $aHydra", "653 __ $asaaret")
    assert linked_names(conversion, v.THEME) == ["Police"]
    assert linked_names(conversion, v.PLACE) == ["Norway", "Hydra"]
    assert linked_names(conversion, v.OTHER_HEADING) == ["Fiction"]
    assert linked_names(conversion, v.KEYWORD) == ["saaret"]
    assert linked_names(conversion, v.ERA) == ["1900-luku", "1900-talet", "20th century"]


def test_times():
    conversion = book("648 _7 $a1950-luku", "648 _7 $a1950-talet", "648 _4 $a1939–45.", "648 _4 $a1918.")
    assert linked_names(conversion, v.ERA) == ["1950-luku", "1950-talet", "1950s"]
    assert values(conversion, v.EXACT_TIME) == [v.YEARS + "1939-1945", v.YEARS + "1918"]


def test_notes():
    conversion = book(
        "520 __ $aTarina.",
        "586 __ $aKuu-palkinto, 2020.",
    )
    assert values(conversion, v.DESCRIPTION) == [Text("Tarina.", "fi")]
    assert linked_names(conversion, v.WORK_AWARD) == ["Kuu-palkinto 2020"]
    assert linked_names(conversion, v.AWARD_SERIES) == ["Kuu-palkinto"]
    assert linked_names(conversion, v.AWARD_YEAR) == ["2020"]


def test_library_of_congress_strings():
    conversion = book(
        "650 _0 $aLondon (England) -- Fiction",
        "650 _0 $aPolice -- Norway -- Fiction",
        "650 _0 $aMercury (Planet) -- Fiction",
        "653 __ $aHolmes, Sherlock (Fictitious character) -- Fiction",
    )
    assert linked_names(conversion, v.PLACE) == ["London (England)", "Norway", "Mercury (Planet)"]
    assert linked_names(conversion, v.THEME) == ["Police"]
    assert linked_names(conversion, v.CHARACTER) == ["Holmes, Sherlock"]
    assert linked_names(conversion, v.OTHER_HEADING) == ["Fiction"]


@pytest.mark.parametrize(
    ("code", "languages"),
    [("FIN", ["fin"]), ("sv", ["swe"]), ("de", ["deu"]), ("suomi", ["fin"]), ("finswe", ["fin", "swe"]), ("smi", ["smi"]), ("|||", []), ("qzx", [])],
)  # fmt: skip
def test_language_codes(code, languages):
    assert values(book(f"041 0_ $a{code}", language="   "), v.LANGUAGE) == [
        v.LEXVO + each for each in languages
    ]


def test_other_scripts():
    script = ("880 1_ $6100-01/(N$aЧехов, Антон", "880 10 $6245-02/(N$aЧайка /")
    conversion = book("100 1_ $6880-01$aTšehov, Anton", "245 10 $6880-02$aTšaika", *script)
    assert texts(conversion, v.OTHER_NAME) == ["Чайка"]
    assert texts(conversion, v.PERSON_OTHER_NAME) == ["Чехов, Антон"]
    alone = convert_record(record(*script))
    assert texts(alone, v.NAME, THE_WORK) == ["Чайка"]
    assert linked_names(alone, v.CREATOR) == ["Чехов, Антон"]


def test_repeated_fields_and_untidy_values():
    conversion = book("001 1", "001 2", "008 x", "245 10 $a\x98The \x9cNight /", "245 10 $aMuu", "260 __ $c[c1945?]", "020 __ $a9510123456 (nid.)")  # fmt: skip
    assert conversion.record_id == "1"
    assert texts(conversion, v.NAME, conversion.edition) == ["The Night"]
    assert linked_names(conversion, v.YEAR) == ["1945"]
    assert values(conversion, v.ISBN) == []


TAGS = "505 740 880 020 040 041 084 100 110 130 240 245 246 250 260 300 490 500 586 600 610 648 650 653 700 710 765 773 787 800 856"
PIECES = [
    *" .,;:/=[]()-²ö\x00\ud800",
    "--",
    " ; ",
    " / ",
    "Alkuteos: ",
    "Review of: ",
    ". A novel",
    " ... ",
    ". Part 2 : ",
    "1950",
    "II",
    "Aa",
    "fin",
    "(fiktiivinen hahmo)",
    "http://a/",
    YSO,
]
VALUE = st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=5).map("".join)
SUBFIELD = st.tuples(st.sampled_from("aaabcdehinptuvxy024"), VALUE).map(
    lambda pair: f"${pair[0]}{pair[1].replace('$', '')}"
)
LINE = st.tuples(st.sampled_from(TAGS.split()), st.lists(SUBFIELD, max_size=5)).map(
    lambda pair: f"{pair[0]} 14 {''.join(pair[1])}"
)


@settings(derandomize=True, max_examples=150, deadline=None, database=None)
@given(st.lists(LINE, max_size=12))
def test_any_record_with_a_title_gives_valid_statements(lines):
    conversion = book(*lines, TITLE)
    assert conversion == book(*lines, TITLE)
    for statement in conversion.owned + conversion.shared:
        assert to_line(statement)
        assert str(statement[2])


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(st.from_regex(r"(?:978)?[0-9]{9}[0-9X]", fullmatch=True))
def test_plain_isbns_are_read_as_the_general_reader_reads_them(text):
    assert texts(book(f"020 __ $a{text}"), v.ISBN) == list(filter(None, [isbn13(text)]))


@pytest.mark.parametrize("extent", ["108 s.", "xiv,108p. ;", "5 p. l., 3-108 p."])
def test_page_counts(extent):
    assert texts(book(f"300 __ $a{extent}"), v.PAGES) == ["108"]
