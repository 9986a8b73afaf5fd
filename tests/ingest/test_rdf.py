import gzip
import json
import random
import unicodedata

import pyoxigraph
import pytest
from pyoxigraph import NamedNode, Quad, RdfFormat

from graph.errors import BadInput
from graph.rdf.terms import Text, to_line, to_node
from graph.vocabulary import RDF, XSD
from ingest.readers import files, inputs, rdf_guards
from ingest.readers.files import Format
from ingest.readers.rdf import read_rdf

SYNTAXES = {
    RdfFormat.TURTLE: Format.RDF_TEXT,
    RdfFormat.N_TRIPLES: Format.RDF_TEXT,
    RdfFormat.N_QUADS: Format.RDF_TEXT,
    RdfFormat.TRIG: Format.RDF_TEXT,
    RdfFormat.RDF_XML: Format.RDF_XML,
    RdfFormat.JSON_LD: Format.JSON_LD,
}
IRIS = ["urn:a", "urn:b:c", "http://a.fi/ä#%28x%29", "http://a.fi/?a=1&b='2'", "http://a.fi/_:b", "tag:a.b"]
PIECES = [
    "ä",
    '"',
    "\\",
    "\n",
    "\t",
    "\u0303",
    "\u2028",
    "<b>x</b>",
    "&amp;",
    " _:b .",
    '"^^<',
    "😀",
    "{[",
    "#",
]
OPEN = f'<r:RDF xmlns:r="{RDF}" xmlns="urn:x:">'
LINE = '<urn:a> <urn:x:b> "ä" .\n'


def rdf_xml(value):
    return f'{OPEN}<r:Description r:about="urn:a"><b>{value}</b></r:Description></r:RDF>'


@pytest.fixture
def read(tmp_path):
    def run(content):
        path = tmp_path / "data.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return list(read_rdf(next(inputs(path)), lambda position: None, lambda line: line))

    return run


@pytest.mark.parametrize("syntax", SYNTAXES, ids=lambda syntax: syntax.file_extension)
def test_every_syntax_gives_the_same_statements(read, tmp_path, syntax):
    for seed in range(60):
        rng = random.Random(seed)
        quads, expected = [], set()
        for _ in range(rng.randint(1, 6)):
            subject, predicate, value = rng.choice(IRIS), rng.choice(["urn:b:c", "http://a.fi/#ö"]), None
            if rng.random() < 0.7:
                tags = rng.choice([(), ("fi",), ("sv-fi",), ("", XSD + "gYear")])
                written = Text("".join(rng.choices(PIECES, k=rng.randint(0, 5))), *tags)
                value = written._replace(text=unicodedata.normalize("NFC", written.text))
            else:
                written = value = rng.choice(IRIS)
            graph = NamedNode("urn:g") if syntax.supports_datasets and rng.random() < 0.5 else None
            quads.append(Quad(NamedNode(subject), NamedNode(predicate), to_node(written), graph))
            expected.add(to_line((subject, predicate, value)))
        content = pyoxigraph.serialize(quads, format=syntax)
        content = content.decode().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
        assert set(read(gzip.compress(content) if seed % 2 else content)) == expected, seed
        assert next(inputs(tmp_path / "data.txt")).format is SYNTAXES[syntax]


@pytest.mark.parametrize(
    "content",
    [
        f'<!DOCTYPE r:RDF [<!ENTITY e "ä">]>{rdf_xml("&e;")}',
        f'\n<?xml version="1.0" encoding="ISO-8859-1"?>{rdf_xml("ä")}'.encode("latin-1"),
        '# <xml a="b">\nPREFIX : <urn:x:>\n<urn:a> :b "a\u0308" .',
        '{ <urn:a> <urn:x:b> "ä" }',
        LINE + "<urn:a> <urn:b> <<( <urn:a> <urn:b> 1 )>> .",
        '[{"@context": {"b": "urn:x:b"}, "@id": "urn:a", "b": "ä"}]',
    ],
)
def test_other_ways_to_write_a_statement(read, content):
    assert read(content) == [LINE]


def test_xml_line_endings_are_line_feeds(read):
    assert read(rdf_xml("a\r\nb")) == read(rdf_xml("a\nb"))


def test_a_large_context_is_read(read):
    terms = {f"t{n}": {"@id": f"x:t{n}"} for n in range(3000)} | {"x": "urn:x:", "b": "x:b"}
    assert read(json.dumps({"@context": terms, "@id": "urn:a", "b": "ä"})) == [LINE]


def test_deep_blank_nodes_are_read(read):
    assert len(read("<urn:a> <urn:b> " + "[ <urn:b> " * 5000 + "1" + "]" * 5000 + " .")) == 5001


def test_the_deepest_triple_term_that_is_allowed_does_no_harm(read):
    depth = rdf_guards.MAX_TRIPLE_TERMS
    assert read("<urn:a> <urn:b> " + "<<( <urn:a> <urn:b> " * depth + "1" + " )>>" * depth + " .") == []


CHAIN = {f"t{n}": {"@id": f"t{n + 1}:x"} for n in range(5000)}
REFUSED = {
    "it is empty": " \n",
    "format is unknown": "Dear reader\n",
    "zip archive": b"PK\x03\x04rest",
    "not valid utf-8": LINE.encode("latin-1"),
    "line 2": LINE + "<urn:a> <urn:b> .",
    "not valid RDF": LINE + '<urn:a> <urn:b> "cut',
    "damaged or cut short": gzip.compress(LINE.encode())[:-5],
    "ends inside <r:RDF>": rdf_xml("a").removesuffix("</r:RDF>"),
    "not valid JSON": '{"@id": "urn:a", "urn:b": [1',
    "longer than 1,000,000": f'<urn:a> <urn:b> "{"a" * 1_000_000}" .',
    "too long to read": f'<urn:a> <urn:b> "{"a" * 17_000_000}" .',
    "triple terms": "<urn:a> <urn:b> " + "<<( <urn:a> <urn:b> " * 50_000 + "1" + " )>>" * 50_000 + " .",
    "elements are nested": OPEN + "<a><b>" * 50_000,
    "JSON is nested": '{"urn:a":' * 50_000,
    "defines terms by each other": json.dumps({"@context": CHAIN, "t0": 1}),
    "remote JSON-LD context": '{"@context": "context.jsonld", "@id": "urn:a"}',
    "never fetched": '{"@context": {"@version": 1.1, "@import": "context.jsonld"}, "@id": "urn:a"}',
    "entity 'b' is refused": f'<!DOCTYPE x [<!ENTITY a "a"><!ENTITY b "&a;&a;">]>{rdf_xml("&b;")}',
    "entity 'c' is refused": f'<!DOCTYPE x [<!ENTITY c SYSTEM "data.txt">]>{rdf_xml("&c;")}',
    "inside a comment": f'<!DOCTYPE x [<!ENTITY a "a"><!-- <!ENTITY b "&a;&a;"> -->]>{rdf_xml("a")}',
    "malformed XML": rdf_xml("a").replace("<b>", " " * 5000 + '<!DOCTYPE x [<!ENTITY a "a">]><b>'),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_bad_input_is_refused_with_its_cause(read, cause):
    with pytest.raises(BadInput, match=cause):
        read(REFUSED[cause])


@pytest.mark.parametrize("syntax", [RdfFormat.RDF_XML, RdfFormat.JSON_LD, RdfFormat.TRIG], ids=str)
def test_a_file_cut_anywhere_is_refused(read, syntax):
    quads = [Quad(*(NamedNode(f"http://a.fi/{name}") for name in (s, "p", "o", "g")[:3])) for s in "ab"]
    if syntax is RdfFormat.TRIG:
        quads = [Quad(*quad.triple, NamedNode("urn:g")) for quad in quads]
    content = pyoxigraph.serialize(quads, format=syntax).strip()
    for end in range(len(content)):
        with pytest.raises(BadInput):
            read(content[:end])


def test_size_limits(read, monkeypatch):
    with pytest.raises(BadInput, match="times its size"):
        read(gzip.compress(LINE.encode()) + gzip.compress(b"#" * (2**20 - 1) + b"\n") * 70)
    monkeypatch.setattr(files, "MAX_BYTES", 10)
    with pytest.raises(BadInput, match="Split it"):
        read(LINE)
