import io
import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from graph.errors import BadInput
from ingest.marc.xml import MAX_DEPTH, MAX_RECORD_SIZE, read_marcxml

FIELD = '<datafield tag="245" ind1="1" ind2="0"><subfield code="a">Yö</subfield></datafield>'
RECORD = f"<record><leader>00000nam a2200000 i 4500</leader>{FIELD}</record>"


class Pipe:
    """Hands over one piece at a time, and cannot seek."""

    def __init__(self, pieces):
        self.pieces = iter(pieces)

    def read(self, _size):
        return next(self.pieces, b"")


def read(document):
    return list(read_marcxml(io.BytesIO(document.encode() if isinstance(document, str) else document)))


def declared(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>{RECORD}'


@pytest.mark.parametrize(
    "document",
    [
        RECORD,
        f'<collection xmlns="http://www.loc.gov/MARC21/slim">{RECORD}</collection>',
        RECORD.replace("<", "<m:").replace("<m:/", "</m:"),
        f"<OAI-PMH><record><header/></record><record><metadata>{RECORD}</metadata></record></OAI-PMH>",
        f"<searchRetrieveResponse><record><recordData>{RECORD}</recordData></record></searchRetrieveResponse>",
        f"<record>{FIELD}</record>",
        f"<record><leader>00000n</leader>{FIELD}</record>",
        RECORD.replace("ö", "o\u0308"),
        RECORD.replace("ö", "<i>ö</i>"),
        "\r\n\n" + declared("UTF-8"),
        declared("UTF-8").encode("utf-8-sig"),
        declared("UTF-8").encode("utf-16"),
        declared("UTF-16").encode("utf-16-be"),
        declared("UTF-16"),
        declared("ISO-8859-1").encode("latin-1"),
        declared("ISO-8859-1"),
        declared("macintosh").encode("mac-roman"),
    ],
)
def test_every_wrapping_gives_the_same_record(document):
    (record,) = read(document)
    assert (record["245"]["a"], record["245"].indicator1, record.leader[6]) == ("Yö", "1", "a")


def test_a_tag_may_be_letters():
    (record,) = read(RECORD.replace("245", "SID"))
    assert record["SID"]["a"] == "Yö"


@pytest.mark.parametrize("document", ["<collection/>", "<OAI-PMH><error/></OAI-PMH>"])
def test_an_empty_harvest_is_no_error(document):
    assert read(document) == []


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ("", "line 1: the file is empty"),
        ("\n\n<collection>\n</record>", "line 4: malformed XML: mismatched tag"),
        ("<collection><record>", "ends inside <record>"),
        ('<!DOCTYPE r [<!ENTITY a "b">]><r>&a;</r>', "DTD"),
        ('<!DOCTYPE r SYSTEM "marc.dtd"><r/>', "DTD"),
        ("<record>&nbsp;</record>", "undefined entity"),
        ("<html/>", "no MARC records"),
        ("<OAI-PMH><record><metadata><dc/></metadata></record></OAI-PMH>", "no MARC records"),
        (f"\n{RECORD}".encode("latin-1"), "line 2: the text is not valid utf-8"),
        (declared("zlib").encode("latin-1"), "zlib is not known"),
        ("<a>" * (MAX_DEPTH + 1), "nested"),
    ],
)
def test_a_refusal_names_its_cause(document, message):
    with pytest.raises(BadInput, match=message):
        read(document)


@pytest.mark.parametrize("start", [b"<record><leader>", b"<!--", b'<record id="'])
def test_an_endless_record_is_refused(start):
    with pytest.raises(BadInput, match=f"{MAX_RECORD_SIZE:,}"):
        list(read_marcxml(Pipe(itertools.chain([start], itertools.repeat(b"x" * 500_000)))))


def test_records_come_before_the_stream_ends():
    endless = itertools.chain([b"<collection>"], itertools.repeat(RECORD.encode()))
    assert len(list(itertools.islice(read_marcxml(Pipe(endless)), 1000))) == 1000


def test_a_stream_may_give_one_byte_at_a_time():
    (record,) = read_marcxml(Pipe(bytes([byte]) for byte in RECORD.encode("utf-16")))
    assert record["245"]["a"] == "Yö"


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(st.integers(0, 200), st.integers(0, 9), st.binary(max_size=6))
def test_damage_gives_the_record_or_a_line_number(at, length, junk):
    whole = declared("UTF-8").encode()
    try:
        outcome = len(read(whole[:at] + junk + whole[at + length :]))
    except BadInput as error:
        outcome = str(error)[:5]
    assert outcome in (1, "line ")
