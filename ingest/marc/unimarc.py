"""Tells UNIMARC from MARC 21. Their files look alike, but their tags mean different things."""

import re

from pymarc import Record

from graph.errors import BadInput


def refuse_unimarc(record: Record) -> None:
    """Raise BadInput for a UNIMARC record: one with its title in 200, and with coded data in 100, not 008."""
    if record.get("245") or not record.get("200"):
        return
    coded = (text for field in record.get_fields("100") for text in field.get_subfields("a"))
    if not record.get("008") or any(re.match(r"\d{8}", text) for text in coded):
        raise BadInput(
            "it is UNIMARC, and only MARC 21 is read. "
            "Export the records as MARC 21, or convert them with a tool such as USEMARCON"
        )
