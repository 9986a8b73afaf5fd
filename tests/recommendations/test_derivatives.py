import pytest

from graph.rdf.terms import digest
from recommendations.names import Meaning, meaning, stems, title_key
from tests.conftest import EXAMPLE

LEXVO = "http://lexvo.org/id/iso639-3/"
RIVER = "k:teema :rafts, :runaways"


def book(name, title, author, rest=RIVER, *, editions=1, language="eng"):
    return f':{name} a k:romaani ; skos:prefLabel "{title}" ; k:tekija :{author} ; {rest} .\n' + "".join(
        f":{name} k:manifests_in :{name}-{n} . :{name}-{n} k:kieli <{LEXVO}{language}> .\n"
        for n in range(editions)
    )


CATALOGUE = (
    """
    :rafts skos:prefLabel "rafts"@en . :runaways skos:prefLabel "runaways"@en . :raft skos:prefLabel "raft"@en .
    :texts skos:prefLabel "texts"@en . :english skos:prefLabel "Fiction in English, 1900-"@en .
    :marlow skos:prefLabel "Marlow, Edith" .
    """
    + book(
        "original", "The adventures of Jonah Reed", "marlow", f"{RIVER}, :raft, :texts, :english", editions=9
    )
    + book("retold", "Jonah Reed for young readers", "reteller")
    + book("guide", "Marlow's Jonah Reed", "fan", editions=2)
    + book("own", "Jonah Reed returns", "reteller", f"{RIVER} ; t:derivation t:workItself")
    + book("omnibus", "Jonah Reed ; Low water", "marlow", f"{RIVER} ; t:derivation t:omnibus")
    + book("film", "Downstream", "director", f"{RIVER} ; t:medium t:film")
    + book("kin", "The long ferry", "other", f"{RIVER}, :raft, :texts", editions=9)
    + book("twin", "The long ferry", "abridger")
    + book("finnish", "Lautalla", "finn", language="fin")
    + book("hungarian", "Tutajon", "magyar", language="hun")
    + book("printed", "Office hours", "clerk", "k:teema :texts, :english")
    + "".join(book(f"w{n}", f"Filler {n}", f"a{n}", f"k:teema :love, :t{n}") for n in range(30))
)


@pytest.fixture
def get(turtle, client):
    turtle(CATALOGUE)

    def get(name, route, language="en"):
        return client.get(f"/api/v1/works/{digest(EXAMPLE + name)}/{route}/", {"lang": language}).json()

    return get


def names(refs):
    return [ref["iri"].removeprefix(EXAMPLE) for ref in refs]


def test_the_shelf_has_other_stories_once_each_in_a_language_that_the_reader_reads(get):
    answer = get("original", "recommendations")
    in_finnish = names(each["work"] for each in get("original", "recommendations", "fi")["results"])

    # "own" looks like a retelling, but a librarian has said that it stands alone.
    assert names(each["work"] for each in answer["results"]) == ["kin", "own", "finnish"]
    assert in_finnish.index("finnish") < in_finnish.index("own")
    assert answer["by_author"] == []
    (reason,) = answer["results"][0]["reasons"]
    assert reason["text"] == "also about raft and runaways"


def test_what_draws_on_a_work_is_in_its_literary_context(get):
    context = get("original", "context")

    assert sorted(names(context["retellings"])) == ["guide", "retold"]
    assert names(context["omnibuses"]) == ["omnibus"]
    assert names(get("retold", "context")["based_on"]) == ["original"]
    assert "original" not in names(each["work"] for each in get("retold", "recommendations")["results"])


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("texts", Meaning.EMPTY),
        ("englanninkielinen kirjallisuus", Meaning.EMPTY),
        ("fiction in english 1900", Meaning.BROAD),
        ("children s books", Meaning.BROAD),
        ("children", Meaning.TELLING),
        ("science fiction", Meaning.TELLING),
        ("historisk roman", Meaning.TELLING),
    ],
)
def test_how_much_a_subject_says(name, expected):
    assert meaning([name]) is expected


@pytest.mark.parametrize(
    ("one", "other", "are_synonyms"),
    [
        ("dystopia", "dystopian fiction", True),
        ("sci fi", "scifi", True),
        ("war fiction", "sea fiction", False),
    ],
)
def test_near_synonyms_share_a_stem(one, other, are_synonyms):
    assert bool(set(stems([one])) & set(stems([other]))) is are_synonyms


def test_a_title_is_compared_without_its_opening():
    assert title_key("the adventures of jonah reed") == "jonah reed"
