import itertools
import json
import sqlite3
from contextlib import closing
from pathlib import Path
from random import Random

import pymarc
import pytest
from django.core.management import CommandError, call_command

from graph import catalogue
from graph import vocabulary as v
from graph.errors import BadInput
from graph.kinds import Kind
from graph.models import Resource
from graph.rdf.terms import Text, digest
from graph.snapshots import folders
from ingest import actions
from ingest.importer import import_files
from ingest.record_store import database, journal, pairs
from ingest.report import RecordCounts, Report, WorkCounts
from tests.conftest import EXAMPLE
from tests.endpoint import oxigraph
from tests.graph.contents import listing, statements, texts, version
from tests.ingest.marc.records import record

AUTHOR = "100 1_ $aAho, Anna"
NIGHT = ("001 1", AUTHOR, "245 10 $aNight")
YO = ("001 2", AUTHOR, "245 10 $aYö")
LINK = ("001 3", AUTHOR, "245 10 $aYö", "240 10 $aNight")


pytestmark = pytest.mark.usefixtures("without_indexes")


def deleted(number):
    made = record(f"001 {number}")
    made.leader[5] = "d"
    return made


@pytest.fixture
def night(data_folder, tmp_path):
    def run(*records, dry_run=False, source="A", **options):
        made = (each if isinstance(each, pymarc.Record) else record(*each) for each in records)
        path = tmp_path / "night.xml"
        path.write_bytes(b"<collection>" + b"".join(map(pymarc.record_to_xml, made)) + b"</collection>")
        report = Report(dry_run=dry_run)
        import_files([path], report, source, **options)
        return report

    return run


def iris(kind=Kind.WORK):
    directory = catalogue.current().directory
    return {entry.iri for entry in directory.entries(directory.all(kind))}


def successor_id(iri):
    return Resource.objects.get(id=digest(iri)).merged_into_id


def undo():
    actions.undo(report := Report())
    return report


def doubtful():
    with database.open_for_reading() as kept:
        return pairs.doubtful(kept)


def any_record(random, number):
    if random.random() < 0.08:
        return record(f"001 {number}", AUTHOR, "400 1_ $aLund, Annie", kind="z")
    titles = ["Night", "Yö", "Day", "Päivä", "The long evening", "The long evenings", "Runoja"]
    authors = [AUTHOR, AUTHOR + ",$d1950-", AUTHOR + ",$d1850-", "100 1_ $aAho, A.", "100 1_ $aLund, Annie", "100 1_ $aEk, Bo", "700 1_ $aEk, Bo"]  # fmt: skip
    extras = [
        f"240 10 $a{random.choice(titles)}",
        f"246 1_ $a{random.choice(titles)}",
        f"505 0_ $a{' -- '.join(random.sample(titles, 2))} / Bo Ek",
        "041 1_ $afin$heng",
        "020 __ $a951-0-12345-5",
        f"650 _7 $a{random.choice(['meri', 'metsä'])}",
        f"490 0_ $aSarja ;$v{random.randrange(3)}",
    ]
    lines = [random.choice(authors), f"245 10 $a{random.choice(titles)}", *random.sample(extras, 3)]
    return record(f"001 {number}", *lines, form=random.choice("jfd1"), language=random.choice(["fin", "eng"]))


def works_apart_from_their_iris():
    """Return the records' statements and the doubts, with each work called by its first edition or part."""
    said = set(
        catalogue.current().store.select(f"SELECT ?s ?p ?o {{ GRAPH <{v.RECORDS_GRAPH}> {{ ?s ?p ?o }} }}")
    )
    members = sorted(((o, s) for s, p, o in said if p in (v.HAS_EDITION, v.HAS_PART)), reverse=True)
    names = {work: f"the work of {member}" for member, work in members}
    doubts = [(pair.one_label, pair.other_label, pair.reason) for pair in doubtful()]
    return {(names.get(s, s), p, o) for s, p, o in said}, doubts


@pytest.mark.parametrize("seed", range(5))
def test_any_nights_give_the_works_of_one_import_and_undo_retraces_them(night, settings, tmp_path, seed):
    random, final, states = Random(seed), {}, []
    for _ in range(5):
        records = [
            deleted(number) if random.random() < 0.2 else any_record(random, number)
            for number in random.choices(range(16), k=random.randint(1, 9))
        ]
        for each in records:
            # Authority records are numbered apart.
            final[each["001"].data, each.leader[6] == "z"] = each
        if night(*records).number:
            states.append(works_apart_from_their_iris())
    for state in states[-2:-4:-1]:
        undo()
        assert works_apart_from_their_iris() == state

    settings.DATA_DIR = tmp_path / "at-once"
    night(*random.sample(list(final.values()), len(final)))
    assert works_apart_from_their_iris() == states[-1]


def test_merged_works_redirect_and_part_again(night, client):
    assert night(NIGHT, YO).works == WorkCounts(new=2)
    before = iris()
    assert night(LINK, source="B").works == WorkCounts(merged=1)
    (work,), (gone,) = iris(), before - iris()
    assert (work, v.UNVERIFIED, v.TRUE) in statements()
    assert digest(work) in client.get(f"/fi/works/{digest(gone)}/").headers["Location"]
    assert Resource.objects.of(digest(work)).count() == 2
    undo()
    assert iris() == before
    assert successor_id(gone) is None


def test_a_corrected_record_keeps_its_work_and_its_author_redirects(night):
    night(("001 1", "100 1_ $aAhho, Anna", "245 10 $aNigth"))
    (work,), (author,) = iris(), iris(Kind.AUTHOR)
    report = night(("001 1", "100 1_ $aAho, Anna,$d1950-", "245 10 $aNight"))
    assert report.records == RecordCounts(changed=1)
    assert report.works == WorkCounts()
    assert iris() == {work}
    assert {successor_id(author)} == set(map(digest, iris(Kind.AUTHOR)))


def test_the_last_withdrawn_record_takes_its_work_but_not_its_row(night):
    night(NIGHT, LINK)
    (work,) = iris()
    assert night(deleted(1), deleted(9)).records == RecordCounts(withdrawn=1)
    assert iris() == {work}
    assert night(deleted(3)).works == WorkCounts(gone=1)
    assert statements() == set()
    assert successor_id(work) is None


def test_a_dry_run_tells_what_the_import_then_does(night):
    night(NIGHT, YO, ("001 4", "245 10 $aMuu"), ("001 5", "245 10 $aToinen"))
    records = (
        NIGHT,
        LINK,
        deleted(4),
        ("001 5", "245 10 $aToinen", "650 _7 $ameri"),
        ("001 6", "245 10 $aUusi"),
    )
    before, dry = version(), night(*records, dry_run=True)
    assert dry.records == RecordCounts(2, 1, 1, 1)
    assert dry.works == WorkCounts(1, 1, 1)
    assert version() == before
    real = night(*records)
    assert real.records == dry.records
    assert real.works == dry.works


def test_a_skipped_record_is_saved_and_can_be_mended(night, ingest):
    (file,) = night(NIGHT, ("001 2", AUTHOR, "246 10 $aPäivä")).files
    saved = Path(file.problems[0].saved_as)
    assert file.read == 1
    assert file.skipped == 1
    assert file.problems[0].position == 2
    saved.write_text(saved.read_text().replace('"246"', '"245"'))
    assert ingest(saved, source=saved.parent.name).records.new == 1


def test_spellings_of_an_author_are_one_person(night):
    night(
        NIGHT,
        ("001 2", "100 1_ $aAho, A.", "245 10 $aNight"),
        ("001 3", "100 1_ $aLund, Annie", "245 10 $aDay"),
    )
    assert len(iris(Kind.AUTHOR)) == 2
    night(record("001 1", AUTHOR, "400 1_ $aLund, Annie", "400 1_ $aAhon Anna", kind="z"))
    assert len(iris(Kind.AUTHOR)) == 1
    assert "Ahon Anna" in texts()


def test_a_collection_lists_its_stories(night, client):
    night(NIGHT, ("001 2", AUTHOR, "245 10 $aTales", "505 0_ $aNight -- Day", "655 _7 $anovellit"))
    works = {ref["label"]: ref["id"] for ref in client.get("/api/v1/works/").json()["results"]}
    collection = client.get(f"/api/v1/works/{works['Tales']}/").json()
    assert {ref["id"] for ref in collection["contains"]} == {works["Night"], works["Day"]}


def test_a_subject_matches_an_alternative_label(night, turtle):
    turtle(':sea a skos:Concept ; skos:prefLabel "meret"@fi, "hav"@sv ; skos:altLabel "meri"@fi .')
    night((*NIGHT, "650 _4 $aMeri.", "650 _4 $aouto"))
    assert [o for _, p, o in statements() if p == v.IDENTICAL] == [EXAMPLE + "sea"]
    assert "outo" in texts()


def test_rdf_imports_are_undone(turtle, night):
    steps = [
        lambda: turtle(':a a k:romaani ; skos:prefLabel "Yksi" ; k:sivuLkm 007 . [] skos:prefLabel "Irti" .', "a.ttl"),
        lambda: night(NIGHT),
        lambda: turtle(':a skos:prefLabel "Kaksi" ; k:sivuLkm 08 . :b a k:romaani . [] skos:prefLabel "Irti" .', "a.ttl"),
    ]  # fmt: skip
    states = [set()]
    for step in steps:
        step()
        states.append(statements())
    for number in (3, 2, 1):
        assert undo().number == number
        assert statements() == states[number - 1]
    with pytest.raises(BadInput, match="no import to undo"):
        undo()


def test_undo_has_a_depth_and_takes_the_bookmark_back(night, monkeypatch):
    monkeypatch.setattr(journal, "DEPTH", 2)
    assert journal.bookmark("url") is None
    for day, lines in enumerate((NIGHT, YO, LINK)):
        night(lines, bookmark=("url", str(day)))
    for day in "10":
        undo()
        assert journal.bookmark("url") == day
    with pytest.raises(BadInput, match="latest 2"):
        undo()
    assert [(entry.number, entry.state) for entry in journal.entries()] == [
        (3, "undone"),
        (2, "undone"),
        (1, "final"),
    ]


def test_reconversion_mends_the_graph_and_remakes_the_derived_file(night, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(v, "RECORD_ID", v.T + "wrong")
        night(NIGHT, LINK)
    actions.reconvert(Report())
    assert {o for _, p, o in statements() if p in (v.RECORD_ID, v.T + "wrong")} == {Text("1"), Text("3")}
    assert v.T + "wrong" not in {p for _, p, _ in statements()}
    before = statements(), listing()
    with closing(sqlite3.connect(folders.current_folder() / database.CONVERSIONS.name)) as derived:
        derived.execute("PRAGMA user_version = 0")
    report = night(NIGHT)
    assert (report.added, report.removed, statements(), listing()) == (0, 0, *before)


def test_the_commands(night, capsys, tmp_path):
    def run(*arguments):
        call_command(*arguments)
        return capsys.readouterr().out

    assert "Nothing has been imported" in run("imports")
    report = night(LINK, ("001 4", AUTHOR, "245 10 $aYö", "240 10 $aDarkness"))
    assert len(json.loads(report.as_json())["pairs"]) == 1
    one, other = run("pairs").split()[:2]
    assert "1 merged" in run("pairs", "--same", one, other)
    assert "No pair" in run("pairs")
    night(("001 5", AUTHOR, "245 10 $aDarkness"))
    assert len(iris()) == 1
    assert "Import 2 would be undone" in run("undo", "--dry-run")
    assert "Import 2 was undone" in run("undo")
    assert "2 new" in run("imports")
    assert "Nothing changed" in run("reconvert")
    editions = sorted(o for _, p, o in statements() if p == v.HAS_EDITION)
    assert "1 new" in run("pairs", "--different", *editions)
    for first, second in itertools.product([one], [one, "unknown"]):
        with pytest.raises(CommandError, match=r"one work now|No work"):
            run("pairs", "--same", first, second)


def test_undo_on_an_outside_store(night, turtle, settings):
    with oxigraph() as endpoint:
        settings.SPARQL_URL, settings.SPARQL_UPDATE_URL = endpoint.query_url, endpoint.update_url
        turtle(':a a k:romaani ; skos:prefLabel "Yksi" .', "a.ttl")
        night(NIGHT, YO)
        before = statements(), iris()
        night(LINK, deleted(1))
        turtle(':a a k:romaani ; skos:prefLabel "Kaksi" .', "a.ttl")
        assert "Kaksi" in texts()
        undo()
        undo()
        assert (statements(), iris()) == before


def test_a_harvested_deletion_finds_a_record_that_came_in_a_file(night, ingest, tmp_path):
    night(*((*lines, "003 FI-A") for lines in (NIGHT, YO)), source="")
    night((*YO, "003 FI-B"), source="")
    live = pymarc.record_to_xml(record(*NIGHT, "003 FI-A")).decode()
    (tmp_path / "page.xml").write_text(
        f"<OAI-PMH><ListRecords><record><header><identifier>oai:a:1</identifier></header><metadata>{live}</metadata></record>"
        '<record><header status="deleted"><identifier>oai:a:2</identifier></header></record></ListRecords></OAI-PMH>'
    )
    assert ingest(tmp_path / "page.xml").records == RecordCounts(withdrawn=1, unchanged=1)
    assert len(iris()) == 2
