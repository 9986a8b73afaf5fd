"""Prominence, and the lists and cards that follow from it."""

from datetime import date

import numpy as np
import pytest

from community.models import Shelving, User
from graph import catalogue, extensions
from graph import vocabulary as v
from graph.access.localized import LocalizedCatalogue
from graph.directory.omnibus_titles import is_omnibus_title
from graph.models import Resource
from portal.home import load_home
from tests.web.pages import get_page, id_of, iri_of, json_of, labels, page_of
from web import best_known


def book(name, editions=1, more="", language="eng", author="writer", form="k:romaani", title=None):
    printings = ", ".join(f'[ k:kieli lang:{language} ; k:sivuLkm "{100 + n}" ]' for n in range(editions))
    return f""":{name} a {form} ; skos:prefLabel "{title or name}" ; k:tekija :{author} ; k:teema :sea ;
        k:manifests_in {printings} ; {more} .\n"""


def in_book(name):
    return f"k:manifests_in_part [ k:partOfCollectiveWorks :{name} ]"


def test_each_sign_of_standing_lifts_a_work_above_a_plain_one(client, turtle):
    turtle(
        book("Aplain")
        + book("Reprinted", 2)
        + book("Awarded", more="k:onPalkinto :prize")
        + book("Classic", more='k:asiasana [ skos:prefLabel "klassikot"@fi ]')
        + book("Studied")
        + book("Study", author="critic", more="k:teema :Studied")
    )
    assert page_of(client, "writer").titles[-1] == "Aplain"


def test_derived_works_come_last_and_say_what_they_are(client, turtle):
    turtle(
        book("Boxed", 9, title="The Sea Boxed Set")
        + book("Retold", 8, "t:derivation t:retelling")
        + book("Guide", 7, "k:teema :One", form="saha:Instance_ID1237984819752")
        + book("Both", more="k:manifests_in :binding")
        + book("One", 3, in_book("binding"))
        + book("Two", 2, in_book("binding"))
        + book("Corrected", more="t:derivation t:workItself", title="Night / Day")
    )
    page = page_of(client, "writer")
    assert page.titles == ["One", "Two", "Night / Day", "The Sea Boxed Set", "Retold", "Guide", "Both"]
    assert page.has_in_order(
        "Boxed Set", "omnibus", "Retold", "retelling", "Guide", "study", "Both", "omnibus"
    )


def test_a_book_with_more_editions_than_its_parts_is_no_omnibus(client, turtle):
    parts = book("One", more=in_book("binding")) + book("Two", more=in_book("binding"))
    turtle(parts + book("Whole", 4, "k:manifests_in :binding"))
    assert page_of(client, "writer").titles[0] == "Whole"


def test_volumes_count_as_one_edition_and_a_lone_volume_is_derived(client, turtle):
    def in_volumes(name, numbers):
        volumes = ", ".join(f'[ k:osanumero "{number}" ]' for number in numbers)
        return f':{name} skos:prefLabel "{name}" ; k:tekija :writer ; k:manifests_in {volumes} .'

    turtle(in_volumes("Long", range(1, 9)) + in_volumes("Half", [2]) + book("Twice", 2, language="deu"))
    assert page_of(client, "writer").has_in_order("Twice", "Long", "Half", "single volume")


@pytest.mark.parametrize("title", ["The Sea, Books 1-3", "Ebb / Flow", "Kootut teokset", "Tide Box Set"])
def test_titles_of_omnibuses(title):
    assert is_omnibus_title(title)


@pytest.mark.parametrize(
    "title", ["11/22/63", "The Collector", "A Collection of Essays", "The Box", "Sea / 海"]
)
def test_titles_of_other_books(title):
    assert not is_omnibus_title(title)


def test_a_part_that_is_often_reprinted_stands_alone(client, turtle):
    printings = ", ".join(f'[ k:osanumero "1" ; k:sivuLkm "{n}" ]' for n in (100, 101, 102))
    turtle(f':part skos:prefLabel "Part" ; k:tekija :writer ; k:manifests_in {printings} .' + book("Plain"))
    assert page_of(client, "writer").titles == ["Part", "Plain"]


def test_of_equal_books_the_one_in_the_readers_language_comes_first(client, turtle):
    turtle(book("English") + book("Finnish", language="fin"))
    assert page_of(client, "sea", "fi").titles == ["Finnish", "English"]
    assert page_of(client, "sea", "en").titles == ["English", "Finnish"]


@pytest.mark.parametrize(
    ("ratings", "first"), [([None, 4, 5], "Loved"), ([5, 5], "Aplain"), ([1, 2, 5], "Aplain")]
)
def test_three_content_readers_lift_a_book_with_no_rebuild(client, turtle, monkeypatch, ratings, first):
    turtle(book("Aplain") + book("Loved"))
    page_of(client, "writer")
    resource, _ = Resource.objects.get_or_create(id=id_of("Loved"), defaults={"iri": iri_of("Loved")})
    for number, rating in enumerate(ratings):
        Shelving.objects.create(
            user=User.objects.create(username=f"r{number}"), resource=resource, rating=rating
        )
    monkeypatch.setattr(best_known, "MAX_AGE_SECONDS", 0)
    assert page_of(client, "writer").titles[0] == first


def test_an_authors_books_are_filtered_by_language_and_form(client, turtle):
    novels = "".join(book(f"Novel{n}", language="fin") for n in range(40))
    turtle(novels + book("Play", language="fin", form="k:naytelma") + book("Roman", language="swe"))
    finnish, swedish = (id_of(f"http://lexvo.org/id/iso639-3/{code}") for code in ("fin", "swe"))
    play = id_of("http://www.yso.fi/onto/kaunokki#naytelma")

    assert page_of(client, "writer").has_in_order("Finnish (41)", "Swedish (1)", "novel (41)", "play (1)")
    assert page_of(client, "writer", query=f"?language={swedish}").titles == ["Roman"]
    assert page_of(client, "writer", query=f"?language={finnish}&form={play}").titles == ["Play"]
    assert "No book here" in page_of(client, "writer", query=f"?language={swedish}&form={play}").text
    assert len(page_of(client, "writer", query="?language=%00<&sort=x&page=2").titles) == 6

    filtered = page_of(client, "writer", query=f"?language={finnish}&sort=name")
    assert filtered.links["Next"] == f"?sort=name&language={finnish}&page=2#list"
    assert filtered.links["Best known"] == f"?sort=known&language={finnish}#list"
    assert "Oldest first" not in filtered.links


def test_one_author_does_not_fill_the_top_of_a_subject(client, turtle):
    turtle("".join(book(f"Many{n}", 3) for n in range(6)) + book("Other", 2, author="other"))
    assert page_of(client, "sea").titles[-1] != "Other"


def test_only_twins_show_their_language_and_form(client, turtle):
    turtle(
        book("a", 3, title="Tide")
        + book("b", 2, title="Tide", language="fra", form="k:sarjakuva")
        + book("c", title="Tide", language="deu", author="other")
    )
    page = page_of(client, "sea")
    assert page.has_in_order("English · novel", "French · comics")
    assert "German" not in page.text


def test_non_books_are_listed_only_when_asked_for(client, turtle):
    turtle(book("Novel", title="Tide") + book("Film", 5, "t:medium t:film", title="Tide rising"))
    for name in ("writer", "sea"):
        page = page_of(client, name)
        assert page.titles == ["Tide"]
        asked = page_of(client, name, query=page.links["Include films and other material (1)"])
        assert asked.has_in_order("Tide", "Tide rising", "film", "Show only books")
    assert get_page(client, "/en/works/").titles == ["Tide"]
    assert get_page(client, "/en/").titles == ["Tide"]
    assert labels(json_of(client, "authors", "writer")["works"]) == ["Tide", "Tide rising"]


def test_an_authors_summary_has_only_what_is_typical(client, turtle):
    shared = "k:tekija :friend ; k:teema :fiction, :own"
    turtle(
        book("One", more=f"{shared}, :whales ; k:tekija :once")
        + book("Two", more=shared)
        + """:writer skos:prefLabel "Kivi, Anna" . :own skos:prefLabel "anna kivi" . :sea skos:prefLabel "sea" .
        :fiction skos:prefLabel "Fiction" . :whales skos:prefLabel "whales" . :friend skos:prefLabel "Puu, Ben" ."""
    )
    assert "Writes about sea Has written with Ben Puu Shelved" in page_of(client, "writer").text


def test_the_home_page_is_varied_and_in_the_readers_language(turtle):
    turtle(
        "".join(book(f"Prolific{n}", 3, language="fin") for n in range(15))
        + "".join(book(f"Finnish{n}", language="fin", author=f"fi{n}") for n in range(25))
        + "".join(book(f"English{n}", 2, author=f"en{n}") for n in range(5))
        + book("Omnibus", 9, "t:derivation t:omnibus", language="fin", author="binder")
    )
    for day in range(1, 8):
        home = load_home(LocalizedCatalogue(catalogue.current(), "fi"), date(2026, 1, day))
        shown = [*home.picks, *(card for _, shelf in home.themed for card in shelf)]
        assert len({card.authors for card in shown}) == len(shown) == 18
        assert all(card.ref.label.startswith(("Prolific", "Finnish")) for card in shown)


def test_the_search_page_offers_non_books_apart_and_the_api_does_not(client, turtle):
    turtle(book("Novel", title="Tide") + book("Film", 5, "t:medium t:film", title="Tide rising"))
    page = get_page(client, "/en/search/?q=tide")
    assert "Works 1" in page.links
    asked = get_page(client, "/en/search/" + page.links["Films and other material (1)"])
    assert asked.has_in_order("material other than a book", "Works 1", "Tide rising", "film")
    assert client.get("/api/v1/search/?q=tide").json()["count"] == 2


def test_a_found_retelling_comes_last_unless_a_librarian_disagrees(client, turtle, monkeypatch):
    def find(current):
        entries = current.directory.by_iris([iri_of("Retold"), iri_of("Kept")]).values()
        return np.array([entry.number for entry in entries], np.int32)

    monkeypatch.setattr(extensions, "derivative_works", [find])
    turtle(book("Retold", 3) + book("Kept", 2, "t:derivation t:workItself") + book("Plain"))
    assert page_of(client, "writer").titles == ["Kept", "Plain", "Retold"]


def test_the_index_of_subjects_has_the_most_used_first_and_no_cataloguing_details(client, turtle):
    turtle(
        "".join(book(f"Book{n}", more=f"k:teema :a{n} ; <{v.OTHER_HEADING}> :texts") for n in range(7))
        + ':sea skos:prefLabel "sea" . :texts skos:prefLabel "texts" .'
    )
    page = get_page(client, "/en/concepts/?sort=works")
    assert page.has_in_order("sea", "a0")
    assert "texts" not in page.links
