"""A story's series is told from a publisher's, and only the first kind has a reading order."""

import math
import random

import pytest

from graph import vocabulary as v
from tests.web.pages import json_of, labels, page_of
from works.reading_order import order_by_number


def series(key, name, *books, extra=""):
    """Return the Turtle of a series. Each book is a work's name, with its number in the series or None."""
    lines = [f':{key} a k:sarja ; skos:prefLabel "{name}" {extra} .']
    for work, number in books:
        place = f":{key}" if number is None else f"[ k:osanumero {number} ; k:sarjaInstanssi :{key} ]"
        lines.append(f":{work} k:manifests_in [ k:sarjassa {place} ] .")
    return "\n".join(lines)


def novel(key, author, year, extra=""):
    return f':{key} a k:romaani ; skos:prefLabel "{key}" ; k:tekija :{author} ; t:originalYear "{year}" {extra} .'


CASES = ("debut", "second", "third", "fourth")
CATALOGUE = "\n".join([
    f"@prefix t: <{v.T}> .",
    ':reed skos:prefLabel "Reed, Maud" . :lind skos:prefLabel "Lind, Otto" . :aho skos:prefLabel "Aho, Anna" .',
    ':quill skos:prefLabel "Quill, Horace" . :heron skos:prefLabel "Heron & Sons" .',
    *(novel(key, "reed", 1920 + n, "; k:paahenkilo :quill") for n, key in enumerate(CASES)),
    novel("bridge", "lind", 1960), novel("ferry", "aho", 1950), novel("moon", "aho", 1971), novel("sun", "aho", 1972),
    novel("alone", "lind", 1980, "; k:manifests_in [ k:hasPublisher :heron ]"),
    series("quills", "Quill", ("fourth", None), ("debut", None), ("third", 3), ("second", None)),
    series("twin", "A Horace Quill mystery", ("second", 2), ("third", None)),
    series("skies", "Taivaat", ("sun", 1), ("moon", 2)),
    series("collected", "The complete Maud Reed", ("third", 1), ("debut", 2)),
    series("mixed", "Lantern", ("bridge", 1), ("ferry", 2), ("debut", 3)),
    series("high", "Meridian", ("moon", 512)),
    series("worded", "Sininen kirjasto", ("ferry", None)),
    series("house", "Heron Noir", ("alone", 4)),
    series("made_story", "Harbour Library", ("bridge", 2), ("ferry", 1), extra="; t:seriesType t:storySeries"),
    series("made_publishers", "Quill cases", ("debut", 1), ("second", 2), extra="; t:seriesType t:publisherSeries"),
])  # fmt: skip


@pytest.fixture
def _catalogue(turtle):
    turtle(CATALOGUE)


@pytest.mark.usefixtures("_catalogue")
def test_the_kind_of_a_series_follows_from_the_data_unless_it_is_stated(client):
    stories = ["quills", "twin", "skies", "made_story"]
    others = ["collected", "mixed", "high", "worded", "house", "made_publishers"]
    assert [key for key in stories + others if json_of(client, "series", key)["is_story"]] == stories


@pytest.mark.usefixtures("_catalogue")
def test_a_work_shows_one_twin_and_leaves_publishers_series_to_its_editions(client):
    work = json_of(client, "works", "second")
    assert [(place["label"], place["number"]) for place in work["series"]] == [("Quill", 2)]
    assert labels([work["series"][0]["previous"], work["series"][0]["next"]]) == ["debut", "third"]
    assert "Quill cases" in [place["label"] for edition in work["editions"] for place in edition["series"]]
    assert page_of(client, "quill").has_in_order("Series Quill Appears in")


@pytest.mark.usefixtures("_catalogue")
def test_only_a_storys_series_has_a_reading_order(client):
    assert page_of(client, "quills").titles == list(CASES)
    assert page_of(client, "quills").has_in_order(
        "Also catalogued as A Horace Quill mystery", "Reading order"
    )
    assert labels(json_of(client, "series", "skies")["works"]) == ["sun", "moon"]
    assert "Publisher’s series" in page_of(client, "mixed").text
    assert "Reading order" not in page_of(client, "mixed").text


def test_numbers_that_clash_give_way_to_years(client, turtle):
    books = [novel(key, "reed", 1920 + n) for n, key in enumerate(CASES)]
    numbers = [("debut", 2), ("second", 1), ("third", 1), ("fourth", 2)]
    turtle("\n".join([f"@prefix t: <{v.T}> .", *books, series("s", "Fog", *numbers)]))
    works = json_of(client, "series", "s")["works"]
    assert [(work["label"], work["number"]) for work in works] == [(key, None) for key in CASES]


def test_ordering_keeps_every_work_once_and_the_numbered_ones_in_order():
    chance = random.Random(15)
    for _ in range(300):
        works = range(chance.randrange(9))
        parts = {work: chance.choice([math.nan, chance.randrange(1, 9)]) for work in works}
        years = {work: chance.choice([0, 1950, 1960, 1970]) for work in works}
        placed, left_over = order_by_number(sorted(works, key=lambda work: years[work] or 9999), parts, years)
        numbers = [parts[work] for work in placed if not math.isnan(parts[work])]
        assert sorted(placed + left_over) == list(works)
        assert numbers == sorted(part for part in parts.values() if not math.isnan(part))


def test_a_series_by_many_authors_is_a_storys_if_no_number_is_missing(client, turtle):
    books = "".join(novel(f"book{n}", f"author{n}", 2000 + n) for n in range(1, 6))
    turtle(books + series("clues", "The Clues", *((f"book{n}", n) for n in range(1, 6))))
    assert "Reading order" in page_of(client, "clues").text
