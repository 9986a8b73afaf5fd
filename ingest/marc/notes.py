"""Summaries, and titles in other scripts."""

from graph import vocabulary as v
from graph.rdf.terms import Text
from ingest.marc.draft import Draft
from ingest.marc.fields import Fields
from ingest.marc.summaries import in_languages, is_about_printing, without_marks
from ingest.marc.text import bare


def add_notes(draft: Draft, fields: Fields) -> None:
    """Add the record's summaries and its titles in other scripts to the draft."""
    for field in fields("520"):
        # Indicator 4 is a content warning.
        if field.first != "4" and (summary := without_marks(" ".join(field.all("a", "b")))):
            if is_about_printing(summary):
                draft.of_edition(v.PUBLICATION_HISTORY, Text(summary))
            else:
                for text in in_languages(summary, fields.language):
                    draft.of_work(v.DESCRIPTION, text)
    for field in fields("880"):
        if field.get("6").startswith("245") and (title := bare(field.get("a"))):
            draft.of_work(v.OTHER_NAME, Text(title, fields.language))
