"""The steps of an answer, on the page and in the API. Each is tested on both engines."""

import random
import re
from urllib.parse import urlsplit

import pytest
from django.http import QueryDict
from django.test import RequestFactory

from explore.search_filters import requested_subset
from graph.kinds import Kind
from search import passages
from search.language.words import words
from tests.web.pages import Page

FILLER = "Years pass, and the seasons turn over the quiet valley. " * 12
BOOKS = f"""
    :sea skos:prefLabel "shipwrecks"@en . :cats skos:prefLabel "tigers"@en .
    :adventure skos:prefLabel "adventure stories"@en . :fable skos:prefLabel "fables"@en .
    :raft a k:teos ; skos:prefLabel "Adrift"@en ; k:teema :sea ; k:genre :adventure ;
        dce:description "He grew up in a zoo. A boy shares a lifeboat with a tiger & a <orangutan."@en ;
        k:manifests_in [ k:ilmestymisvuosi "2001" ; sch:isbn "951-0-09875-2" ] .
    :saga a k:teos ; skos:prefLabel "A Long Saga"@en ; k:genre :fable ; k:onPalkinto :prize ;
        dce:description "A boy is born. {FILLER} A lifeboat rots. {FILLER} A tiger dies."@en ;
        k:manifests_in [ k:ilmestymisvuosi "1950" ], [ k:ilmestymisvuosi "1960" ] .
    :oars a k:teos ; skos:prefLabel "Oars"@en ; k:genre :adventure ;
        dce:description "A boy rows a lifeboat."@en ; k:manifests_in [ k:ilmestymisvuosi "2015" ] .
    :stripes a k:teos ; skos:prefLabel "Stripes"@en ; k:teema :cats ; k:genre :fable ;
        dce:description "A boy tames a tiger."@en ; k:manifests_in [ k:ilmestymisvuosi "1980" ] .
    :named a k:teos ; skos:prefLabel "The Quiet Harbour"@en .
""" + "".join(f':other{n} a k:teos ; skos:prefLabel "Garden {n}"@en .' for n in range(30))
DESCRIPTION = "a book about a boy in a lifeboat with a tiger"
POST = (
    "I read this book years ago and cannot remember the title. There was a boy who grew up in a zoo.\n"
    "He ends up in a lifeboat with a tiger, and I think there was an orangutan too. Thanks for any help!"
)


@pytest.fixture
def books(engine, turtle):
    turtle(BOOKS)


@pytest.fixture
def best(search_api):
    return lambda q, **parameters: search_api(q, match="best", **parameters)


def steps(body):
    return [(hit["label"], hit["step"]) for hit in body["results"]]


def page(client, q, **parameters):
    return Page(client.get("/en/search/", {"q": q, **parameters}))


def test_exact_matches_stand_above_the_best_ones(books, best, search_api, client):
    found = steps(best(DESCRIPTION))
    # The saga has more editions and an award, but has the words only here and there.
    assert found[:2] == [("Adrift", "exact"), ("A Long Saga", "exact")]
    assert sorted(found[2:]) == [("Oars", "best"), ("Stripes", "best")]
    assert steps(best(DESCRIPTION, sort="oldest")) == [
        ("A Long Saga", "exact"),
        ("Adrift", "exact"),
        ("Stripes", "best"),
        ("Oars", "best"),
    ]
    for order in ("relevance", "newest"):
        pages = [best(DESCRIPTION, sort=order, page=n, page_size=size) for size, n in ((3, 1), (3, 2))]
        assert [hit for each in pages for hit in steps(each)] == steps(best(DESCRIPTION, sort=order))
    assert re.findall("Exact matches|Best matches|Adrift|Oars", page(client, DESCRIPTION).text) == [
        "Exact matches",
        "Adrift",
        "Best matches",
        "Oars",
    ]

    strict = search_api(DESCRIPTION)
    assert {step for _, step in steps(strict)} == {"exact"}
    assert "understood" not in strict


def test_what_gets_no_best_matches(books, best, client):
    assert steps(best("the quiet harbour")) == [("The Quiet Harbour", "exact")]
    assert steps(best("951-0-09875-2")) == [("Adrift", "exact")]
    assert {step for _, step in steps(best("garden"))} == {"exact"}
    assert best("xqzvk wqpfj zzkrt")["count"] == 0
    assert "Nothing was found" in page(client, "xqzvk wqpfj zzkrt").text


def test_quotes_and_exclusions_hold_for_best_matches(books, best):
    assert {label for label, _ in steps(best("boy lifeboat tiger -zoo -valley"))} == {"Oars", "Stripes"}
    assert steps(best('lifeboat tiger "boy rows"')) == [("Oars", "best")]


def test_facets_and_statistics_count_the_whole_result(books, best):
    whole = best(DESCRIPTION)
    assert [value["count"] for value in whole["facets"]["genre"]] == [2, 2]
    for facet in ("genre", "theme"):
        for value in whole["facets"][facet]:
            narrowed = best(DESCRIPTION, **{facet: value["id"]})
            assert len(narrowed["results"]) == narrowed["count"] == value["count"]
            assert steps(narrowed) == [hit for hit in steps(whole) if hit in steps(narrowed)]
    subset = requested_subset(RequestFactory().get("/", {"q": DESCRIPTION + " & é"}), Kind.WORK)
    assert QueryDict(urlsplit(subset.url()).query)["q"] == DESCRIPTION + " & é"
    assert requested_subset(RequestFactory().get("/", {"q": DESCRIPTION}), Kind.WORK).count == 4


def test_a_post_is_folded_and_its_hits_show_their_sentences(books, best, client):
    first = best(POST)["results"][0]
    assert (first["label"], first["step"]) == ("Adrift", "best")
    assert first["matched"][0]["text"] == "description: A boy shares a lifeboat with a tiger & a <orangutan."

    shown = page(client, POST)
    assert f">{POST}</textarea>" in shown.html
    assert "<mark>tiger</mark> &amp; a &lt;<mark>orangutan</mark>." in shown.html
    assert not [url for url in shown.links.values() if "genre=" in url], "Each link would repeat the post."
    assert "2000" in [each["value"] for _, each in shown.elements if each.get("name") == "decade"]
    narrowed = page(client, POST, decade="2000").response.context["hits"]
    assert [hit.card.ref.label for hit in narrowed] == ["Adrift"]


def test_two_thousand_characters_are_read_in_any_script(books, search_api, client):
    for letters in ("тигр ", "虎", "🐅"):
        text = (letters * 2000)[:1991] + " lifeboat"
        assert not search_api(text, match="best")["cut"]
        assert search_api(text + "s", match="best")["cut"]
        assert search_api(text + "s")["cut"]
        assert "too long" not in page(client, text).text
        assert "only its first 2,000 characters" in page(client, text + "s").text
    assert search_api("🐅" * 1991 + " lifeboat")["count"] == 3


def test_the_home_page_offers_examples_that_find_something(demo, client):
    for language in ("fi", "sv", "en"):
        urls = [url for url in Page(client.get(f"/{language}/")).links.values() if "/search/?q=" in url]
        assert len(urls) == 3
        assert all(client.get(url).context["count"] for url in urls)


def test_a_marked_sentence_is_a_bounded_part_of_its_text():
    draw = random.Random(16)
    vocabulary = ["tiger", "Tiger,", "sea-tiger", "a", "é", "<b>", "x" * 70, "虎", "…"]
    for _ in range(300):
        sentence = " ".join(draw.choices(vocabulary, k=draw.randrange(1, 120)))
        passage = passages.marked(sentence, lambda word: float(word == "tiger"))
        text = "".join(passage)
        assert len(text) <= passages.MAX_SENTENCE + 4
        assert text.removeprefix("… ").removesuffix(" …") in sentence
        assert {word for match in passage[1::2] for word in words(match)} == {"tiger"} & set(words(sentence))
