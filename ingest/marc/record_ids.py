"""Finds the ID by which a library system knows a record."""

import pymarc

from graph.rdf.terms import digest
from ingest.marc import koha
from ingest.marc.draft import mint
from ingest.marc.fields import Fields
from ingest.marc.text import tidy

# How the keys of Koha's records and of authority records begin.
KOHA_KEY, AUTHORITY_KEY = "koha|", "authority|"
_IDENTIFYING = frozenset({"001", "003", "035", "SID"})


def identify(record: pymarc.Record, source: str, identifier: str = "") -> tuple[str, str]:
    """Return the record's ID, and the IRI that its edition gets when the record is first seen.

    `identifier` is what an OAI-PMH server calls the record. A stored record keeps its IRI whatever this
    returns for its later versions, because the record store finds it by `record_key`.
    """
    fields = Fields(record, only=_IDENTIFYING)
    biblionumber = koha.biblionumber(record, identifier)
    number = (
        fields.control("001")
        or fields.get("SID", "c")
        or identifier
        or fields.get("035", "a")
        or biblionumber
        or _content_digest(record)
    )
    return biblionumber or number, mint(_kind(fields), tidy(source), fields.control("003"), number)


def record_key(record: pymarc.Record, record_id: str, identifier: str = "") -> str:
    """Return what tells a record from all others in its library system: its ID, and whose number that is."""
    # In Koha, 001 and 003 are those of whichever catalogue the record was copied from.
    if koha.biblionumber(record, identifier):
        return KOHA_KEY + record_id
    fields = Fields(record, only=_IDENTIFYING)
    return f"{_kind(fields)}|{fields.control('003')}|{record_id}"


def _kind(fields: Fields) -> str:
    # Authority records are numbered apart from bibliographic ones.
    return "authority" if fields.leader[6] == "z" else "edition"


def _content_digest(record: pymarc.Record) -> str:
    # 005 is the time of the last save, which changes though the content does not.
    fields = (field for field in record.fields if field.tag != "005")
    return digest("".join(ascii((f.tag, f.data, [tuple(s) for s in f.subfields])) for f in fields))
