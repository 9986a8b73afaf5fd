import io
import random

import pytest
from django.core.management import call_command
from django.utils import translation
from haystack.exceptions import SearchBackendError
from haystack.query import SQ, SearchQuerySet

from graph.kinds import Kind
from graph.rdf.terms import digest
from graph.snapshots import folders, freshness, writer
from graph.stores import embedded
from search import facets, indexed_fields, indexer
from search.language import lexicon
from tests.conftest import DIALECT

pytestmark = pytest.mark.usefixtures("engine")


@pytest.fixture
def indexed(monkeypatch):
    """For each import, the last parts of the IRIs that it made documents for."""
    runs = []
    real = indexer.documents

    def spy(catalogue, loader, entries, *rest):
        runs.append({entry.iri.rpartition("/")[2] for entry in entries})
        return real(catalogue, loader, entries, *rest)

    monkeypatch.setattr(indexer, "documents", spy)
    return runs


def test_a_changed_label_or_hierarchy_reaches_only_the_works_that_depend_on_it(turtle, hit_labels, indexed):
    turtle("""
        :direct a k:teos ; skos:prefLabel "Direct" ; k:teema :vets .
        :far a k:teos ; skos:prefLabel "Far" ; k:paahenkilo [ skos:prefLabel "Hero" ; k:asiasana :vets ] .
        :unrelated a k:teos ; skos:prefLabel "Unrelated" .
    """)
    turtle(
        ':vets skos:prefLabel "vets"@en ; skos:broader :trade . :trade skos:prefLabel "healers"@en .', "v.ttl"
    )
    assert hit_labels("healers", kind="work", sort="title") == ["Direct", "Far"]
    turtle(':trade skos:prefLabel "medics"@en .', "v.ttl")
    assert hit_labels("healers") == []
    assert hit_labels("medics", kind="work", sort="title") == ["Direct", "Far"]
    turtle(':vets skos:prefLabel "vets"@en .', "v.ttl")
    assert hit_labels("medics") == []
    assert all("unrelated" not in run for run in indexed[1:])


@pytest.mark.parametrize("seed", range(3))
def test_updates_give_what_a_rebuild_gives(turtle, search_api, seed):
    rng = random.Random(seed)
    words = ["amber", "birch", "cedar", "dune"]

    def statement():
        work, concept, person = (f":{letter}{rng.randrange(4)}" for letter in "wcp")
        other = rng.randrange(4)
        name = f'skos:prefLabel "{rng.choice(words)}"'
        return rng.choice(
            [
                f"{work} a k:teos ; {name} ; k:teema {concept} ; k:tekija {person} .",
                f"{work} k:paahenkilo :h{other} ; k:manifests_in :e{other} .",
                f"{work} k:manifests_in_part [ k:partOfCollectiveWorks :e{other} ] .",
                f":h{other} k:asiasana {concept} .",
                f":e{other} {name} ; k:kansikuva [ k:asiasana {concept} ] .",
                f"{concept} {name} ; skos:broader :c{other} .",
                f"{concept} {rng.choice(['skos:narrower', 'owl:sameAs'])} :c{other} .",
                f"{person} {name} ; k:sameAs :p{other} ; foaf:gender k:{rng.choice(['male', 'female'])} .",
            ]
        )

    def state():
        answers = [search_api(word) for word in ("", *words)]
        return [({hit["iri"] for hit in answer["results"]}, answer["facets"]) for answer in answers]

    for size in (12, 3, 3, 2, 2):
        turtle("\n".join(statement() for _ in range(size)), "same.ttl")
    updated = state()
    writer.rebuild()
    assert updated == state()


def test_searching_goes_on_while_the_index_is_rebuilt(turtle, hit_labels, monkeypatch):
    turtle(':w a k:teos ; skos:prefLabel "Kalevala" .')
    seen = []
    real = indexer.documents

    def searching_meanwhile(*arguments):
        for document in real(*arguments):
            seen.append(hit_labels("kalevala"))
            yield document

    monkeypatch.setattr(indexer, "documents", searching_meanwhile)
    writer.rebuild()
    assert seen == [["Kalevala"]]


def test_another_engine_makes_the_index_stale(turtle, engine, use_engine, hit_labels):
    turtle(':w a k:teos ; skos:prefLabel "Kalevala" .')
    use_engine("whoosh" if engine == "tantivy" else "tantivy")
    assert freshness.is_stale()
    writer.rebuild()
    assert hit_labels("kalevala") == ["Kalevala"]


@pytest.mark.parametrize(
    ("module", "name", "value"),
    [
        (facets, "BY_KIND", facets.BY_KIND | {Kind.AUTHOR: (*facets.OF_AUTHORS, facets.GENRE)}),
        (indexed_fields, "ROUTES", indexed_fields.ROUTES[1:]),
        (indexed_fields, "OWN_TEXTS", indexed_fields.OWN_TEXTS[1:]),
    ],
    ids=["facets", "links", "texts"],
)
def test_indexing_other_things_changes_the_stamp(monkeypatch, module, name, value):
    before = freshness.index_stamp()
    monkeypatch.setattr(module, name, value)
    assert freshness.index_stamp() != before


def test_the_stamp_is_the_same_in_every_language():
    in_english = freshness.index_stamp()
    with translation.override("fi"):
        assert freshness.index_stamp() == in_english


def test_haystacks_rebuild_leaves_a_whole_index(turtle, hit_labels):
    turtle(':w a k:teos ; skos:prefLabel "Kalevala" .')
    before = folders.current_folder()
    call_command("rebuild_index", "--noinput", stdout=io.StringIO(), stderr=io.StringIO())
    assert folders.current_folder() != before
    assert hit_labels("kalevala") == ["Kalevala"]


def test_ordinary_haystack_queries_work(dialect):
    works = SearchQuerySet().filter(kind="work")
    assert works.count() == 10
    assert works.filter(creators="Conrad").exclude(title__exact="western eyes").count() == 3
    assert works.filter(SQ(title="puhdistus") | SQ(year__lte=1945)).count() == 2
    assert works.filter(year__range=(1940, 1950))[0].pk == digest("http://example.org/dialect/sinuhe")
    assert dict(SearchQuerySet().facet("kind").facet_counts()["fields"]["kind"])["work"] == 10
    with pytest.raises(SearchBackendError, match="reindex"):
        works.query.backend.clear()


@pytest.mark.parametrize("engine", ["tantivy"], indirect=True)
def test_a_bulk_import_finds_the_same_as_a_rebuild(ingest, search_api, monkeypatch):
    def found():
        return [
            search_api(text) for text in ("waltari doctor inscriptions", "lääkäreistä", "egypt", "walatri")
        ]

    with monkeypatch.context() as patch:
        patch.setattr(embedded, "BULK_BYTES", 0)
        patch.setattr(lexicon, "MANY_WORDS", 0)
        ingest(DIALECT)
    after_bulk_import = found()
    writer.rebuild()
    assert after_bulk_import == found()
    assert after_bulk_import[0]["count"] == 1


def test_a_new_book_that_restates_what_it_links_to_reindexes_no_other(turtle, hit_labels, indexed):
    book = """:{0} a k:romaani ; skos:prefLabel "{0}" ; k:teema :sea ; k:alkukieli lang:fin ;
        k:manifests_in [ k:ilmestymisvuosi "1945" ] .
        :sea skos:prefLabel "sea" ; skos:broader :water ; skos:definition "As in {0}." ."""
    turtle(book.format("old"))
    turtle(
        book.format("new") + ' <urn:tarinasto:year:1945> skos:prefLabel "1945" . lang:fin a skos:Concept .'
    )
    assert "new" in indexed[-1]
    assert "old" not in indexed[-1]
    assert sorted(hit_labels("1945", kind="work")) == ["new", "old"]
