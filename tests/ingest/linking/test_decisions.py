import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from graph import catalogue
from graph import vocabulary as v
from graph.access.loader import TripleLoader
from graph.errors import BadInput
from graph.kinds import Kind
from graph.rdf.terms import Text, digest
from graph.snapshots import writer
from ingest.linking import proposals
from ingest.linking.decisions import GRAPH, accept, reject, undo
from ingest.linking.discovery import discover
from ingest.linking.proposals import State
from tests.conftest import EXAMPLE, PREFIXES
from tests.ingest.linking.samples import DUMP, geoname

OURS = """
:porvoo a k:Place ; skos:prefLabel "Porvoo"@fi ; geo:lat 60.39 ; geo:long 25.66 .
:loviisa a k:Place ; skos:prefLabel "Lovisa"@sv .
:luxor a k:Place ; skos:prefLabel "Luxor" .
:waltari a foaf:Person ; skos:prefLabel "Waltari, Mika" ; k:timeOfBirth [ skos:prefLabel "1908" ] .
:book a k:romaani ; skos:prefLabel "Kesä"@fi ; k:worldPlace :porvoo ; k:tekija :waltari .
"""


@pytest.fixture
def dump(turtle, tmp_path):
    turtle(OURS, "ours.ttl")
    (tmp_path / "FI.txt").write_text(DUMP, encoding="utf-8")
    return tmp_path / "FI.txt"


def proposed_ids(path):
    return {link.theirs.iri: link.id for link in discover(path).proposals}


def values_of(name, *terms):
    current = catalogue.current()
    loader = TripleLoader(current.store, current.directory.aliases)
    loader.describe([EXAMPLE + name])
    return loader.values(EXAMPLE + name, *terms)


def link_statements():
    return set(catalogue.current().store.select(f"SELECT * {{ GRAPH <{GRAPH}> {{ ?s ?p ?o }} }}"))


def search_titles(client, words):
    return [
        hit["label"] for hit in client.get("/api/v1/search/", {"q": words, "kind": "work"}).json()["results"]
    ]


def run_link(*arguments):
    output = StringIO()
    call_command("link", *map(str, arguments), stdout=output)
    return output.getvalue()


def test_a_link_fills_gaps_and_is_taken_back(dump, client):
    proposed = proposed_ids(dump)
    porvoo, loviisa = proposed[geoname(3)], proposed[geoname(4)]
    accept([loviisa], "aino")
    alone = link_statements()
    accept([porvoo], "aino")
    assert catalogue.current().directory.by_iri(geoname(3)).id == digest(EXAMPLE + "porvoo")
    assert values_of("loviisa", v.LATITUDE) == [Text("60.45700")]
    assert len(values_of("porvoo", v.LATITUDE)) == 1
    for name in ("Borgå", "Nyland", "Suomi"):
        assert search_titles(client, name) == ["Kesä"]

    undo([porvoo], "eino")
    assert link_statements() == alone
    for name in ("Borgå", "Nyland"):
        assert search_titles(client, name) == []
    undo([loviisa], "eino")
    assert link_statements() == set()
    assert len(catalogue.current().directory.all(Kind.PLACE)) == 3
    assert not any(each.certain for each in discover(dump).proposals)


def test_decisions_outlive_imports_and_reindexing(dump, turtle):
    proposed = proposed_ids(dump)
    accept([proposed[geoname(3)]], "aino")
    reject([proposed[geoname(6)]], "eino")
    turtle(OURS + ':porvoo skos:altLabel "Porvoon kaupunki"@fi .', "ours.ttl")
    writer.rebuild()
    assert proposals.count() == 2
    assert proposed_ids(dump).keys() == {geoname(4), geoname(5)}
    (rejected,) = proposals.page(State.REJECTED).proposals
    assert rejected.decided_by == "eino"
    assert rejected.theirs.parents == ("United States",)
    assert rejected.decided_at
    assert Text("Borgå") in values_of("porvoo", v.OTHER_NAME)
    last = proposals.page(size=1, number=99)
    assert last.count == 2
    assert last.number == 2
    assert len(last.proposals) == 1


def test_a_refused_decision_changes_nothing(dump):
    proposed = proposed_ids(dump)
    for action, asked, cause in (
        (accept, [proposed[geoname(3)], "nothing"], "no proposed link"),
        (accept, [proposed[geoname(5)], proposed[geoname(6)]], "another thing of FI.txt"),
        (undo, [proposed[geoname(3)]], "nothing to undo"),
    ):
        with pytest.raises(BadInput, match=cause):
            action(asked, "aino")
    assert link_statements() == set()
    assert proposals.count() == 4
    reject([proposed[geoname(3)]], "eino")
    with pytest.raises(BadInput, match="was rejected by eino"):
        accept([proposed[geoname(3)]], "aino")


def test_a_parent_that_was_brought_in_yields_to_ours(dump, turtle):
    accept([proposed_ids(dump)[geoname(3)]], "aino")
    turtle('<urn:tarinasto:place:x> a k:Place ; skos:prefLabel "Nyland"@sv .')
    accept([proposed_ids(dump)[geoname(2)]], "aino")
    assert values_of("porvoo", v.BROADER) == ["urn:tarinasto:place:x"]


def test_a_person_keeps_the_name_and_gains_dates_and_links(dump, tmp_path, client):
    path = tmp_path / "people.ttl"
    path.write_text(
        PREFIXES + '<http://a.example/1> a sch:Person ; sch:name "Mika Waltari"@fi ; sch:birthDate "1908" ;'
        ' sch:deathDate "1979" ; sch:sameAs <https://viaf.org/viaf/1> .'
    )
    assert "Accepted: 1." in run_link(path, "--accept-certain", "--kind", "person")
    assert values_of("waltari", v.DIED) == [v.YEARS + "1979"]
    assert values_of("waltari", v.NAME, v.LABEL) == [Text("Waltari, Mika")]
    page = client.get("/resolve/", {"iri": "http://a.example/1"}, follow=True)
    assert digest(EXAMPLE + "waltari") in page.redirect_chain[-1][0]
    assert 'href="https://viaf.org/viaf/1"' in page.text


def test_the_command(dump, tmp_path):
    before, report = catalogue.current().version, tmp_path / "report.json"
    assert "Proposed: 4, of which certain: 1." in run_link(
        dump, "--dry-run", "--accept-certain", "--report", report
    )
    assert catalogue.current().version == before
    links = json.loads(report.read_text())["links"]
    assert sorted(each["rivals"] for each in links) == [0, 0, 1, 1]
    run_link(dump)
    assert "Accepted: 1. Left to decide: 3." in run_link("--accept-certain", "--by", "aino")
    line = run_link("--list", "accepted")
    assert "accepted by aino" in line
    run_link("--undo", line.split()[0])
    run_link("--reject", line.split()[0])
    assert len(run_link("--list").splitlines()) == 3
    with pytest.raises(CommandError, match="has no person"):
        run_link(dump, "--kind", "person", "--report", report)
    assert "has no person" in json.loads(report.read_text())["error"]
    with pytest.raises(CommandError, match="overwrite"):
        run_link(dump, "--report", dump)
