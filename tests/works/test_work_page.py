"""A work's page stays short however much the catalogue has, and all the rest is a link or a fold away."""

import pytest
from django.urls import reverse

from graph import vocabulary as v
from graph.rdf.terms import Text
from tests.web.pages import get_page, id_of, json_of, page_of, url_of
from works.descriptions import fold

BLURB = "A boy goes down the river on a raft. " * 30
CATALOGUE = f"""
@prefix t: <{v.T}> . @prefix lang: <{v.LEXVO}> . @prefix sub: <{v.KS}> . @prefix about: <http://purl.org/dc/elements/1.1/> .
:raft a k:romaani ; skos:prefLabel "The Raft"@en, "Lautta"@fi ; k:alkukieli lang:eng ;
    about:description "A classic."@en, "{BLURB}The end is near."@en ;
    k:teema {", ".join(f":theme{n}" for n in range(25))} ;
    t:fullText "https://text.example/fi2", "https://text.example/en" ;
    k:manifests_in
        {"".join(f'[ skos:prefLabel "Printing {n}"@en ; k:kieli lang:eng ; k:ilmestymisvuosi "{1900 + n}" ],' for n in range(40))}
        [ skos:prefLabel "Online"@en ; k:kieli lang:eng ; t:fullText "https://text.example/en" ],
        [ skos:prefLabel "Lautta 2"@fi ; k:kieli lang:fin ; k:osanumero "2" ; t:fullText "https://text.example/fi2" ],
        [ skos:prefLabel "Lautta 1"@fi ; k:kieli lang:fin ; k:osanumero "1" ; t:fullText "https://text.example/fi1" ] .
:play a k:romaani ; skos:prefLabel "Fog" ; k:manifests_in [ skos:prefLabel "Fog" ; sub:alanimeke "a radio script" ],
    [ skos:prefLabel "Fog" ], [ skos:prefLabel "Fog" ] .
"""


@pytest.fixture
def _catalogue(turtle):
    turtle(CATALOGUE)


@pytest.mark.usefixtures("_catalogue")
def test_the_page_has_a_few_editions_in_the_readers_language_and_the_rest_have_pages(client):
    page = page_of(client, "raft")
    assert page.text.count("Printing") == 4
    assert "Lautta 1" in page_of(client, "raft", "fi").text
    assert "Lautta 1" in get_page(client, page.links["Finnish 2"]).text
    first = get_page(client, page.links["Show all 41"])
    second = get_page(client, f"{url_of(client, 'raft')}editions/{first.links['Next']}")
    assert (first.text.count("Printing"), second.text.count("Printing")) == (30, 10)
    assert len(json_of(client, "works", "raft")["editions"]) == 43
    assert client.get(page.links["All editions"], {"language": "xx"}).status_code == 404


@pytest.mark.usefixtures("_catalogue")
def test_actions_come_first_and_long_things_are_folded(client):
    assert page_of(client, "raft").has_in_order(
        "Read the full text English", "Want to read", "A boy goes", "Read the whole description", "The end is near.",
        "Show all 25", "Other titles and details", "Lautta", "A classic.",
    )  # fmt: skip
    assert json_of(client, "works", "raft")["description"].startswith("A boy goes")
    assert not page_of(client, "play").find("p", **{"class": "subtitle"})


@pytest.mark.usefixtures("_catalogue")
def test_a_full_text_says_its_language_and_volume(client):
    assert [link["label"] for link in json_of(client, "works", "raft")["full_text"]] == [
        "English · text.example",
        "Finnish, volume 1 · text.example",
        "Finnish, volume 2 · text.example",
    ]
    first = json_of(client, "works", "raft", "fi")["full_text"][0]
    assert (first["language"], first["volume"]) == ("fi", "1")


@pytest.mark.usefixtures("_catalogue")
def test_the_title_is_the_readers_or_else_the_original(client):
    titles = [json_of(client, "works", "raft", language)["label"] for language in ("fi", "sv", "en")]
    assert titles == ["Lautta", "The Raft", "The Raft"]


def test_a_description_is_not_folded_at_an_abbreviation():
    folded = fold(Text("x" * 450 + " Mr. J. Reed left town. " + "Rain. " * 100))
    assert folded.opening[0].text.endswith("left town. ")


@pytest.mark.usefixtures("_catalogue")
def test_a_signed_in_reader_has_the_shelves_above_the_description(client, django_user_model):
    client.force_login(django_user_model.objects.create_user("reader"))
    response = client.post(reverse("community:shelve", args=[id_of("raft")]), {"shelf": "read"})
    page = get_page(client, response.url)
    assert page.has_in_order("Want to read", "Have read", "A boy goes", "My rating")
    assert len(page.find("button", name="shelf", **{"aria-pressed": "true"})) == 1
