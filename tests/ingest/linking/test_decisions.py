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


def ids(path):
    return {link.theirs.iri: link.id for link in discover(path).proposals}


def said(name, *terms):
    current = catalogue.current()
    loader = TripleLoader(current.store, current.directory.aliases)
    loader.describe([EXAMPLE + name])
    return loader.values(EXAMPLE + name, *terms)


def linked():
    return set(catalogue.current().store.select(f"SELECT * {{ GRAPH <{GRAPH}> {{ ?s ?p ?o }} }}"))


def found(client, words):
    return [
        hit["label"] for hit in client.get("/api/v1/search/", {"q": words, "kind": "work"}).json()["results"]
    ]


def link(*arguments):
    output = StringIO()
    call_command("link", *map(str, arguments), stdout=output)
    return output.getvalue()


def test_a_link_fills_gaps_and_is_taken_back(dump, client):
    proposed = ids(dump)
    porvoo, loviisa = proposed[geoname(3)], proposed[geoname(4)]
    accept([loviisa], "aino")
    alone = linked()
    accept([porvoo], "aino")
    assert catalogue.current().directory.by_iri(geoname(3)).id == digest(EXAMPLE + "porvoo")
    assert said("loviisa", v.LATITUDE) == [Text("60.45700")]
    assert len(said("porvoo", v.LATITUDE)) == 1
    assert found(client, "Borgå") == found(client, "Nyland") == found(client, "Suomi") == ["Kesä"]

    undo([porvoo], "eino")
    assert linked() == alone
    assert found(client, "Borgå") == found(client, "Nyland") == []
    undo([loviisa], "eino")
    assert linked() == set()
    assert len(catalogue.current().directory.all(Kind.PLACE)) == 3
    assert not any(each.certain for each in discover(dump).proposals)


def test_decisions_outlive_imports_and_reindexing(dump, turtle):
    proposed = ids(dump)
    accept([proposed[geoname(3)]], "aino")
    reject([proposed[geoname(6)]], "eino")
    turtle(OURS + ':porvoo skos:altLabel "Porvoon kaupunki"@fi .', "ours.ttl")
    writer.rebuild()
    assert proposals.count() == 2
    assert ids(dump).keys() == {geoname(4), geoname(5)}
    (rejected,) = proposals.page(State.REJECTED).proposals
    assert (rejected.decided_by, rejected.theirs.parents) == ("eino", ("United States",))
    assert rejected.decided_at
    assert Text("Borgå") in said("porvoo", v.OTHER_NAME)
    last = proposals.page(size=1, number=99)
    assert (last.count, last.number, len(last.proposals)) == (2, 2, 1)


def test_a_refused_decision_changes_nothing(dump):
    proposed = ids(dump)
    for action, asked, cause in (
        (accept, [proposed[geoname(3)], "nothing"], "no proposed link"),
        (accept, [proposed[geoname(5)], proposed[geoname(6)]], "another thing of FI.txt"),
        (undo, [proposed[geoname(3)]], "nothing to undo"),
    ):
        with pytest.raises(BadInput, match=cause):
            action(asked, "aino")
    assert (linked(), proposals.count()) == (set(), 4)
    reject([proposed[geoname(3)]], "eino")
    with pytest.raises(BadInput, match="was rejected by eino"):
        accept([proposed[geoname(3)]], "aino")


def test_a_parent_that_was_brought_in_yields_to_ours(dump, turtle):
    accept([ids(dump)[geoname(3)]], "aino")
    turtle('<urn:tarinasto:place:x> a k:Place ; skos:prefLabel "Nyland"@sv .')
    accept([ids(dump)[geoname(2)]], "aino")
    assert said("porvoo", v.BROADER) == ["urn:tarinasto:place:x"]


def test_a_person_keeps_the_name_and_gains_dates_and_links(dump, tmp_path, client):
    path = tmp_path / "people.ttl"
    path.write_text(
        PREFIXES + '<http://a.example/1> a sch:Person ; sch:name "Mika Waltari"@fi ; sch:birthDate "1908" ;'
        ' sch:deathDate "1979" ; sch:sameAs <https://viaf.org/viaf/1> .'
    )
    assert "Accepted: 1." in link(path, "--accept-certain", "--kind", "person")
    assert said("waltari", v.DIED) == [v.YEARS + "1979"]
    assert said("waltari", v.NAME, v.LABEL) == [Text("Waltari, Mika")]
    page = client.get("/resolve/", {"iri": "http://a.example/1"}, follow=True)
    assert digest(EXAMPLE + "waltari") in page.redirect_chain[-1][0]
    assert 'href="https://viaf.org/viaf/1"' in page.text


def test_the_command(dump, tmp_path):
    before, report = catalogue.current().version, tmp_path / "report.json"
    assert "Proposed: 4, of which certain: 1." in link(
        dump, "--dry-run", "--accept-certain", "--report", report
    )
    assert catalogue.current().version == before
    links = json.loads(report.read_text())["links"]
    assert sorted(each["rivals"] for each in links) == [0, 0, 1, 1]
    link(dump)
    assert "Accepted: 1. Left to decide: 3." in link("--accept-certain", "--by", "aino")
    line = link("--list", "accepted")
    assert "accepted by aino" in line
    link("--undo", line.split()[0])
    link("--reject", line.split()[0])
    assert len(link("--list").splitlines()) == 3
    with pytest.raises(CommandError, match="has no person"):
        link(dump, "--kind", "person", "--report", report)
    assert "has no person" in json.loads(report.read_text())["error"]
    with pytest.raises(CommandError, match="overwrite"):
        link(dump, "--report", dump)
