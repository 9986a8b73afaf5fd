import gzip
import io

import bibtexparser
import pymarc
import pytest
import rdflib
import rispy
from django.core.management import CommandError, call_command
from pyoxigraph import RdfFormat, parse

from explore.dumps import downloads, export
from graph import catalogue
from graph.errors import BadInput
from graph.snapshots import writer
from tests.conftest import DIALECT, EXAMPLE, PREFIXES, folder_settings
from tests.endpoint import oxigraph
from tests.shared import shared_file
from tests.web.pages import EVERY_FIELD, get_page, id_of, page_of

BF = rdflib.Namespace("http://id.loc.gov/ontologies/bibframe/")
VOID = rdflib.VOID


@pytest.fixture
def switch_to_empty_folder(settings, tmp_path):
    """Return a function that points the settings at a new, empty data folder."""

    def switch():
        folder = tmp_path / "other"
        folder.mkdir()
        for name, value in folder_settings(folder).items():
            setattr(settings, name, value)

    return switch


def api_answers(client, every=1):
    """Return the JSON of all the API's lists, and of the details of every `every`th thing in them."""
    answers = {}
    for route in ("works", "authors", "characters", "series"):
        url = f"/api/v1/{route}/?page_size=100"
        while url:
            answers[url] = listed = client.get(url).json()
            answers |= {
                ref["id"]: client.get(f"/api/v1/{route}/{ref['id']}/").json()
                for ref in listed["results"][::every]
            }
            url = listed["next"]
    assert len(answers) > 4
    return answers


def exported_triples(path, *options):
    """Run the export command, and return the triples of the file that it wrote."""
    call_command("export", path, *options)
    data = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    syntax = RdfFormat.from_extension(path.name.removesuffix(".gz").rpartition(".")[2])
    return {str(quad.triple) for quad in parse(data, syntax)}


@pytest.mark.parametrize(("source", "name"), [(DIALECT, "all.nq.gz"), (EVERY_FIELD, "all.rdf")])
def test_export_then_ingest_gives_the_same_catalogue(
    ingest, client, tmp_path, switch_to_empty_folder, source, name
):
    ingest(source)
    answers = api_answers(client)
    triples = exported_triples(tmp_path / name)
    switch_to_empty_folder()
    ingest(tmp_path / name)
    assert api_answers(client) == answers
    assert exported_triples(tmp_path / "again.nt") == triples


def test_export_then_ingest_gives_the_same_library_records(ingest, client, tmp_path, switch_to_empty_folder):
    path = tmp_path / "records.xml"
    records = pymarc.parse_xml_to_array(str(shared_file("helmet/records.xml")))[:40]
    path.write_bytes(b"<collection>" + b"".join(map(pymarc.record_to_xml, records)) + b"</collection>")
    ingest(path)
    before = api_answers(client, every=3)
    call_command("export", tmp_path / "all.ttl")
    switch_to_empty_folder()
    ingest(tmp_path / "all.ttl")
    assert api_answers(client, every=3) == before


def test_every_syntax_says_the_same(dialect, tmp_path):
    expected = exported_triples(tmp_path / "all.nq")
    assert len(expected) > 100
    for ending in (".nt", ".ttl.gz", ".trig", ".rdf", ".jsonld"):
        assert exported_triples(tmp_path / f"all{ending}") == expected, ending


def test_a_failed_export_leaves_the_old_file(dialect, tmp_path, monkeypatch):
    def full_disk(what, stream):
        stream.write(b"half")
        raise OSError(28, "No space left on device")

    path = tmp_path / "all.nt"
    path.write_text("old")
    monkeypatch.setitem(export.WRITERS, ".nt", full_disk)
    with pytest.raises(CommandError, match="No space"):
        call_command("export", path)
    with pytest.raises(BadInput, match="must end in"):
        call_command("export", tmp_path / "all.doc")
    with pytest.raises(BadInput, match="no source 'dialetc'"):
        call_command("export", path, "--without", "dialetc")
    with pytest.raises(BadInput, match="Its sources are: dialect"):
        call_command("sources", "dialetc", "--closed")
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("all.nt", "old")]


def write_marc_record(path, number, subject, dates=""):
    def field(tag, **codes):
        return pymarc.Field(
            tag, pymarc.Indicators("1", "0"), [pymarc.Subfield(*each) for each in codes.items() if each[1]]
        )

    record = pymarc.Record(leader="00000nam a2200000 i 4500", force_utf8=True)
    record.add_field(
        pymarc.Field("001", data=number),
        field("100", a="Aho, Anna", d=dates),
        field("245", a="Yö"),
        field("650", a=subject),
    )
    path.write_bytes(record.as_marc())
    return path


@pytest.mark.parametrize("closed", ["supplier", "words"])
def test_leaving_a_source_out_is_like_never_importing_it(ingest, tmp_path, switch_to_empty_folder, closed):
    words = tmp_path / "words.ttl"
    words.write_text(
        PREFIXES + ':witches a skos:Concept ; skos:prefLabel "noidat"@fi, "häxor"@sv .', encoding="utf-8"
    )
    files = {
        "library": write_marc_record(tmp_path / "a.mrc", "1", "noidat"),
        "supplier": write_marc_record(tmp_path / "b.mrc", "2", "salaisuudet", "1901-1977"),
        "words": words,
    }
    for name, path in files.items():
        report = ingest(path, source=name)
    assert report.catalogue["works"] == 1
    call_command("sources", closed, "--closed")
    secret = {"supplier": "salaisuudet", "words": "häxor"}[closed]
    assert secret in "".join(exported_triples(tmp_path / "all.nq", "--with-closed"))
    without = exported_triples(tmp_path / "open.nq")
    assert secret not in "".join(without)
    switch_to_empty_folder()
    for name in files.keys() - {closed}:
        ingest(files[name], source=name)
    assert exported_triples(tmp_path / "never.nq") == without


def test_downloads_follow_the_snapshot_and_the_closed_sources(turtle, client, monkeypatch):
    started = []
    monkeypatch.setattr(downloads, "start_making", lambda: started.append(True))

    def downloaded_turtle():
        response = client.get("/dumps/catalogue.ttl.gz", headers={"Accept-Encoding": "gzip"})
        return gzip.decompress(response.getvalue()).decode() if response.status_code == 200 else None

    turtle(":first a k:romaani .", "one.ttl")
    turtle(":second a k:romaani .", "two.ttl")
    call_command("sources", "one", "--title", "<b>Ours</b>", "--licence", EXAMPLE + "licence")
    assert downloaded_turtle() is None
    assert started == [True]
    call_command("dumps")
    assert "second" in downloaded_turtle()
    dump = downloads.current_dump(catalogue.current())
    call_command("dumps")
    assert downloads.current_dump(catalogue.current()) == dump

    call_command("sources", "two", "--closed")
    assert downloaded_turtle() is None
    call_command("dumps")
    assert "first" in downloaded_turtle()
    assert "second" not in downloaded_turtle()
    assert not dump.folder.exists()
    assert get_page(client, "/en/data/").has_in_order("N-Quads", "<b>Ours</b>", "licence", "left out: 1")
    void = rdflib.Graph().parse(data=client.get("/.well-known/void").content, format="turtle")
    (subset,) = void.objects(None, VOID.subset)
    assert str(void.value(subset, rdflib.DCTERMS.license)) == EXAMPLE + "licence"
    assert [int(count) for count in void.objects(None, VOID.triples)] == [1]
    assert list(void.objects(None, VOID.sparqlEndpoint)) == []

    turtle(":third a k:romaani .", "one.ttl")
    assert "third" not in downloaded_turtle()
    monkeypatch.setattr(downloads, "GRACE_SECONDS", 0)
    assert downloaded_turtle() is None
    assert client.get("/dumps/dump.json").status_code == 404


@pytest.mark.slow
def test_an_outside_store_has_dumps_and_no_endpoint(ingest, settings, client, tmp_path):
    ingest(DIALECT)
    embedded = exported_triples(tmp_path / "embedded.nq")
    with oxigraph() as endpoint:
        endpoint.load(DIALECT, "default")
        settings.SPARQL_URL = endpoint.query_url
        writer.rebuild()
        assert exported_triples(tmp_path / "outside.nq") == embedded
        assert client.get("/sparql", {"query": "ASK {}"}).status_code == 403


def test_a_work_as_bibframe_ris_and_bibtex(turtle, client):
    turtle(r""":w a k:romaani ; skos:prefLabel "Sea"@en ; k:tekija :a, :b ; k:alkukieli lang:eng ; k:teema :t ; k:manifests_in :e1, :e2 .
    :a skos:prefLabel "Aho, Anna" . :b skos:prefLabel "Smith and Sons" . :c skos:prefLabel "Berg, Bo" . :t skos:prefLabel "seas" .
    :e1 skos:prefLabel "Sea } 100% \\input{x}\nER  - " ; k:kieli lang:eng ; k:ilmestymisvuosi "1950" ; k:sivuLkm 200 .
    :e2 skos:prefLabel "Meri"@fi ; k:kieli lang:fin ; k:ilmestymisvuosi "1960" ; k:kaantaja :c ; sch:isbn "951-0-09875-2" .""")
    links = page_of(client, "w").links
    first, second = rispy.load(io.StringIO(client.get(links["RIS"]).text, newline=None))
    assert first["title"] == r"Sea } 100% \input{x} ER -"
    assert first["authors"] == ["Aho, Anna", "Smith and Sons"]
    assert second["year"] == "1960"
    assert second["issn"] == "9789510098752"
    assert second["subsidiary_authors"] == ["Berg, Bo"]

    library = bibtexparser.parse_string(client.get(links["BibTeX"]).text)
    first, second = library.entries
    assert library.failed_blocks == []
    assert first["author"] == "Aho, Anna and {Smith and Sons}"
    assert second["translator"] == "Berg, Bo"
    assert r"100\% \textbackslash{}input" in first["title"]

    graph = rdflib.Graph().parse(data=client.get(links["BIBFRAME"]).content, format="turtle")
    work, original, translated = (rdflib.URIRef(EXAMPLE + name) for name in ("w", "e1", "e2"))
    assert set(graph.subjects(rdflib.RDF.type, BF.Instance)) == {original, translated}
    assert graph.value(original, BF.instanceOf) == work
    assert list(graph.objects(translated, BF.instanceOf / BF.translationOf)) == [work]
    assert [str(each) for each in graph.objects(translated, BF.identifiedBy / rdflib.RDF.value)] == [
        "9789510098752"
    ]
    as_xml = client.get(f"/en/works/{id_of('w')}/as/bibframe-xml/").content
    assert len(rdflib.Graph().parse(data=as_xml, format="xml")) == len(graph)
    assert client.get(f"/en/works/{id_of('a')}/as/ris/").status_code == 404


def test_records_are_exported_as_marcxml_without_a_source_left_out(ingest, tmp_path):
    for source in ("open", "secret"):
        record = pymarc.Record(leader="00000nam a2200000 i 4500")
        record.add_field(
            pymarc.Field("001", data="1"), pymarc.Field("245", ("1", "0"), [pymarc.Subfield("a", source)])
        )
        (tmp_path / f"{source}.xml").write_bytes(pymarc.record_to_xml(record))
        ingest(tmp_path / f"{source}.xml")
    call_command("export", tmp_path / "out.marcxml", "--without", "secret")
    assert [record.title for record in pymarc.parse_xml_to_array(str(tmp_path / "out.marcxml"))] == ["open"]
