from functools import partial

import numpy as np
import pytest

from graph import catalogue, fields
from graph.kinds import Kind
from graph.rdf.terms import digest
from graph.snapshots import indexes, writer
from tests.conftest import EXAMPLE

DEMO = "urn:tarinasto:demo:"
SMALL_CATALOGUE = """
    :exile skos:prefLabel "exile"@en, "maanpako"@fi . :doctors skos:prefLabel "doctors"@en, "lääkärit"@fi .
    :antiquity skos:prefLabel "antiquity"@en, "antiikki"@fi . :pen k:sameAs :me .
    :this a k:romaani ; skos:prefLabel "This" ; k:tekija :me ; k:teema :exile, :love ; k:toimija :doctors ;
        k:tapahtumaaika :antiquity ; k:suosittelu :picked ;
        k:manifests_in :this1 . :this1 k:sarjassa [ k:osanumero 1 ; k:sarjaInstanssi :saga ] .
    :kin a k:romaani ; skos:prefLabel "Kin" ; k:tekija :other ; k:teema :exile ; k:toimija :doctors ; k:tapahtumaaika :antiquity .
    :own a k:romaani ; skos:prefLabel "Own" ; k:tekija :me ; k:teema :exile ; k:toimija :doctors .
    :alias a k:romaani ; skos:prefLabel "Alias" ; k:tekija :pen ; k:teema :exile ; k:toimija :doctors .
    :sequel a k:romaani ; skos:prefLabel "Sequel" ; k:tekija :heir ; k:teema :exile ; k:toimija :doctors ;
        k:manifests_in [ k:sarjassa [ k:osanumero 2 ; k:sarjaInstanssi :saga ] ] .
    :part a k:romaani ; skos:prefLabel "Part" ; k:tekija :guest ; k:teema :exile ; k:toimija :doctors ;
        k:manifests_in_part [ k:partOfCollectiveWorks :this1 ] .
    :picked a k:romaani ; skos:prefLabel "Picked" ; k:tekija :third .
    :thin a k:romaani ; skos:prefLabel "Thin" ; k:tekija :fourth ; k:teema :love .
""" + "".join(
    f':w{n} a k:romaani ; skos:prefLabel "Filler {n}" ; k:tekija :a{n} ; k:teema :love, :t{n} .'
    for n in range(30)
)


@pytest.fixture
def recommendations_for(client):
    def get(iri, **parameters):
        return client.get(
            f"/api/v1/works/{digest(iri)}/recommendations/", {"lang": "en", **parameters}
        ).json()

    return get


def titles(answer):
    return [each["work"]["label"] for each in answer["results"]]


def test_similar_works_are_for_discovery_and_the_rest_have_shelves(turtle, recommendations_for):
    turtle(SMALL_CATALOGUE)
    answer = recommendations_for(EXAMPLE + "this")
    assert titles(answer) == ["Kin"]
    shelves = {
        name: [ref["label"] for ref in answer[name]] for name in ("picks", "next_in_series", "by_author")
    }
    assert shelves == {"picks": ["Picked"], "next_in_series": ["Sequel"], "by_author": ["Own", "Alias"]}


def test_reasons_are_links_in_the_readers_language(turtle, recommendations_for, client):
    turtle(SMALL_CATALOGUE)

    def reasons(language):
        return [
            each["text"]
            for each in recommendations_for(EXAMPLE + "this", lang=language)["results"][0]["reasons"]
        ]

    assert reasons("en") == ["also about exile and doctors", "set in antiquity"]
    assert reasons("fi") == ["aiheina myös maanpako ja lääkärit", "tapahtuma-aikana antiikki"]
    page = client.get(f"/en/works/{digest(EXAMPLE + 'this')}/", follow=True).text
    assert f'Also about <a href="/en/concepts/{digest(EXAMPLE + "exile")}/exile/">exile</a> and' in page
    assert page.index('id="picks"') < page.index('id="next"') < page.index('id="similar"')


def test_a_thinly_described_work_gets_nothing_at_random(turtle, recommendations_for):
    turtle(SMALL_CATALOGUE)
    assert titles(recommendations_for(EXAMPLE + "thin")) == []
    assert titles(recommendations_for(EXAMPLE + "picked")) == []


def test_rare_subjects_relatives_and_descriptions_count(turtle, recommendations_for):
    turtle(
        SMALL_CATALOGUE
        + """
        :whales skos:broader :sea . :seals skos:broader :sea .
        :x a k:teos ; k:teema :love, :whales, :ice ; dce:description "Harpoon crews leave Nantucket chasing leviathan." .
        :rare a k:teos ; skos:prefLabel "Rare" ; k:teema :whales, :ice .
        :near a k:teos ; skos:prefLabel "Near" ; k:teema :seals, :ice .
        :far a k:teos ; skos:prefLabel "Far" ; k:teema :sand, :ice .
        :worded a k:teos ; skos:prefLabel "Worded" ; dce:description "Nantucket crews harpoon a leviathan." .
        """
    )
    found = titles(recommendations_for(EXAMPLE + "x"))
    assert [title for title in found if title != "Worded"] == ["Rare", "Near", "Far"]
    assert "Worded" in found


def test_an_import_is_followed_as_a_rebuild_would_be(turtle, recommendations_for):
    turtle(SMALL_CATALOGUE + ':kin dce:description "Harpoon crews leave Nantucket." .', "shelf.ttl")
    turtle(
        ':kin a k:romaani . :new a k:romaani ; skos:prefLabel "New" ; k:teema :exile ; k:toimija :doctors .',
        "shelf.ttl",
    )
    updated = recommendations_for(EXAMPLE + "this")
    writer.rebuild()
    assert titles(updated) == ["New"]
    assert updated == recommendations_for(EXAMPLE + "this")


def test_on_the_demo_every_reason_is_true(demo, recommendations_for):
    directory = catalogue.current().directory
    checked = 0
    for work in directory.entries(directory.all(Kind.WORK)[::6]):
        own = directory.targets(work.number, *fields.SUBJECTS)
        results = recommendations_for(work.iri)["results"]
        assert [each["score"] for each in results] == sorted(
            (each["score"] for each in results), reverse=True
        )
        for each in results:
            other = directory.by_id(each["work"]["id"]).number
            other_authors = directory.targets(other, fields.AUTHORS)
            assert not np.intersect1d(directory.targets(work.number, fields.AUTHORS), other_authors).size
            for reason in each["reasons"]:
                for ref in reason["refs"]:
                    number = directory.by_id(ref["id"]).number
                    assert number in directory.targets(other, *fields.SUBJECTS)
                    assert (number in own) != (reason["field"] == "related")
                    checked += 1
    assert checked > 300


def test_one_author_does_not_fill_the_page(turtle, client, recommendations_for):
    turtle(
        SMALL_CATALOGUE
        + "".join(
            f':k{n} a k:romaani ; skos:prefLabel "Kin {n}" ; k:tekija :other ; k:teema :exile ; k:toimija :doctors ; k:tapahtumaaika :antiquity .'
            for n in range(3)
        )
    )
    assert len(titles(recommendations_for(EXAMPLE + "this"))) == 4
    assert (
        client.get(f"/en/works/{digest(EXAMPLE + 'this')}/", follow=True).text.count('class="because"') == 1
    )


def test_similar_authors(demo, client):
    page = client.get("/resolve/", {"iri": DEMO + "christie"}, follow=True).text.partition('id="similar"')[2]
    assert "Arthur Conan Doyle" in page
    assert "Mary Westmacott" not in page


def test_books_like_these_can_be_steered(demo, client):
    works = [digest(DEMO + "the_egyptian"), digest(DEMO + "crime_and_punishment")]
    directory, murder = catalogue.current().directory, digest(DEMO + "murder")
    murders = set(
        directory.sources(directory.with_narrower(directory.by_id(murder).number), *fields.SUBJECTS).tolist()
    )

    def murder_share(**steering):
        found = client.get("/en/like/", {"work": works, **steering}).context["similar"]
        assert len(found) > 8
        return sum(each.card.ref.thing.number in murders for each in found) / len(found)

    assert murder_share(less=murder) == 0
    assert 0 < murder_share() < murder_share(more=murder)
    response = client.get("/en/like/", {"work": works[0], "add": "rikos ja rangaistus"})
    card, url = response.context["matches"][0]
    assert card.ref.label == "Crime and Punishment"
    assert url == f"?work={works[0]}&work={works[1]}"
    assert client.get("/en/like/?work=x&more=%00&less=" + works[0]).status_code == 200


def test_limit(demo, recommendations_for):
    assert len(titles(recommendations_for(DEMO + "the_egyptian", limit=3))) == 3
    assert recommendations_for(DEMO + "the_egyptian", limit=0)["detail"].startswith("limit: ")


def test_a_hurried_change_leaves_the_matrices_behind_until_the_next_one(
    turtle, recommendations_for, client, monkeypatch
):
    turtle(SMALL_CATALOGUE)
    monkeypatch.setattr(indexes, "MANY_WORKS", 0)
    with monkeypatch.context() as hurried:
        hurried.setattr(writer, "publish", partial(writer.publish, hurry=True))
        turtle(
            ':new a k:romaani ; skos:prefLabel "New" ; k:tekija :debutant ; k:teema :exile, :fresh ; k:toimija :doctors . :this k:teema :fresh .'
        )
    assert titles(recommendations_for(EXAMPLE + "this")) == ["Kin"]
    assert titles(recommendations_for(EXAMPLE + "new")) == []
    for path in (
        "/resolve/?iri=" + EXAMPLE + "debutant",
        f"/en/like/?work={digest(EXAMPLE + 'this')}&more={digest(EXAMPLE + 'fresh')}",
    ):
        assert client.get(path, follow=True).status_code == 200
    turtle(':unrelated skos:prefLabel "x" .')
    assert "New" in titles(recommendations_for(EXAMPLE + "this"))
