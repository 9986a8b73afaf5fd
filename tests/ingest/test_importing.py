import gzip
import itertools
import json

import pymarc
import pytest
from django.core.management import CommandError, call_command
from PIL import Image

from graph import catalogue
from graph import vocabulary as v
from graph.errors import BadInput
from graph.kinds import Kind
from graph.snapshots import folders
from ingest import importer
from tests.conftest import DIALECT, EXAMPLE, PREFIXES
from tests.graph.contents import QUICK, listing, statements, texts, version
from tests.ingest.marc.records import record
from tests.servers import tarinasto

AUTHOR = "100 1_ $aKivi, Aleksis,$d1834-1872."
WITCHES = "650 _7 $anoidat$2kauno/fin$0http://www.yso.fi/onto/kauno/p1"
BROTHERS = ("001 1", "003 FI-A", AUTHOR, "245 10 $aSeitsemän veljestä", "490 1_ $aKlassikot ;$v3", WITCHES)
KULLERVO = ("001 2", "003 FI-A", AUTHOR, "245 10 $aKullervo", "264 _1 $bSKS,$c1864", "650 _7 $akosto")
YSO = ':witches a skos:Concept ; skos:prefLabel "noidat"@fi, "häxor"@sv ; skos:broader :beings .'


pytestmark = pytest.mark.usefixtures("without_indexes")


@pytest.fixture
def marc(tmp_path):
    def write(*books, name="records.xml"):
        body = b"".join(pymarc.record_to_xml(record(*lines)) for lines in books)
        body = b"<collection>" + body + b"</collection>"
        (tmp_path / name).write_bytes(gzip.compress(body) if name.endswith(".gz") else body)
        return tmp_path / name

    return write


@pytest.fixture
def start_again(settings, tmp_path):
    folders = (tmp_path / f"again{number}" for number in itertools.count())
    return lambda: setattr(settings, "DATA_DIR", next(folders))


def described():
    """Return what records and matching state, with each work called by its first edition.

    A work keeps its first IRI, and the register remembers former names, so those depend on the history.
    """
    select = catalogue.current().store.select
    graphs = v.RECORDS_GRAPH, v.MATCHES_GRAPH
    said = {
        row for graph in graphs for row in select(f"SELECT ?s ?p ?o {{ GRAPH <{graph}> {{ ?s ?p ?o }} }}")
    }
    names = {work: edition for edition, work in sorted((o, s) for s, p, o in said if p == v.HAS_EDITION)}
    return {(f"the work of {names[s]}" if s in names else s, p, o) for s, p, o in said}


def count(kind):
    return len(catalogue.current().directory.all(kind))


@pytest.mark.parametrize(
    "text",
    [
        DIALECT.read_text(encoding="utf-8"),
        ':a k:sivuLkm 007, 1.50, 1e3, "1"^^xsd:boolean, "5"^^xsd:int, "x"^^xsd:integer, "a"@FI, "b"@ar--rtl,'
        ' "1945-01-01T00:00:00.000+00:00"^^xsd:dateTime, "a"^^xsd:string, "\\r\\u0000\\u2028" .',
        "_:a a k:romaani ; k:suosittelu _:b . _:b k:suosittelu _:a . :a :list (1 1 []) . <#b> a k:romaani .",
    ],
    ids=["dialect", "literals", "blanks"],
)
def test_rdf_twice_changes_nothing(turtle, ingest, tmp_path, text):
    turtle(text, "a.ttl")
    before = version()
    (tmp_path / "a.ttl.gz").write_bytes(gzip.compress((tmp_path / "a.ttl").read_bytes()))
    for name in ("a.ttl", "a.ttl.gz"):
        report = ingest(tmp_path / name)
        assert (report.added, report.removed, version()) == (0, 0, before)


@pytest.mark.parametrize("name", ["records.xml", "renamed.dat", "records.xml.gz"])
def test_records_twice_change_nothing(ingest, marc, name):
    books = (BROTHERS, KULLERVO, ("001 2", "003 FI-A", "245 10 $aNummisuutarit"))
    assert [problem.position for problem in ingest(marc(*books)).files[0].problems] == [3]
    assert "Kullervo" not in texts()
    before = version()
    ingest(marc(*books, name=name))
    assert version() == before


def test_a_changed_file_replaces_what_it_said_of_each_subject(turtle):
    turtle(':a skos:altLabel "Muualta" .', "other.ttl")
    text = ':a k:hasReview [ k:arvio "{0}" ; k:tekija [ skos:prefLabel "{0}" ] ] . [] skos:prefLabel "{0}" .'
    turtle(text.format("Vanha") + ':b k:hasReview [ k:tekija [ skos:prefLabel "Pysyy" ] ] .', "a.ttl")
    turtle(text.format("Uusi"), "a.ttl")
    assert texts() == {"Muualta", "Uusi", "Pysyy"}


@pytest.mark.parametrize(
    ("old", "new"),
    [("veljestä", "siskoa"), ("1872", "1873"), ("Kivi", "Stenvall"), ("$v3", "$v4"), ("Klassikot", "Helmet"),
     ("noidat", "velhot"), (WITCHES, "650 _7 $ametsät"), ("Seitsemän veljestä", "Kullervo")],
)  # fmt: skip
def test_a_changed_record_leaves_no_trace(ingest, marc, turtle, start_again, old, new):
    changed = [line.replace(old, new) for line in BROTHERS]
    results = []
    for imports in ([(BROTHERS, KULLERVO), (changed,)], [(changed, KULLERVO)]):
        start_again()
        turtle(YSO)
        for books in imports:
            ingest(marc(*books))
        results.append((described(), count(Kind.WORK), count(Kind.AUTHOR)))
    assert results[0] == results[1]


def test_sources_do_not_replace_each_other(ingest, marc):
    ingest(marc(("001 1", "245 10 $aYksi")), source="A")
    ingest(marc(("001 1", "245 10 $aKaksi")), source="B")
    assert count(Kind.WORK) == 2


def test_records_and_vocabulary_in_either_order(ingest, marc, turtle, start_again):
    steps = [lambda: ingest(marc(BROTHERS, KULLERVO)), lambda: turtle(YSO)]
    results = []
    for order in (steps, steps[::-1]):
        start_again()
        for step in order:
            step()
        results.append((statements(), listing()))
    assert results[0] == results[1]
    assert ("http://www.yso.fi/onto/kauno/p1", v.IDENTICAL, "http://example.org/witches") in statements()


@pytest.mark.parametrize("content", ["<urn:a> <urn:b> .", "<collection><record>", "<a b='c'/>", "# no", None])
def test_a_bad_last_file_stops_everything(ingest, marc, turtle, tmp_path, content):
    ingest(marc(KULLERVO))
    before = version(), statements()
    if content:
        (tmp_path / "bad").write_text(content)
    with pytest.raises(BadInput, match=r"bad: .*Nothing was imported"):
        ingest(DIALECT, marc(BROTHERS), tmp_path / "bad")
    assert (version(), statements()) == before
    assert len(list(folders.home().glob("snapshot-*"))) == 1
    assert ingest(marc(BROTHERS)).added


def test_only_a_real_import_replaces_the_demo(ingest, marc, tmp_path, monkeypatch):
    (tmp_path / "demo.ttl").write_text(PREFIXES + ':a a k:romaani ; skos:prefLabel "Näyte" .', "utf-8")
    monkeypatch.setattr(importer, "DEMO_FOLDER", tmp_path)
    importer.load_demo()
    before = version()
    with pytest.raises(BadInput):
        ingest(marc(BROTHERS), tmp_path / "missing")
    assert "would be replaced" in "".join(ingest(marc(BROTHERS), dry_run=True).lines())
    assert version() == before
    assert "was replaced" in "".join(ingest(marc(BROTHERS)).lines())
    importer.load_demo()
    assert "Näyte" not in texts()
    assert not catalogue.current().manifest.demo
    assert not ingest(marc(KULLERVO)).replaced_demo


@pytest.mark.parametrize("address", ['"kuvat/ä b.png"', "<kuvat/%C3%A4%20b.png>", "<{uri}>"])
def test_an_image_beside_the_file_is_copied(ingest, tmp_path, data_folder, address):
    image = tmp_path / "kuvat" / "ä b.png"
    image.parent.mkdir()
    Image.new("RGB", (4, 6)).save(image)
    cover = f"k:kansikuva [ an:tiedostoUrl {address.format(uri=image.as_uri())} ]"
    (tmp_path / "a.ttl").write_text(f"{PREFIXES}:a k:manifests_in [ {cover} ] .", "utf-8")
    ingest(tmp_path / "a.ttl", dry_run=True)
    assert not (data_folder / "media").exists()
    ingest(tmp_path / "a.ttl")
    name = catalogue.current().directory.by_iri(EXAMPLE + "a").picture
    assert (data_folder / "media" / name).read_bytes() == image.read_bytes()
    assert ingest(tmp_path / "a.ttl").added == 0


def test_other_files_are_not_copied(ingest, tmp_path, data_folder):
    folder = tmp_path / "in"
    folder.mkdir()
    Image.new("RGB", (4, 6)).save(tmp_path / "outside.png")
    (folder / "link.png").symlink_to(tmp_path / "outside.png")
    (folder / "loop.png").symlink_to(folder / "loop.png")
    names = [
        "../outside.png",
        tmp_path / "outside.png",
        "link.png",
        "loop.png",
        "a.ttl",
        "\\u0000",
        "x" * 999,
    ]
    (folder / "a.ttl").write_text(PREFIXES + "".join(f':a an:tiedostoUrl "{name}" .' for name in names))
    assert ingest(folder / "a.ttl").added == len(names)
    assert not (data_folder / "media").exists()


def test_the_command_reports_and_sets_its_exit_code(marc, tmp_path):
    folder, target = tmp_path / "data", tmp_path / "report.json"
    path = marc(BROTHERS, ("001 9",))

    def run(*arguments):
        done = tarinasto(folder, "ingest", path, *arguments, "--report", target, variables=QUICK, check=False)
        return done.returncode, done.stdout + done.stderr, json.loads(target.read_text())

    code, said, dry = run("--dry-run")
    assert (code, dry["dry_run"], dry["catalogue"]) == (0, True, {})
    assert "would be added" in said
    assert not (folder / "catalogue" / "CURRENT").exists()
    code, said, real = run()
    assert (code, real["error"], real["catalogue"]["works"], real["added"]) == (0, None, 1, dry["added"])
    assert (real["files"][0]["read"], real["files"][0]["skipped"]) == (1, 1)
    assert "record 2: " in said
    code, said, failed = run(tmp_path / "missing")
    assert code == 1
    assert "missing" in failed["error"]
    assert failed["error"] in said


def test_the_report_overwrites_no_input_and_must_be_writable(data_folder, marc, tmp_path):
    path = marc(BROTHERS)
    for target, cause in ((path, "would overwrite"), (tmp_path / "no" / "report", "cannot be written")):
        with pytest.raises(CommandError, match=cause):
            call_command("ingest", path, report=target)
    assert path.read_text().startswith("<collection>")
    assert folders.current_folder() is None
