"""Finds the ID by which a library system knows a record."""

import pymarc

from graph.rdf.terms import digest
from ingest.marc.draft import mint
from ingest.marc.fields import Fields
from ingest.marc.text import tidy

_IDENTIFYING = frozenset({"001", "003", "035", "SID"})


def identify(record: pymarc.Record, source: str, identifier: str = "") -> tuple[str, str]:
    """Return the record's ID and its edition's IRI.

    `identifier` is what an OAI-PMH server calls the record.
    """
    fields = Fields(record, only=_IDENTIFYING)
    record_id = fields.control("001") or fields.get("SID", "c") or identifier or fields.get("035", "a")
    if not record_id:
        # 005 is the time of the last save, which changes though the content does not.
        content = (
            ascii((f.tag, f.data, [tuple(s) for s in f.subfields])) for f in record.fields if f.tag != "005"
        )
        record_id = digest("".join(content))
    # Authority records are numbered apart from bibliographic ones.
    kind = "authority" if fields.leader[6] == "z" else "edition"
    return record_id, mint(kind, tidy(source), fields.control("003"), record_id)
