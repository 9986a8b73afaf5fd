import pytest

from graph import catalogue
from graph.stores.embedded import EmbeddedStore
from tests.web.pages import get_page, id_of, page_of, url_of


def books(publisher, count):
    return "".join(
        f""":{publisher}{n} skos:prefLabel "Book {n}" ; k:tekija :writer{n}, :{publisher}_writer ;
        k:manifests_in [ k:hasPublisher :{publisher} ; k:ilmestymisvuosi "{1900 + n}" ] ."""
        for n in range(count)
    )


@pytest.fixture
def cost(client, monkeypatch):
    """How many SPARQL queries an address needs, and how many rows they give."""
    answers, select = [], EmbeddedStore.select

    def counted(store, query):
        answers.append(list(select(store, query)))
        return answers[-1]

    monkeypatch.setattr(EmbeddedStore, "select", counted)

    def measure(url):
        answers.clear()
        monkeypatch.setattr(catalogue, "_opened", None)  # Forgets the names that it has kept.
        assert client.get(url).status_code == 200
        return len(answers), sum(map(len, answers))

    return measure


def test_pages_hold_each_book_once_and_keep_the_order(client, turtle):
    turtle(books("press", 80))
    for url in (url_of(client, "press"), "/en/works/"):
        page, titles = get_page(client, url + "?sort=oldest"), []
        while following := page.find("a", rel="next"):
            titles += page.titles
            page = get_page(client, url + following[0]["href"].partition("#")[0])
        assert titles + page.titles == [f"Book {n}" for n in range(80)]
    assert page_of(client, "press").titles[0] == "Book 79"
    assert page_of(client, "press", query="?sort=name").titles[:11] == [f"Book {n}" for n in range(11)]


@pytest.mark.parametrize("number", ["0", "-1", "999", "x", "1.5", "9" * 5000, "%00"], ids=lambda n: n[:4])
def test_a_page_that_is_not_there_is_404(client, dialect, number):
    assert client.get(f"/en/works/?page={number}").status_code == 404


def test_a_work_needs_as_many_queries_with_forty_editions_as_with_two(client, turtle, cost):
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
    assert cost(url_of(client, "many"))[0] == cost(url_of(client, "few"))[0] <= 10
    assert cost(f"/api/v1/works/{id_of('many')}/")[0] == cost(f"/api/v1/works/{id_of('few')}/")[0]


def test_a_long_list_reads_no_more_than_a_short_one(client, turtle, cost):
    turtle(books("small", 40) + books("large", 600))
    assert cost(url_of(client, "large")) == cost(url_of(client, "small"))
    assert cost(url_of(client, "large_writer")) == cost(url_of(client, "small_writer"))
    assert cost("/api/v1/works/?page_size=100")[0] == cost("/api/v1/works/?page_size=2")[0] == 2
    assert cost("/en/works/?page=9")[0] == 2
