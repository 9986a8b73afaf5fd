"""Names, numbers and the order of exact matches. The tests that search run on both engines."""

import random

import pytest

from graph import catalogue
from graph.snapshots import writer
from search.backends.base import FOLDER
from search.language import numerals, personal_names
from search.language.lexicon import Lexicon
from search.language.rewordings import find_rewordings
from search.language.words import words


def author(key, name):
    return f':{key} a foaf:Person ; skos:prefLabel "{name}" .\n'


def book(title, by="nobody", editions=1, language="eng", more=""):
    key = "".join(words(f"w {title} {by} {language}")).encode().hex()
    printed = ", ".join(f"[ k:kieli lang:{language} ; k:sivuLkm {100 + n} ]" for n in range(editions))
    return (
        f':w{key} a k:teos ; skos:prefLabel "{title}" ; k:tekija :{by} ; k:manifests_in {printed} {more} .\n'
    )


PEOPLE = {
    "dickens": "Dickens, Charles",
    "dick": "Dick, Philip",
    "kytomaki": "Kytömäki, Anni",
    "kangas": "Kangas, Ulla",
    "lindgren": "Lindgren, Astrid",
    "korkea": "Korkea-aho, Kaj",
    "king": "King, Stephen",
    "rose": "Rose, Ann",
    "chekhov": "Chekhov, Anton",
    "seeck": "Seeck, Max",
    "nobody": "Nobody, Ned",
}
BOOKS = "".join(
    [
        *(author(key, name) for key, name in PEOPLE.items()),
        book("Hard Times", "dickens", 2),
        book("Oliver Twist", "dickens", 5),
        book("Dickens in One Volume", "dickens", 9, more="; t:derivation t:omnibus"),
        book("Dickens"),
        book("Walks with Charles Dickens", editions=9),
        book("Dick at Yale"),
        book("Ubik", "dick"),
        book("Margarita", "kytomaki"),
        book("Loimi", "kangas"),
        book("Mio", "lindgren"),
        book("Röda rummet", "korkea"),
        book("It", "king", 3, more='; dce:description "A clown waits."@en'),
        book("King", more='; dce:description "It is about a king."@en'),
        book("Stephen King and the Clown"),
        book("Kings of the Sea"),
        book("Thorns", "rose", 5),
        *(book(f"{colour} Rose") for colour in ("Red", "White", "Yellow")),
        book("Kauna", "seeck"),
        book("Hide and Seek"),
        book("Seed"),
        book("Twenty Thousand Leagues"),
        book("20,000 Fathoms"),
        book("Seitsemän veljestä"),
        book("Catch-22"),
        book("Comics 7"),
        book("The A.B.C. Murders"),
        book("The XYZ Affair"),
        book("Snowman"),
        book("The Adventures of Huckleberry Finn", editions=4),
        book("Huck Finn's Cookbook"),
        author("huck", "Finn, Huckleberry"),
        book("Monster; or, The New Prometheus", editions=6),
        book("Monster"),
        ':saga a k:sarja ; skos:prefLabel "Wizard School" .',
        book("First Term", editions=3, more="; k:sarjassa :saga"),
        book("Wizard School: A Pop-Up Book"),
        ':sea skos:prefLabel "whaling"@en .',
        book("Harpoon", more='; k:teema :sea ; dce:description "On whaling."@en'),
        book("Moby", editions=9, more="; k:teema :sea"),
    ]
)


def test_what_a_query_finds(engine, turtle, hit_labels):
    turtle(BOOKS)
    expected = {
        "dickens yale": [],
        "dickens ubik": [],
        "dick twist": [],
        "king sea": ["Kings of the Sea"],
        "Kytömäen Margarita": ["Margarita"],
        "Ulla Kankaan": ["Loimi"],
        "Lindgrens": ["Mio"],
        "Dickensin Twist": ["Oliver Twist"],
        "20000 leagues": ["Twenty Thousand Leagues"],
        "20,000 leagues": ["Twenty Thousand Leagues"],
        '"20000 leagues"': [],
        "20000 fathoms": ["20,000 Fathoms"],
        "twenty thousand fathoms": ["20,000 Fathoms"],
        "7 veljestä": ["Seitsemän veljestä"],
        "catch twenty-two": ["Catch-22"],
        "seven": [],
        "korkeaaho": ["Röda rummet"],
        "abc murders": ["The A.B.C. Murders"],
        "X.Y.Z. affair": ["The XYZ Affair"],
        "snow man": ["Snowman"],
        "olivertwist": ["Oliver Twist"],
    }
    assert {query: hit_labels(query, kind="work") for query in expected} == expected


def test_what_comes_first(engine, turtle, hit_labels):
    turtle(BOOKS)
    expected = {
        "charles dickens": [
            "Oliver Twist",
            "Hard Times",
            "Dickens in One Volume",
            "Walks with Charles Dickens",
        ],
        "dickens": ["Oliver Twist", "Hard Times", "Dickens", "Dickens in One Volume"],
        "it": ["It"],
        "king it": ["It"],
        "stephen king clown": ["It"],
        "rose": ["Red Rose", "White Rose", "Yellow Rose", "Thorns"],
        "huck finn": ["The Adventures of Huckleberry Finn"],
        "monster": ["Monster; or, The New Prometheus", "Monster"],
        "wizard school": ["First Term"],
        "whaling": ["Moby", "Harpoon"],
    }
    found = {query: hit_labels(query, kind="work")[: len(first)] for query, first in expected.items()}
    found["rose"][:3] = sorted(found["rose"][:3])
    assert found == expected
    assert hit_labels("dickens")[0] == "Dickens, Charles"


def test_a_reworded_hit_says_why(turtle, search_api):
    turtle(BOOKS)
    (hit,) = search_api("korkeaaho", kind="work")["results"]
    assert [reason["field"] for reason in hit["matched"]] == ["authors"]


def test_the_twin_in_the_readers_language_comes_first(engine, turtle, search_api):
    turtle(
        book("Hamlet", "a", 3, "eng") + book("Hamlet", "b", 1, "fin") + author("a", "A") + author("b", "B")
    )

    def first_author(language):
        return search_api("hamlet", lang=language)["results"][0]["authors"][0]["label"]

    assert [first_author("en"), first_author("fi")] == ["A", "B"]


def test_a_new_book_raises_its_authors_others_as_a_rebuild_would(engine, turtle, hit_labels):
    turtle(author("a", "Aho") + author("b", "Berg") + book("Sea One", "a") + book("Sea Two", "b"))
    turtle(book("Famous", "b", 9), "more.ttl")
    assert hit_labels("sea") == ["Sea Two", "Sea One"]
    turtle(book("Famous", "a", 30), "more.ttl")
    assert hit_labels("sea") == ["Sea One", "Sea Two"]
    writer.rebuild()
    assert hit_labels("sea") == ["Sea One", "Sea Two"]


def test_a_renamed_author_loses_the_old_name(turtle):
    turtle(author("a", "Kytömäki, Anni"), "same.ttl")
    turtle(author("a", "Lahti, Anni"), "same.ttl")
    lexicon = Lexicon(catalogue.current().folder / FOLDER)
    assert [lexicon.is_name("kytömäen"), lexicon.is_name("lahden")] == [False, True]


@pytest.fixture
def lexicon(turtle):
    turtle(BOOKS)
    return Lexicon(catalogue.current().folder / FOLDER)


def test_corrections(lexicon):
    assert lexicon.corrections("seek", beside=["max", "kauna"])[0] == "seeck"
    assert lexicon.corrections("tsehov")[0] == "chekhov"
    assert lexicon.respelled_name("чехов") == "chekhov"
    assert lexicon.respelled_name("chekhov") is None


def test_any_words_are_reworded_within_the_query(lexicon):
    rng = random.Random(1)
    pieces = [*words(BOOKS), "0", "000", "9999999", "1st", "٣", "²", "and", "near", "字", "a", "b", "c"]
    for _ in range(300):
        typed = rng.choices(pieces[-40:] if rng.random() < 0.5 else pieces, k=rng.randint(1, 6))
        assert all(0 <= each.start < each.end <= len(typed) for each in find_rewordings(lexicon, typed))


@pytest.mark.parametrize(
    ("form", "name"),
    [
        ("waltarin", "waltari"),
        ("oksaselta", "oksanen"),
        ("oksasta", "oksanen"),
        ("lehdon", "lehto"),
        ("niemen", "niemi"),
        ("rannalle", "ranta"),
        ("topeliuksen", "topelius"),
        ("kingiä", "king"),
        ("hotakaiseen", "hotakainen"),
        ("janssons", "jansson"),
    ],
)
def test_an_inflected_name_leads_to_its_owner(form, name):
    assert name in personal_names.uninflected(form)


@pytest.mark.parametrize(
    "spellings",
    [
        "dostoevsky dostoyevsky dostojevski dostojevskij dostoïevski dostojewski достоевский",
        "chekhov tšehov tsehov tshehov tjechov tschechow чехов",
        "tolstoy tolstoi tolstoj толстой",
        "solzhenitsyn solženitsyn solzjenitsyn солженицын",
        "pushkin puškin pusjkin puschkin пушкин",
        "turgenev turgenjev turgenieff тургенев",
        "gorky gorki gorkij горький",
    ],
)
def test_transliterations_sound_alike(spellings):
    assert len(set(map(personal_names.sound, spellings.split()))) == 1


def test_numbers_are_spelled_out_as_titles_have_them():
    assert ("nineteen", "eighty", "four") in numerals.spelled_out("1984")
    assert ("thousand", "and", "one") in numerals.spelled_out("1001")
    assert ("thirteenth",) in numerals.spelled_out("13th")
    assert numerals.spelled_out("9789510098752") == ()
