"""Each field of the vocabulary shows on its page, as a link where its value is a thing."""

import pytest
from pyoxigraph import parse

from graph import fields
from graph import vocabulary as v
from tests.web.pages import EVERY_FIELD, page_of, url_of

YEAR = v.YEARS
# For each page: its links as {label: thing}, and its plain texts.
EXPECTED = {
    "work": (
        {
            "novel": v.NOVEL, "Aino Aalto": "author", "lamps": "lamps", "sea stories": "sea_stories",
            "solitude": "solitude", "keepers": "keepers", "Old Oskar": "character", "skerries": "skerries",
            "Far Island": "island", "age of sail": "age_of_sail", "1870-luku": "seventies",
            "storms": "storms", "autumn": "autumn", "Finnish": v.LEXVO + "fin",
            "Beacon Prize 1951": "prize", "film": "film", "opera": "opera", "Shore Tales": "collection",
            "Kai Kriitikko": "critic", "Anchor Press": "publisher", "1950": YEAR + "1950",
            "1961–1962": YEAR + "1961", "Pia Piirto": "illustrator", "Timo Toimi": "editor",
            "Tora Tolk": "translator", "gulls": "gulls", "Kaisa Kansi": "cover_artist",
            "Coast Books": "series", "Blue Library": "parent_series", "Next Shore Tales": "collection",
            "1949": YEAR + "1949", "young adults": v.YOUNG_ADULTS, "large print": v.LARGE_PRINT,
            "84.2": "class", "retelling": v.RETELLING,
        },
        [
            "The Lighthouse", "Working Title", "A keeper waits.", "Card index", "Desk three", "fog and bells",
            "The lamp was lit.", "Quietly luminous.", "Shore Review 2/1951", "9789510000014", "9789510000021",
            "9789510000038", "Majakka: kertomus mereltä", "212 pages", "230 pages", "first publication",
            "First printed as a serial", "Coast Books, 2",
        ],
    ),
    "game": ({"game": v.GAME_MEDIUM}, []),
    "story": ({"short story": v.SHORT_STORY, "Shore Tales": "collection", "T. Tyrsky": "pen_name"}, []),
    "collection": ({"Driftwood": "story", "Previous The Lighthouse": "work"}, ["Coast Books, 10"]),
    "author": (
        {
            "pilots": "pilots", "female": v.FEMALE, "Swedish": v.LEXVO + "swe", "finns": "finns",
            "2.3.1901": YEAR + "1901", "birthplace": "birthplace", "1988": YEAR + "1988",
            "deathplace": "deathplace", "Far Island": "island", "degree": "degree",
            "college town": "college_town", "Beacon Prize 1970": "prize", "Shore School": "school",
            "chair": "chair", "1930s onwards": "active", "rowing": "rowing", "library": "library",
            "Kai Kriitikko": "critic", "islanders": "islanders", "hats": "hats", "Kalle Kuva": "photographer",
            "T. Tyrsky": "pen_name", "The Lighthouse": "work", "Driftwood": "story",
        },
        [
            "Våg, Aino", "A coastal writer.", "Grew up by the sea.", "I write at dawn.", "Salt on the sill.",
            "Her papers are lost.", "1901–1988", "Her society",
        ],
    ),
    "critic": ({"Aino Aalto": "author", "Old Oskar": "character", "The Lighthouse": "work"}, []),
    "character": ({"hermits": "hermits", "Kai Kriitikko": "critic", "The Lighthouse": "work"}, []),
    "series": ({"coasts": "coasts", "Blue Library": "parent_series", "The Lighthouse": "work"}, []),
    "parent_series": ({"Coast Books": "series", "Shore Tales": "collection"}, []),
    "prize": ({"honours": "honours", "The Lighthouse": "work", "Aino Aalto": "author"}, ["1970", "1951"]),
    "school": (
        {"1870-luku": "seventies", "Far Island": "island", "realism": "realism", "Aino Aalto": "author"}, [],
    ),
    "island": ({"archipelago": "archipelago", "Aino Aalto": "author"}, ["59.78, 21.37", "Lived here"]),
    "solitude": ({"feelings": "feelings", "The Lighthouse": "work"}, []),
    "tools": ({"lamps": "lamps", "The Lighthouse": "work"}, []),
}  # fmt: skip


@pytest.fixture(autouse=True)
def _catalogue(ingest):
    ingest(EVERY_FIELD)


def test_each_value_is_on_its_page(client):
    for name, (links, texts) in EXPECTED.items():
        page = page_of(client, name)
        assert {label: page.links.get(label) for label in links} == {
            label: url_of(client, thing) for label, thing in links.items()
        }
        assert [text for text in texts if text not in page.text] == []


def test_addresses_and_pictures_are_on_their_pages(client):
    hosts = ("links.example/work", "text.example/work", "esampo.example/work", "covers.example/work.jpg")
    assert {f"https://{host}" for host in hosts} <= set(page_of(client, "work").addresses)
    author = page_of(client, "author")
    assert author.links["Her society"] == "https://links.example/author"
    assert author.find("img", src="https://covers.example/author.jpg")


def test_each_thing_that_a_work_links_to_leads_back_to_it(client):
    for thing in set(EXPECTED["work"][0].values()) - {"collection"}:
        assert "The Lighthouse" in page_of(client, thing).titles, thing


def test_the_file_lacks_only_the_fields_that_vocabularies_bring():
    used = {quad.predicate.value for quad in parse(path=EVERY_FIELD)}
    assert {term for field in fields.ALL for term in field.terms} - used == {
        v.DEFINITION,
        v.NARROWER,
    }
