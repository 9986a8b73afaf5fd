"""How a query is read: words of asking, filters, series, awards, similar works, typos and pasted posts."""

import random

import pytest

from graph import catalogue
from graph.access.localized import LocalizedCatalogue
from ingest.importer import import_files
from ingest.report import Report
from search.language.query import MAX_LENGTH, parse
from search.understanding import Reason, phrases, understand
from tests.conftest import PREFIXES, folder_settings


def work(name, title, year, more=""):
    return f':{name} a k:teos ; skos:prefLabel "{title}"@en ; t:originalYear "{year}" ; {more} .\n'


def part(number):
    return f"k:tekija :lind ; k:sarjassa [ a k:sarjaOsa ; k:osanumero {number} ; k:sarjaInstanssi :quill ]"


NOIR = "k:teema :smuggling, :lighthouses, :revenge"
BOOKS = "".join(
    [
        """
        :lind a foaf:Person ; skos:prefLabel "Lindqvist, Astra" . :seeck a foaf:Person ; skos:prefLabel "Seeck, Max" .
        :quill a k:sarja ; skos:prefLabel "Inspector Quillon", "The Lindqvist mysteries"@sv ; t:seriesType t:storySeries .
        :helsinki skos:prefLabel "Helsinki"@fi, "Helsingfors"@sv . :lapland skos:prefLabel "Lapland"@en .
        :dogs skos:prefLabel "dogs"@en, "koirat"@fi, "hundar"@sv . :yule skos:prefLabel "joulu"@fi, "jul"@sv .
        :smuggling skos:prefLabel "smuggling"@en . :lighthouses skos:prefLabel "lighthouses"@en .
        :revenge skos:prefLabel "revenge"@en . :humour skos:prefLabel "humour"@en .
        :prize skos:prefLabel "Beacon Prize"@en .
        """,
        work("one", "The Cold Key", 1971, part(1)),
        work("two", "A Warm Lock", 1990, part(2)),
        work("three", "Open Doors", 1975, part(3)),
        work("pup", "Puppy Days", 2001, "k:teema :dogs, :yule ; t:audience t:children"),
        work("hound", "The Hound", 2002, "k:teema :dogs ; k:worldPlace :helsinki, :lapland"),
        work("heard", "Voices", 2003, "k:manifests_in [ t:format t:audiobook ; k:kieli lang:swe ]"),
        work("won", "Laurels", 2019, 'k:onPalkinto [ k:palkintosarja :prize ; t:awardYear "2020" ]'),
        work("earlier", "Wreaths", 2010, 'k:onPalkinto [ k:palkintosarja :prize ; t:awardYear "2010" ]'),
        work("model", "Gone Fishing", 2012, NOIR),
        work("grim", "Black Tide", 2012, NOIR),
        work("merry", "Rum Luck", 2012, f"{NOIR}, :humour"),
        work("thief", "The Book Thief", 2005, "k:tekija :lind"),
        work("water", "Like Water for Chocolate", 1989),
        work("looking", "Looking for Alaska: a novel", 2005, "k:tekija :lind"),
        work("songs", "Songs for Children", 1950),
        work("numbered", "Quillon 2", 1999),
        work("grudge", "Kauna", 2021, "k:tekija :seeck"),
        work(
            "hide", "Hide and Seek", 1854, 'dce:description "Their pirates bury a treasure on an island."@en'
        ),
        *(work(f"other{n}", f"Garden {n}", 1900) for n in range(40)),
    ]
)
POST = (
    "I read this book for kids from the 1970s, maybe in Swedish, and have never found it again. There were dogs "
    "that pulled a sledge over the ice, and an old woman who fed them every night behind her cabin. "
)


@pytest.fixture(scope="module")
def folders():
    """The data folder of each engine, once it has been made."""
    return {}


@pytest.fixture
def read(db, engine, folders, settings, tmp_path_factory):
    is_new = engine not in folders
    if is_new:
        folders[engine] = tmp_path_factory.mktemp("understanding")
    for name, value in folder_settings(folders[engine]).items():
        setattr(settings, name, value)
    if is_new:
        source = tmp_path_factory.mktemp("source") / "books.ttl"
        source.write_text(PREFIXES + BOOKS, encoding="utf-8")
        import_files([source], Report())
    return read_in_english


def read_in_english(text, **options):
    return understand(text, LocalizedCatalogue(catalogue.current(), "en"), **options)


def searched(understanding):
    return " ".join(term.text for term in understanding.query.required)


def chips(understanding):
    return [each.label for each in understanding.filters]


def leading(understanding):
    localized = LocalizedCatalogue(catalogue.current(), "en")
    return [ref.label for ref in localized.refs_by_number(understanding.leading.works)]


def syntax(understanding):
    return [
        "-" * term.excluded + term.text for term in understanding.query.terms if term.excluded or term.literal
    ]


@pytest.mark.parametrize(
    ("text", "subject"),
    [
        ("etsin kirjaa jossa on koira", "koira"),
        ("jag letar efter en bok som handlar om hundar", "hundar"),
        ("I'm looking for novels about dogs, please", "dogs"),
        ("the one where books are burned", "books burned"),
        ("joulukirjoja", "joulu"),
        ("koira-aiheisia kirjoja", "koira"),
        ("päiväkirja", "päiväkirja"),
        ("Astra Lindqvist -kirjat", "astra lindqvist"),
        ("do you have The Book Thief", "thief"),
        ("recommendations", "recommendations"),
    ],
)
def test_words_of_asking_are_not_the_subject(read, text, subject):
    assert searched(read(text)) == subject


@pytest.mark.parametrize(
    "text",
    [
        "The Book Thief",
        "book thief lindqvist",
        "Like Water for Chocolate",
        "Looking for Alaska",
        "Lindqvist Looking for Alaska",
        "Songs for Children",
        "Quillon 2",
    ],
)
def test_a_title_is_read_literally(read, text):
    assert read(text).query == parse(text)


def test_a_title_stays_whole_beside_a_filter(read):
    assert searched(read("Songs for Children audiobook")) == "songs children"


@pytest.mark.parametrize(
    ("text", "chip", "subject"),
    [
        ("dogs for kids", "Audience: children", "dogs"),
        ("joulukirjoja lapsille", "Audience: children", "joulu"),
        ("lastenkirjoja koirista", "Audience: children", "koirista"),
        ("barnböcker om hundar", "Audience: children", "hundar"),
        ("äänikirjat", "Format: audiobook", ""),
        ("dogs in Swedish", "Language: Swedish", "dogs"),
        ("dogs set in Lapland", "Places: Lapland", "dogs"),
        ("Helsinkiin sijoittuvia kirjoja", "Places: Helsinki", ""),
        ("hundar som utspelar sig i Helsingfors", "Places: Helsinki", "hundar"),
        ("dogs from the 1970s", "Published: 1970–1979", "dogs"),
        ("koirat 70-luvulta", "Published: 1970–1979", "koirat"),
        ("hundar från 1800-talet", "Published: 1800–1899", "hundar"),
        ("dogs published in 1990", "Published: 1990", "dogs"),
        ("dogs written before 1950", "Published: –1949", "dogs"),
        ("beacon winners", "Awards: Beacon Prize", ""),
    ],
)
def test_words_become_a_filter(read, text, chip, subject):
    understanding = read(text)
    assert chips(understanding) == [chip]
    assert searched(understanding) == subject


@pytest.mark.parametrize(
    "text",
    ["dogs in large print", "dogs set in Atlantis", "dogs in Swedish Lapland", "dogs, maybe for kids", POST],
)
def test_no_filter_is_made_if_the_catalogue_or_the_reader_is_unsure(read, text):
    assert chips(read(text)) == []


def test_a_catalogue_without_audiences_is_searched_by_its_own_words(engine, turtle, hit_labels):
    turtle("""
        :a a k:teos ; skos:prefLabel "Ahoy" ; k:asiasana :pirates, :juvenile . :pirates skos:prefLabel "pirates" .
        :b a k:teos ; skos:prefLabel "Blood" ; k:asiasana :pirates . :juvenile skos:prefLabel "Juvenile fiction" .
    """)
    assert hit_labels("books about pirates for kids", kind="work", match="best")[0] == "Ahoy"


@pytest.mark.parametrize(
    "text",
    [
        "quillon 3",
        "inspector quillon book three",
        "third Quillon",
        "Quillon osa 3",
        "quillon del tre",
        "quilon 3",
    ],
)
def test_a_series_with_a_number_gives_that_book(read, text):
    assert leading(read(text)) == ["Open Doors"]


@pytest.mark.parametrize(
    "text", ["quillon books in order", "Quillon-sarja järjestyksessä", "the cold key i ordning"]
)
def test_a_series_in_order(read, text):
    assert leading(read(text)) == ["The Cold Key", "A Warm Lock", "Open Doors"]


@pytest.mark.parametrize("text", ["sequel to A Warm Lock", "uppföljaren till a warm lock"])
def test_a_sequel_is_the_next_book_in_the_series(read, text):
    assert leading(read(text)) == ["Open Doors"]


def test_a_number_that_is_no_part_stays_a_word(read):
    assert searched(read("quillon 77")) == "quillon 77"


def test_an_authors_books_in_order_are_by_year(read):
    assert leading(read("lindqvist in order"))[:3] == ["The Cold Key", "Open Doors", "A Warm Lock"]


@pytest.mark.parametrize(
    "text", ["Beacon winner 2020", "beacon-palkinnon voittaja vuonna 2020", "beacon 2020"]
)
def test_an_award_with_a_year_gives_that_years_winner(read, text):
    assert leading(read(text)) == ["Laurels"]


@pytest.mark.parametrize(
    "text", ["like Gone Fishing", "samanlaisia kuin gone fishing", "böcker som liknar Gone Fishing"]
)
def test_like_a_title_gives_its_similar_works(read, text):
    understanding = read(text)
    assert understanding.leading.reason is Reason.SIMILAR
    assert leading(understanding) == ["Black Tide", "Rum Luck"]


def test_a_wish_reorders_similar_works(read):
    assert leading(read("like gone fishing but funny")) == ["Rum Luck", "Black Tide"]


def test_a_wish_for_less_leaves_similar_works_out(read, hit_labels):
    assert hit_labels("like gone fishing but not funny", kind="work", match="best") == ["Black Tide"]


def test_like_inside_a_description_asks_for_no_similar_works(read):
    assert read("a cat that looks like the hound").leading is None


@pytest.mark.parametrize(
    ("text", "typed", "used"),
    [
        ("lighthuoses", "lighthuoses", "lighthouses"),
        ("the book theif", "theif", "thief"),
        ("Max Seek Kauna", "seek", "seeck"),
        ("books about smugling for kids", "smugling", "smuggling"),
    ],
)
def test_a_typo_is_corrected_and_recorded(read, text, typed, used):
    assert [(each.typed, each.used) for each in read(text).corrections] == [(typed, used)]


@pytest.mark.parametrize(
    "text", ["xqzvt blorf", "xqzvt lighthuoses", '"lighthuoses"', "dogs -lighthuoses", "fogs", POST]
)
def test_nonsense_real_words_quotes_and_exclusions_are_not_corrected(read, text):
    assert read(text).corrections == ()


def test_corrections_can_be_turned_off(read):
    assert searched(read("lighthuoses", correct=False)) == "lighthuoses"


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ('"for kids" -audiobook', ["for kids", "-audiobook"]),
        (POST + "-cats", ["-cats"]),
        (POST + '"polar night" -"new york"', ["polar night", "-new york"]),
        (POST + "\n-dogs could talk\n-snow everywhere\n-wolves", []),
        (POST + "The dogs -huskies I think- could talk. -Anna", []),
        (POST + 'She always said "eat up, my dears!"', []),
        (POST + 'They went to a "snow castle" in the end.', []),
    ],
)
def test_syntax_is_told_from_the_punctuation_of_a_post(read, text, kept):
    assert syntax(read(text)) == kept


def test_any_text_can_be_read(read):
    generator = random.Random(16)
    lists = (
        "asking",
        "describing",
        "part",
        "similar",
        "set_in",
        "published_in",
        "winner",
        "in_order",
        "like",
    )
    cues = [
        word.strip("?*")
        for name in lists
        for each in phrases.entries(name)
        for word in each.replace("|", " ").split()
    ]
    others = [
        "quillon",
        "2",
        "0",
        "1970s",
        "2020",
        "beacon",
        "gone fishing",
        "but",
        "lapland",
        '"',
        "-dogs",
        "\n",
        "\0",
    ]
    others += ["книга", "本", "ﬁ", "½", "²", "İ", "9510098752", "lastenkirja", "_", "-"]
    for length in [*range(1, 9)] * 30 + [40, 700]:
        text = " ".join(generator.choice(generator.choice([cues, others])) for _ in range(length))
        understanding = read(text)
        assert len(understanding.text) <= MAX_LENGTH
        assert all(understanding.text[slice(*term.span)] for term in understanding.query.terms), text


def test_removing_a_chip_removes_just_that_filter(read):
    generator = random.Random(16)
    wordings = [
        ["for kids", "lapsille", "för barn", "lastenkirjoja"],
        ["audiobook", "äänikirjana", "som ljudbok"],
        ["in Swedish", "ruotsiksi", "på svenska"],
        ["set in Lapland", "Helsinkiin sijoittuvia"],
        ["from the 1970s", "1990-luvulta", "utgivna före 1950"],
    ]
    for _ in range(40):
        chosen = [generator.choice(each) for each in generator.sample(wordings, generator.randint(1, 4))]
        whole = read(" ".join([generator.choice(["dogs", "etsin kirjaa koirista", "joulukirjoja"]), *chosen]))
        assert len(whole.filters) == len(chosen), whole.text
        for removed in whole.filters:
            rest = read(removed.text_without)
            assert chips(rest) == [label for label in chips(whole) if label != removed.label], whole.text
            assert searched(rest) == searched(whole), whole.text
