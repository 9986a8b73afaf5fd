"""Tells an input's format from its first megabyte."""

import re
from xml.parsers import expat

from graph.errors import BadInput
from graph.vocabulary import RDF
from ingest.readers import aleph, gutenberg, iso2709, marcedit, marcjson, marcxml, spreadsheet, tables
from ingest.readers.files import Format, Input, as_file, open_bytes
from ingest.readers.unicode import ascii_compatible

HEAD_BYTES = 2**20
MAX_ENTITY_LENGTH = 500

# Bare tags look like IRIs, as in <urn:a> <urn:b> "c". XML goes on to an attribute or an end tag.
_XML = re.compile(rb"""(?:<[\w.:-]+>[^<>"']*+)*+<(?:[?!]|/[\w.:-]+>|[\w.:-]+(?:\s|/>))""")
_JSON = re.compile(rb'[\[\s]*\{\s*["}]')
_JSON_LD = re.compile(rb'"@(?:context|id|graph)"\s*:')
_SURELY_RDF = re.compile(
    rb"(?i)(?:\s++|#[^\r\n]*+)*+(?:@?(?:prefix\s+[\w.-]*:|base)\s*<|(?:<[^<>\s]*>|_:\S+)\s+(?:<[^<>\s]*:|a\s))"
)
_MAYBE_RDF = re.compile(rb"(?i)[<@#\[({_:]|prefix\b|base\b|graph\b|version\b|[\w.-]+:")
_RDF_ENDINGS = (".ttl", ".nt", ".nq", ".trig", ".jsonld", ".rdf")
_OTHER_FORMATS = {
    rb"\xd0\xcf\x11\xe0": "it is an old or password-protected Office file. Save it as xlsx or CSV",
    rb"(?s).{257}ustar[ \0]|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a": "it is not zip or gzip. Unpack it",
    rb"%PDF-|\x89PNG|\xff\xd8\xff|GIF8[79]a": "it is a picture or a PDF document",
}


class UnknownFormat(BadInput):
    """An error in a file that was asked for by name, and none in one that merely lies in a folder."""


def detect(source: Input, named: bool) -> Format:
    """A `named` file gets the benefit of the doubt, so that a parser can say what is wrong with it."""
    with open_bytes(source) as stream:
        head = as_file(ascii_compatible(stream)).read(HEAD_BYTES)
    for signature, cause in _OTHER_FORMATS.items():
        if re.match(signature, head):
            raise UnknownFormat(cause)
    if not head.strip():
        raise UnknownFormat("it is empty")
    if format := _evident(head.lstrip()):
        return format
    # A README can begin as Turtle does.
    if named or source.file_name.lower().endswith(_RDF_ENDINGS):
        if _JSON.match(head):
            return Format.JSON_LD
        if _MAYBE_RDF.match(head.lstrip()):
            return Format.RDF_TEXT
    raise UnknownFormat(
        "its format is unknown: it is not MARC, RDF, or a table with headings such as Title and Author"
    )


def _evident(head: bytes) -> Format | None:
    if _XML.match(head):
        return _xml_format(head)
    if _SURELY_RDF.match(head):
        return Format.RDF_TEXT
    if iso2709.recognises(head):
        return Format.ISO_2709
    if _JSON.match(head) and _JSON_LD.search(head):
        return Format.JSON_LD
    for format, reader in (
        (Format.ALEPH, aleph),
        (Format.MARCEDIT, marcedit),
        (Format.MARC_JSON, marcjson),
    ):
        if reader.recognises(head):
            return format
    if tables.has_header(head, gutenberg.columns):
        return Format.GUTENBERG
    if not _JSON.match(head) and tables.has_header(head, spreadsheet.columns):
        return Format.CSV
    return Format.MARCXML if marcxml.has_fields(head) else None


def _xml_format(head: bytes) -> Format:
    try:
        if _is_rdf_xml(head):
            return Format.RDF_XML
    except UnknownFormat:
        if not marcxml.holds_marc(head):
            raise
    if marcxml.recognises(head):
        return Format.MARCXML
    raise UnknownFormat("it is XML, but holds neither MARC records nor RDF")


def _is_rdf_xml(head: bytes) -> bool:
    names: list[str] = []
    entities: list[str] = []

    def check_entity(name: str, is_parameter: bool, value: str | None, *rest: object) -> None:
        # RDF/XML often shortens a namespace with an entity. Anything more is a way to attack a parser.
        if value is None or is_parameter or "&" in value or len(value) > MAX_ENTITY_LENGTH:
            raise BadInput(f"the XML entity {name!r} is refused: only short, plain ones are allowed")
        entities.append(name)

    def start_element(name: str, attributes: dict[str, str]) -> None:
        # Oxigraph also obeys the declarations that XML passes over.
        if not names and head.count(b"<!ENTITY", 0, parser.CurrentByteIndex) > len(entities):
            raise BadInput("an XML entity is declared twice, or inside a comment or a value. Remove it")
        names.extend([name, *attributes])

    parser = expat.ParserCreate("utf-8", namespace_separator="")
    parser.EntityDeclHandler = check_entity
    parser.StartElementHandler = start_element
    try:
        for start in range(0, len(head), 4096):
            parser.Parse(head[start : start + 4096])
            if names:
                break
    except expat.ExpatError as error:
        if not names:
            raise UnknownFormat(f"it is not well-formed XML: {error}") from error
    if not names:
        raise UnknownFormat("no XML element begins in its first megabyte")
    return names[0].startswith(RDF) or RDF + "about" in names[:8]
