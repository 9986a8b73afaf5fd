import pytest

from graph.rdf.terms import digest
from tests.conftest import EXAMPLE

CRIME = "http://example.org/dialect/crime"


@pytest.fixture
def context_of(client):
    """Return a function that gets a work's context from the API: the evidence by list and label."""

    def get(iri, language="en"):
        answer = client.get(f"/api/v1/works/{digest(iri)}/context/", {"lang": language}).json()
        return {
            name: {each["label"]: each["evidence"] for each in found}
            for name, found in answer.items()
            if found
        }

    return get


def test_crime_and_punishment_in_the_dialect(dialect, context_of):
    found = context_of(CRIME)
    assert {name: list(entries) for name, entries in found.items()} == {
        "influenced_authors": ["Highsmith, Patricia"],
        "compared_in_reviews": ["Strangers on a Train"],
        "librarian_picks": ["Under Western Eyes"],
    }
    review = found["compared_in_reviews"]["Strangers on a Train"]
    assert review["text"] == "Syyllisyyden kuvaus tuo mieleen Dostojevskin Rikoksen ja rangaistuksen."
    assert review["url"].endswith("/strangers-on-a-train/#reviews")
    assert list(context_of("http://example.org/dialect/western_eyes")["librarian_picks"]) == [
        "Crime and Punishment"
    ]
    assert list(context_of("http://example.org/dialect/strangers")["kindred_works"]) == [
        "Crime and Punishment"
    ]


def test_it_is_on_the_page_and_beside_a_search_that_names_the_work(dialect, client):
    quote = "She read <mark>Crime and Punishment</mark> young"
    page = client.get(f"/en/works/{digest(CRIME)}/", follow=True).text
    assert quote in page
    assert "Winners of the same award" not in page
    assert quote in client.get(f"/en/context/{digest(CRIME)}/").text
    for query, beside in {
        "rikos ja rangaistus": True,
        "dostoevsky crime and punishment": True,
        "crime": False,
    }.items():
        assert ('class="beside"' in client.get("/en/search/", {"q": query}).text) == beside, query


def test_stated_links(turtle, context_of, client):
    def book(name, year, rest):
        return f':{name} a k:teos ; skos:prefLabel "{name}" ; k:manifests_in [ k:ilmestymisvuosi "{year}" ] ; {rest} .\n'

    turtle(
        ":me k:koulukunta :realism . :peer k:koulukunta :realism . :fan t:influencedBy :this . :heir t:influencedBy :me ."
        ":fan a foaf:Person . :heir a foaf:Person ."
        + book(
            "this",
            1900,
            "k:tekija :me ; k:paahenkilo :hero ; k:onPalkinto [ k:palkintosarja :prize ] ; k:sovitukset :opera",
        )
        + book("own", 1901, "k:tekija :me")
        + book("near", 1903, "k:tekija :peer")
        + book("late", 1950, "k:tekija :peer")
        + book("spinoff", 1990, "k:paahenkilo :hero")
        + book("winner", 1899, "k:onPalkinto [ k:palkintosarja :prize ]")
    )
    assert {
        name: {label: evidence["text"] for label, evidence in found.items()}
        for name, found in context_of(EXAMPLE + "this").items()
    } == {
        "influenced_authors": {"fan": "The catalogue names this as an influence"},
        "influenced_by_its_author": {"heir": "The catalogue names me as an influence"},
        "adaptations": {"opera": "Based on this"},
        "shared_characters": {"spinoff": "hero is in both"},
        "contemporaries": {"near": "Both authors belong to realism"},
        "same_award": {"winner": "Also won prize"},
    }
    timeline = client.get(f"/en/context/{digest(EXAMPLE + 'this')}/").context["timeline"]
    assert [card.year for card in timeline] == [1899, 1900, 1903, 1990]


def test_mentions_follow_imports_in_any_order_and_stay_text(turtle, context_of, client):
    biography = ':p a foaf:Person ; skos:prefLabel "Fan" ; t:ownWords "{}"@en .'
    turtle(biography.format("I <b>love</b> The Heart of the Matter. Truly."), "people.ttl")
    turtle(""":w a k:teos ; skos:prefLabel "The Heart of the Matter" ; k:tekija :g ;
        k:hasReview [ k:arvio "The Heart of the Matter is fine." ] .
        :g k:hasBiographicalInformation "He wrote The Heart of the Matter." .""")
    ((name, found),) = context_of(EXAMPLE + "w").items()
    assert name == "influenced_authors"
    assert found["Fan"]["text"] == ("I <b>love</b> The Heart of the Matter.")
    assert "&lt;b&gt;love" in client.get(f"/en/context/{digest(EXAMPLE + 'w')}/").text
    turtle(biography.format("I read little."), "people.ttl")
    assert context_of(EXAMPLE + "w") == {}
