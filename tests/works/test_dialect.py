"""The pages of tests/data/dialect.ttl, a small catalogue that is written as BookSampo's data is."""

import pytest

from tests.web.pages import get_page, json_of, labels, page_of, url_of

pytestmark = pytest.mark.usefixtures("dialect")
BASE = "http://example.org/dialect/"


def test_labels_follow_the_reader_and_fall_back(client):
    for language, title, genre, place in [
        ("fi", "Sinuhe egyptiläinen", "historialliset romaanit", "Theba"),
        ("sv", "Sinuhe egyptiern", "historiska romaner", "Theba"),
        ("en", "The Egyptian", "historialliset romaanit", "Thebes"),
    ]:
        page = page_of(client, BASE + "sinuhe", language)
        assert page.schema["name"] == title
        assert page.links[genre] == url_of(client, BASE + "historical", language)
        assert page.links[place] == url_of(client, BASE + "place_Theba_%28Egypti%29", language)
    assert page.find("a", href=page.links[genre], lang="fi")
    assert {"Mika Waltari", "Sinuhe", "WSOY", "1945", "The Egyptian (1954)"} <= page.links.keys()


def test_a_work_is_reached_through_narrower_things(client):
    assert page_of(client, BASE + "inscriptions").has_in_order("hieroglyphs", "On the cover", "The Egyptian")
    assert page_of(client, BASE + "egypt").titles == ["The Egyptian"]
    assert "Sinuhe" in page_of(client, BASE + "doctors").links


def test_a_pen_name_keeps_its_page_and_links_both_ways(client):
    assert page_of(client, BASE + "korppi").has_in_order("Pen name of Mika Waltari")
    assert page_of(client, BASE + "waltari").has_in_order("19.9.1908", "Pen names Kristian Korppi", "male")


def test_a_series_is_reached_through_helper_nodes(client):
    first, third = "Kuka murhasi rouva Skrofin?", "Tähdet kertovat, komisario Palmu!"
    assert page_of(client, BASE + "palmu").titles == [first, third]
    assert page_of(client, BASE + "palmu1").has_in_order("Komisario Palmu, 1", f"Next {third}")
    assert page_of(client, BASE + "palmu3").has_in_order("Komisario Palmu, 3", f"Previous {first}")


def test_an_award_leads_to_its_series_and_a_blank_author_has_a_page(client):
    page = page_of(client, BASE + "puhdistus", "sv")
    assert get_page(client, page.links["Finlandiapriset 2008"]).has_in_order("2008", "Puhdistus")
    assert get_page(client, page.links["Sofi Oksanen"]).titles == ["Puhdistus"]
    assert client.get("/resolve/", {"iri": BASE + "finlandia_2008"}).status_code == 404


def test_two_translations_stand_apart_after_the_original(client):
    assert page_of(client, BASE + "nostromo").has_in_order(
        "Editions 3", "English 1 In the original language Nostromo: a tale of the seaboard",
        "Finnish 2 Translation Hopealaiva", "Translation Nostromo",
    )  # fmt: skip
    assert "Korzeniowski, Józef Teodor Konrad" in page_of(client, BASE + "conrad").text


def test_a_story_and_its_collection_show_each_other(client):
    assert page_of(client, BASE + "lagoon").titles[:1] == ["Tales of Unrest"]
    assert page_of(client, BASE + "unrest").titles[:1] == ["The Lagoon"]
    assert labels(json_of(client, "works", BASE + "lagoon")["contained_in"]) == ["Tales of Unrest"]
    assert labels(json_of(client, "works", BASE + "unrest")["contains"]) == ["The Lagoon"]


def test_picks_biographies_and_reviews_show(client):
    assert page_of(client, BASE + "crime").has_in_order("Librarians recommend", "Under Western Eyes")
    assert "kept returning to it" in page_of(client, BASE + "highsmith").text
    assert "Syyllisyyden kuvaus" in page_of(client, BASE + "strangers").text
