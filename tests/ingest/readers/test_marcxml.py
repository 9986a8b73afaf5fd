from html import escape

import pytest

from graph.errors import BadInput
from ingest.readers import Deleted, Read, Skipped
from tests.ingest.readers.samples import titles

FIELD = '<datafield tag="245" ind1="1" ind2="0"><subfield code="a">Yö</subfield></datafield>'
RECORD = f"<record><leader>00000nam a2200000 i 4500</leader>{FIELD}</record>"


def with_declaration(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>{RECORD}'


def sru(data):
    return f"<z:searchRetrieveResponse><z:record><z:recordData>{data}</z:recordData><z:recordPosition>1</z:recordPosition></z:record></z:searchRetrieveResponse>"


def oai(identifier, data="", status=""):
    return f"<record><header {status}><identifier>{identifier}</identifier></header>{data and f'<metadata>{data}</metadata>'}</record>"


@pytest.mark.parametrize(
    "document",
    [
        RECORD,
        f'<collection xmlns="http://www.loc.gov/MARC21/slim">{RECORD}</collection>',
        f"<!DOCTYPE collection><collection><!-- {RECORD} -->{RECORD}</collection>",
        RECORD.replace("<", "<m:").replace("<m:/", "</m:"),
        sru(RECORD),
        sru(escape(with_declaration("UTF-8"))),
        sru(f"<![CDATA[{RECORD}]]>"),
        f"<record>{FIELD}</record>",
        f"<record><leader>00000n</leader>{FIELD}</record>",
        RECORD.replace("ö", "<i>ö</i>"),
        RECORD.replace("ö", "<!-- </record> -->&#x1f;&#246;"),
        "\r\n\n" + with_declaration("UTF-8"),
        with_declaration("UTF-8").encode("utf-8-sig"),
        with_declaration("UTF-8").encode("utf-16"),
        with_declaration("UTF-8").encode("latin-1"),
        with_declaration("UTF-16").encode("utf-16-be"),
        with_declaration("UTF-16"),
        with_declaration("ISO-8859-1").encode("latin-1"),
        with_declaration("ISO-8859-1"),
        with_declaration("macintosh").encode("mac-roman"),
    ],
)
def test_every_wrapping_gives_the_same_record(read, document):
    ((_, record, *_),) = read(document)
    assert record["245"]["a"] == "Yö"
    assert record["245"].indicator1 == "1"
    assert record.leader[6] == "a"


def test_a_tag_may_be_letters(read):
    assert read(RECORD.replace("245", "SID"))[0].record["SID"]["a"] == "Yö"


def test_oai_headers_name_live_and_deleted_records(read):
    gone = 'status="deleted"'
    parts = [
        oai("a&amp;b", RECORD),
        oai("c", status=gone),
        oai("d", "<dc/>"),
        oai("e", RECORD, gone),
        oai("f", escape(RECORD)),
    ]
    found = read(f"<OAI-PMH>{''.join(parts)}</OAI-PMH>")
    assert [type(event) for event in found] == [Read, Deleted, Skipped, Deleted, Read]
    assert [getattr(event, "identifier", "") for event in found] == ["a&b", "c", "d", "e", "f"]


def test_a_mended_record_keeps_its_oai_identifier(read):
    (skipped,) = read(f"<OAI-PMH>{oai('a', RECORD.replace('Yö', '&nbsp;'))}</OAI-PMH>")
    assert "undefined entity" in skipped.cause
    assert read(skipped.raw.replace(b"&nbsp;", b"x"))[0].identifier == "a"


def test_a_file_cut_between_records_says_so(read):
    found = read(f"<collection>{RECORD}")
    assert titles(found) == ["Yö"]
    assert found[1].cause == "the file is cut short here"


def test_deep_nesting_does_no_harm(read):
    assert titles(read(RECORD.replace("Yö", "<i>" * 100_000 + "Yö" + "</i>" * 100_000))) == ["Yö"]


@pytest.mark.parametrize("document", ["<collection/>", '<OAI-PMH><error code="noRecordsMatch"/></OAI-PMH>'])
def test_an_empty_harvest_is_no_error(read, document):
    assert read(document) == []


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (f'<!DOCTYPE r [<!ENTITY a "b">]>{RECORD}', "DTD"),
        (f'<!DOCTYPE r [<!ENTITY a "b"><!ENTITY c "&a;&a;">]>{RECORD}', "entity 'c' is refused"),
        (f'<!DOCTYPE r SYSTEM "marc.dtd">{RECORD}', "DTD"),
        ("<html/>", "neither MARC records nor RDF"),
        ('<OAI-PMH><error code="badVerb"/></OAI-PMH>', "badVerb"),
        (with_declaration("zlib").encode("latin-1"), "zlib is not known"),
    ],
)
def test_a_refusal_names_its_cause(read, document, message):
    with pytest.raises(BadInput, match=message):
        read(document)
