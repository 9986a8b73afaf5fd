"""Recognise the formats that libraries often have but that cannot be imported, and say what to do."""

import re

from ingest.readers import marcjson, marcxml, rdf_detection
from ingest.readers.base import UnknownFormat

_ELEMENT = rb"<" + marcxml.PREFIX
# The records may be a whole file, or be inside an OAI-PMH or SRU response. The first match counts.
_XML_FORMATS = {
    rb"(?i)%bONIXMessage[\s>]|ns\.editeur\.org/onix/" % _ELEMENT: (
        "it is ONIX, the book trade's format, which is not read. "
        "Ask the supplier for MARC 21, or list the books in a spreadsheet"
    ),
    rb"%bmods(?:Collection)?[\s>]" % _ELEMENT: (
        "it is MODS, which is not read. Export the records as MARCXML, "
        "or convert them with the Library of Congress's stylesheet MODS2MARC21slim.xsl"
    ),
    rb"""=\s*["']http://purl\.org/dc/(?:elements|terms)/|<dc:title[\s>]|<dublin_core""": (
        "it is Dublin Core, which is not read. Export the records as MARCXML; "
        "an OAI-PMH server offers that under a prefix such as marc21, not oai_dc"
    ),
    rb"(?i)\A(?:<\?xml[^>]{0,200}>\s*)?<(?:!DOCTYPE html|html|table)[\s>]": (
        "it is a web page. If it holds a table of books, open it in a spreadsheet and save it as xlsx or CSV"
    ),
}
# Finna's API is VuFind's. Someone may have saved only the list of its records.
_FINNA = re.compile(rb'"resultCount"\s*:|"(?:nonPresenterAuthors|fullRecord)"\s*:')


def refuse_foreign_xml(head: bytes) -> None:
    """Raise UnknownFormat for XML in a format that is known, but is neither MARC nor RDF."""
    if marcxml.holds_marc(head) or rdf_detection.is_rdf_xml(head):
        return
    for pattern, cause in _XML_FORMATS.items():
        if re.search(pattern, head):
            raise UnknownFormat(cause)


def refuse_foreign_json(head: bytes) -> None:
    """Raise UnknownFormat for an answer of Finna's API, unless it has MARC-in-JSON or JSON-LD in it."""
    is_readable = marcjson.recognises(head) or rdf_detection.is_json_ld(head)
    if rdf_detection.is_json(head) and _FINNA.search(head) and not is_readable:
        raise UnknownFormat(
            "it is JSON from the API of Finna or another VuFind, which is not read. Harvest or export "
            "MARC 21 from the library's own system, or ask the API for field[]=fullRecord and save "
            "those values as a file of MARCXML"
        )
