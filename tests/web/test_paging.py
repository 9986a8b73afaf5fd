"""Long lists: their pages, and what they cost in queries."""

from typing import NamedTuple

import pytest

from graph import catalogue
from graph.stores.embedded import EmbeddedStore
from tests.web.pages import get_page, id_of, page_of, url_of


class Cost(NamedTuple):
    queries: int
    rows: int


def books_turtle(publisher, count):
    return "".join(
        f""":{publisher}{n} skos:prefLabel "Book {n}" ; k:tekija :writer{n}, :{publisher}_writer ;
        k:manifests_in [ k:hasPublisher :{publisher} ; k:ilmestymisvuosi "{1900 + n}" ] ."""
        for n in range(count)
    )


@pytest.fixture
def cost(client, monkeypatch):
    """A function that returns how many SPARQL queries an address needs, and how many rows they give."""
    answers = []
    select = EmbeddedStore.select

    def recording_select(store, query):
        answers.append(list(select(store, query)))
        return answers[-1]

    monkeypatch.setattr(EmbeddedStore, "select", recording_select)

    def measure(url):
        answers.clear()
        monkeypatch.setattr(catalogue, "_opened", None)  # Drops the cached names.
        assert client.get(url).status_code == 200
        return Cost(queries=len(answers), rows=sum(map(len, answers)))

    return measure


def test_pages_hold_each_book_once_and_keep_the_order(client, turtle):
    turtle(books_turtle("press", 80))
    for url in (url_of(client, "press"), "/en/works/"):
        page, titles = get_page(client, url + "?sort=oldest"), []
        while following := page.find("a", rel="next"):
            titles += page.titles
            page = get_page(client, url + following[0]["href"].partition("#")[0])
        assert titles + page.titles == [f"Book {n}" for n in range(80)]
    assert page_of(client, "press", query="?sort=newest").titles[0] == "Book 79"
    assert page_of(client, "press", query="?sort=name").titles[:11] == [f"Book {n}" for n in range(11)]


@pytest.mark.parametrize("number", ["0", "-1", "999", "x", "1.5", "9" * 5000, "%00"], ids=lambda n: n[:4])
def test_a_page_that_is_not_there_is_404(client, dialect, number):
    assert client.get(f"/en/works/?page={number}").status_code == 404


def test_a_work_needs_hardly_more_queries_with_forty_editions_than_with_two(client, turtle, cost):
    def work(name, count):
        return "".join(
            f""":{name} k:manifests_in :{e} ; k:hasReview [ k:arvio "r" ; k:tekija :critic{e} ] ;
                k:onPalkinto [ k:palkintosarja :prize{e} ; t:awardYear [ skos:prefLabel "{1900 + n}" ] ] .
            :{e} k:hasPublisher :press{e} ; k:kaantaja :translator{e} ; k:kieli :language{e} ;
                k:ilmestymisvuosi [ skos:prefLabel "{1900 + n}" ] ; k:alkuteos :source{e} ;
                k:kansikuva [ k:asiasana :motif{e} ] ; an:sivuUrl [ an:sivuUrl "http://example.org/" ] ;
                k:sarjassa [ k:osanumero 1 ; k:sarjaInstanssi :series{e} ] .
            :sequel{e} k:manifests_in [ k:sarjassa [ k:osanumero 2 ; k:sarjaInstanssi :series{e} ] ] ."""
            for n in range(count)
            if (e := f"{name}{n}")
        )

    turtle(work("few", 2) + work("many", 40))
    few = cost(url_of(client, "few"))
    assert few.queries <= 10
    # One more query reads the links of the editions that the page does not show.
    assert cost(url_of(client, "many")).queries <= few.queries + 1
    few_json = cost(f"/api/v1/works/{id_of('few')}/")
    assert cost(f"/api/v1/works/{id_of('many')}/").queries == few_json.queries


def test_a_long_list_reads_no_more_than_a_short_one(client, turtle, cost):
    turtle(books_turtle("small", 40) + books_turtle("large", 600))
    assert cost(url_of(client, "large")) == cost(url_of(client, "small"))
    assert cost(url_of(client, "large_writer")) == cost(url_of(client, "small_writer"))
    assert cost("/api/v1/works/?page_size=100").queries == 2
    assert cost("/api/v1/works/?page_size=2").queries == 2
    assert cost("/en/works/?page=9").queries == 2
