"""Descriptions, awards and links."""

import re

from graph import vocabulary as v
from graph.rdf.terms import Text
from ingest.marc.draft import Draft, mint
from ingest.marc.fields import Fields
from ingest.marc.text import bare, fold, title_key

_AWARD_YEAR = re.compile(r"[ ,:(]*(?:\b(?:vuonna|v\.|år|in) )?\b((?:1[89]|20)\d\d)\b(?:[-/]\d{2,4})?\)?")


def add_notes(draft: Draft, fields: Fields) -> None:
    """Add the record's summaries, awards, titles in other scripts and links to the draft."""
    for field in fields("520"):
        # Indicator 4 is a content warning. A summary is nearly always the blurb, in the book's language.
        if field.first != "4" and (summary := " ".join(field.all("a", "b"))):
            draft.of_work(v.DESCRIPTION, Text(summary, fields.language))
    for note in fields.all("586", "a"):
        for award in note.split(";"):
            _add_award(draft, bare(award[:500]), fields.cataloguing_language)
    for field in fields("880"):
        if field.get("6").startswith("245") and (title := bare(field.get("a"))):
            draft.of_work(v.OTHER_NAME, Text(title, fields.language))


def _add_award(draft: Draft, note: str, language: str) -> None:
    found = _AWARD_YEAR.search(note)
    year = found[1] if found else ""
    name = bare(_AWARD_YEAR.sub("", note, count=1))
    if not fold(name):
        return
    series, award = mint("award-series", title_key(name)), mint("award", title_key(name), year)
    draft.of_work(v.WORK_AWARD, award)
    draft.shared += (
        (series, v.NAME, Text(name, language)),
        (award, v.NAME, Text(f"{name} {year}".strip(), language)),
        (award, v.AWARD_SERIES, series),
    )
    if year:
        date = draft.date(year)
        draft.shared.append((award, v.AWARD_YEAR, date))
