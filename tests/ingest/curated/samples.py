"""One novel as a curator and as a library describe it, and ways to read what has become of it."""

from django.test import Client

from graph import catalogue
from graph.kinds import Kind
from graph.rdf.terms import digest
from ingest.record_store import database, pairs
from tests.editor.driving import id_of
from tests.ingest.marc.records import record

ISBN = "9789510002018"
AHO = ':aho a foaf:Person ; skos:prefLabel "Anna Aho" ; k:timeOfBirth [ skos:prefLabel "3.4.1950" ] .\n'
NIGHT = f"""{AHO}
:night a k:romaani ; skos:prefLabel "Pitkä yö"@fi ; k:tekija :aho ; dce:description "Kuratoitu."@fi ;
    k:teema :winter ; k:manifests_in :first .
:first a k:fyysinen_teos ; skos:prefLabel "Pitkä yö"@fi ; k:ilmestymisvuosi "1990" ; sch:isbn "{ISBN}" ;
    k:sivuLkm 200 .
:winter a skos:Concept ; skos:prefLabel "talvi"@fi .
"""


def book(number, *lines, title="PITKÄ YÖ", author="Aho, Anna,$d1950-", form="f", **options):
    """Return a record of the novel, or of whatever the arguments make of it."""
    main_entry = [f"100 1_ $a{author}"] if author else []
    return record(f"001 {number}", *main_entry, f"245 10 $a{title}", *lines, form=form, **options)


def described(number=1):
    """Return a record of the novel with a summary and a theme."""
    return book(number, "520 __ $aTietueesta.", "650 _7 $apimeys$2kauno/fin")


def deletion(number):
    """Return the record that withdraws another."""
    made = book(number)
    made.leader.record_status = "d"
    return made


def iris(kind=Kind.WORK):
    """Return the IRIs of all things of one kind."""
    directory = catalogue.current().directory
    return sorted(entry.iri for entry in directory.entries(directory.all(kind)))


def recorded_work():
    """Return the IRI of the one work that has a page and was made from records."""
    (work,) = (iri for iri in iris() if iri.startswith("urn:tarinasto:work:"))
    return work


def aliases(iri):
    """Return the other IRIs of a thing."""
    return sorted(catalogue.current().directory.aliases.others.get(iri, ()))


def detail(name, path="works", language="fi"):
    """Return a thing's JSON, by its IRI or its name in the Turtle."""
    return Client().get(f"/api/v1/{path}/{id_of(name)}/?lang={language}", follow=True).json()


def labels(refs):
    """Return the labels of some refs in the JSON."""
    return [ref["label"] for ref in refs]


def record_ids(name):
    """Return the record IDs of all of a work's editions."""
    return sorted(id for edition in detail(name)["editions"] for id in edition["record_ids"])


def doubts():
    """Return the pairs that wait for a librarian."""
    with database.open_for_reading() as connection:
        return pairs.doubtful(connection)


def leads_to(iri):
    """Return the IRI of the thing that an address shows."""
    return catalogue.current().directory.by_id(digest(iri)).iri
