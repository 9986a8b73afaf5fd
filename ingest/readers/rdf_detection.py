"""The tests that recognise each RDF format from the head of a file."""

import re
from xml.parsers import expat

from graph.errors import BadInput
from graph.vocabulary import RDF
from ingest.readers import marcxml
from ingest.readers.base import UnknownFormat

MAX_ENTITY_LENGTH = 500

_JSON = re.compile(rb'[\[\s]*\{\s*["}]')
_JSON_LD_KEYWORD = re.compile(rb'"@(?:context|id|graph)"\s*:')
# After any comments: a prefix or base declaration, or a subject and a predicate.
_SURELY_TURTLE = re.compile(
    rb"(?i)(?:\s++|#[^\r\n]*+)*+(?:@?(?:prefix\s+[\w.-]*:|base)\s*<|(?:<[^<>\s]*>|_:\S+)\s+(?:<[^<>\s]*:|a\s))"
)
_MAYBE_TURTLE = re.compile(rb"(?i)[<@#\[({_:]|prefix\b|base\b|graph\b|version\b|[\w.-]+:")


def is_turtle(head: bytes) -> bool:
    """Return whether the file plainly begins as Turtle, TriG, N-Triples or N-Quads."""
    return bool(_SURELY_TURTLE.match(head))


def may_be_turtle(head: bytes) -> bool:
    """Return whether Turtle or its relatives could begin as the file does. So could a README."""
    return not is_json(head) and bool(_MAYBE_TURTLE.match(head))


def is_json(head: bytes) -> bool:
    """Return whether the file begins as a JSON object, or as an array of objects."""
    return bool(_JSON.match(head))


def is_json_ld(head: bytes) -> bool:
    """Return whether the file is JSON that uses a JSON-LD keyword."""
    return is_json(head) and bool(_JSON_LD_KEYWORD.search(head))


def is_rdf_xml(head: bytes) -> bool:
    """Return whether the root element of an XML file is in the RDF namespace, or has `rdf:about`.

    Raises BadInput for an unsafe entity, and UnknownFormat if the root element cannot be read.
    """
    try:
        names = _root_names(head)
    except UnknownFormat:
        # The MARCXML reader can still save the records of a malformed file.
        if marcxml.holds_marc(head):
            return False
        raise
    return names[0].startswith(RDF) or RDF + "about" in names[:8]


def _root_names(head: bytes) -> list[str]:
    """Return the full name of the root element, followed by those of its attributes and later elements."""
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
    return names
