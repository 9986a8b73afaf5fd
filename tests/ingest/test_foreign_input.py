"""Files in formats that are not read, and spreadsheets as other programs leave them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from graph.errors import BadInput
from ingest.readers import spreadsheet
from ingest.readers.charsets import as_text
from ingest.readers.markup import plain_text
from ingest.report import RecordCounts
from tests.conftest import DIALECT
from tests.graph.contents import texts
from tests.ingest.libraries import CASES
from tests.ingest.readers.samples import field_lines, read_events

pytestmark = pytest.mark.usefixtures("without_indexes")

OAI = "<OAI-PMH><ListRecords><record><header/><metadata>{}</metadata></record></ListRecords></OAI-PMH>"
DUBLIN_CORE = '<dc xmlns:d="http://purl.org/dc/elements/1.1/"><d:title>Yö</d:title></dc>'
MODS = '<mods xmlns="http://www.loc.gov/mods/v3"><titleInfo><title>Yö</title></titleInfo></mods>'


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("ONIX", '<?xml version="1.0"?><ONIXMessage release="3.0"><Product/></ONIXMessage>'),
        ("ONIX", '<!DOCTYPE ONIXmessage SYSTEM "onix.dtd"><ONIXmessage><product/></ONIXmessage>'),
        ("MODS", f"<modsCollection>{MODS}</modsCollection>"),
        ("MODS", OAI.format(MODS)),
        ("Dublin Core", DUBLIN_CORE),
        ("Dublin Core", OAI.format(DUBLIN_CORE)),
        ("Finna", '{"resultCount": 1, "records": [{"id": "a.1", "title": "Yö"}], "status": "OK"}'),
        ("Finna", '[{"fullRecord": "<record><leader>x</leader></record>"}]'),
        ("web page", "<!DOCTYPE html><html><table><tr><td>Title<br></td></tr></table></html>"),
    ],
)
def test_a_format_that_is_not_read_is_named(ingest, tmp_path, name, content):
    (tmp_path / "file").write_text(content, "utf-8")
    with pytest.raises(BadInput, match=name):
        ingest(tmp_path / "file")


def test_unimarc_is_named(ingest):
    with pytest.raises(BadInput, match=r"it is UNIMARC.*Export the records as MARC 21"):
        ingest(CASES / "15-unimarc.mrk")


def test_books_in_another_rdf_vocabulary_get_a_warning(ingest):
    said = "\n".join(ingest(CASES / "27-rdf-in-another-vocabulary.ttl").lines())
    assert "describes no works that the portal can show: its books are in schema.org" in said


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("BIBFRAME", ':a a <http://id.loc.gov/ontologies/bibframe/Work> ; rdfs:label "Yö" .'),
        ("another vocabulary", ":a a :Novel ; :by :b . :b a foaf:Person ."),
        ("Dublin Core", ':a dce:title "Yö" ; dce:creator "Aho" ; dce:description "Pimeää" .'),
        ("no works, people, places or concepts", ':a a :Kirja ; :nimi "Yö" .'),
    ],
)
def test_rdf_that_would_show_nothing_is_named(turtle, name, text):
    assert name in turtle(text).warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        ':s a skos:ConceptScheme ; dce:title "Sanasto" . :a a skos:Concept ; skos:prefLabel "meri" .',
        ':a rdfs:label "Turku" ; geo:lat 60.4 ; geo:long 22.3 .',
        ':a a foaf:Person ; foaf:name "Aho" .',
        ':a a sch:Person ; sch:name "Aho" .',
        ":a owl:sameAs :b .",
        ":a a sch:Book, k:romaani .",
        DIALECT.read_text("utf-8"),
    ],
    ids=["concepts", "places", "people", "other people", "links", "both vocabularies", "works"],
)
def test_useful_rdf_gets_no_warning(turtle, text):
    assert turtle(text).warnings == []


def test_cells_are_read_as_meant():
    first, second = read_events(CASES / "17-spreadsheet-cells.csv")
    assert field_lines(first, "490", "520") == ["490 0_$aKartanon väki$v1", "520 __$aKartano palaa yöllä."]
    assert field_lines(second, "490") == ["490 0_$aKartanon väki$v2"]


def test_a_row_that_version_1_read_with_its_decimals_is_replaced(ingest, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(spreadsheet, "_as_meant", lambda cell, meaning: cell)
        ingest(CASES / "17-spreadsheet-cells.csv")
    assert ingest(CASES / "17-spreadsheet-cells.csv").records == RecordCounts(changed=2)
    assert "Kartano palaa yöllä." in texts()


@pytest.mark.parametrize(
    ("cell", "part"),
    [
        ("2,00", "$v2"),
        ("2.0E+00", "$v2"),
        ("\uff12.\uff10", "$v2"),
        ("2.5", "$v2.5"),
        ("NaN", ""),
        ("#REF!", ""),
    ],
)
def test_a_part_is_read_as_meant(tmp_path, cell, part):
    (tmp_path / "list.csv").write_text(f"Title;Series;Part\nYö;Saga;{cell}\n", "utf-8")
    assert field_lines(read_events(tmp_path / "list.csv")[0], "490") == [f"490 0_$aSaga{part}"]


def test_part_one_with_decimals_is_not_part_ten(ingest, tmp_path):
    (tmp_path / "list.csv").write_text("Title,Part\nSaga,10.0\nSaga,1.0\n")
    assert ingest(tmp_path / "list.csv").records == RecordCounts(new=2)


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ("Yksi.<br/>Kaksi.", "Yksi.\nKaksi."),
        ('<a href="x?a=1&b=2">Tom &amp; Jerry</a><script>x()</script>', "Tom & Jerry"),
        ("&lt;i&gt;Y&ouml;&lt;/i&gt;", "Yö"),
        ("<b>3 < 4</b>", "3 < 4"),
        ("<Untitled> <A novel> Letters&notes; R&B", "<Untitled> <A novel> Letters&notes; R&B"),
    ],
)
def test_markup_is_dropped_and_text_is_kept(cell, text):
    assert plain_text(cell) == text


@given(st.text("abö <>&;\"'/", max_size=30))
def test_any_text_survives_being_written_as_html(text):
    assert plain_text(f"<b>{text.replace('&', '&amp;').replace('<', '&lt;')}</b>") == text


@pytest.mark.parametrize(
    ("raw", "text"),
    [
        ("Hyvää yötä ".encode() + b"\x96 Kiven\x92s", "Hyvää yötä – Kiven’s"),
        ("Tekijä ".encode() + b"\x93Y\xf6\x94", "Tekijä “Yö”"),
        (b"He said \x93no\x94.", "He said “no”."),
        (b"Night\x97a novel", "Night—a novel"),
        ("Yö ja päivä".encode("cp850"), "Yö ja päivä"),
        ("Hyvää y".encode() + b"\xc3t", "Hyvää y\ufffdt"),
    ],
)
def test_a_stray_windows_byte_is_read_as_meant(raw, text):
    assert as_text(raw, []) == text
