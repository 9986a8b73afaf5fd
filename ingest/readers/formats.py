"""The table of input formats, which drives detection, reading, error messages and the command's help."""

from enum import Enum, StrEnum
from typing import Any, Self

from pyoxigraph import RdfFormat

from ingest.readers import (
    aleph,
    gutenberg,
    iso2709,
    marcedit,
    marcjson,
    marcxml,
    rdf_detection,
    rdf_guards,
    spreadsheet,
    tables,
)
from ingest.readers.base import RdfReader, Recogniser, RecordReader


class Family(Enum):
    """A group of formats, with the words that messages use for it."""

    MARC = "MARC", "MARC records"
    RDF = "RDF", "RDF"
    TABLE = "a table with headings such as Title and Author", "spreadsheets"

    def __init__(self, description: str, contents: str) -> None:
        # Completes "The file is not ...".
        self.description = description
        # Completes "Import ...".
        self.contents = contents


class Format(StrEnum):
    """A format that can be imported. As a string, it is the name that reports show.

    Each row gives the name, the family, the tests that recognise the format, and its reader. A file gets
    the first format whose test accepts it, so a strict test must come before a loose one.
    """

    # Turtle, TriG, N-Triples or N-Quads: only parsing tells them apart. TriG includes Turtle, and N-Quads
    # includes N-Triples.
    RDF_TEXT = (
        "RDF",
        Family.RDF,
        Recogniser(
            content=rdf_detection.is_turtle,
            guess=rdf_detection.may_be_turtle,
            extensions=(".ttl", ".nt", ".nq", ".trig"),
        ),
        RdfReader((RdfFormat.N_QUADS, RdfFormat.TRIG), rdf_guards.checked_text),
    )
    RDF_XML = (
        "RDF/XML",
        Family.RDF,
        Recogniser(xml=rdf_detection.is_rdf_xml, extensions=(".rdf",)),
        RdfReader((RdfFormat.RDF_XML,), rdf_guards.checked_xml),
    )
    ISO_2709 = (
        "ISO 2709",
        Family.MARC,
        Recogniser(content=iso2709.recognises),
        iso2709.read,
    )
    JSON_LD = (
        "JSON-LD",
        Family.RDF,
        Recogniser(content=rdf_detection.is_json_ld, guess=rdf_detection.is_json, extensions=(".jsonld",)),
        RdfReader((RdfFormat.JSON_LD,), rdf_guards.checked_json),
    )
    ALEPH = (
        "Aleph sequential",
        Family.MARC,
        Recogniser(content=aleph.recognises),
        aleph.read,
    )
    MARCEDIT = (
        "MarcEdit text",
        Family.MARC,
        Recogniser(content=marcedit.recognises),
        marcedit.read,
    )
    MARC_JSON = (
        "MARC-in-JSON",
        Family.MARC,
        Recogniser(content=marcjson.recognises),
        marcjson.read,
    )
    GUTENBERG = (
        "Project Gutenberg",
        Family.TABLE,
        Recogniser(content=gutenberg.recognises),
        gutenberg.read,
    )
    CSV = (
        "CSV",
        Family.TABLE,
        Recogniser(content=spreadsheet.recognises_csv),
        spreadsheet.read_csv,
    )
    XLSX = (
        "xlsx",
        Family.TABLE,
        Recogniser(archive=tables.is_workbook),
        spreadsheet.read_workbook,
    )
    # The `content` test finds MARCXML whose beginning is damaged.
    MARCXML = (
        "MARCXML",
        Family.MARC,
        Recogniser(xml=marcxml.recognises, content=marcxml.has_fields),
        marcxml.read,
    )

    family: Family
    recogniser: Recogniser
    reader: RecordReader | RdfReader

    def __new__(cls, name: str, *columns: Any) -> Self:
        """Make a member of one row of the table."""
        member = str.__new__(cls, name)
        member._value_ = name
        member.family, member.recogniser, member.reader = columns
        return member

    @property
    def is_rdf(self) -> bool:
        """Whether a file in this format holds RDF statements. All others are read as MARC records."""
        return isinstance(self.reader, RdfReader)
