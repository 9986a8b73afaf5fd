"""Awards, from the notes that tell of them."""

import re
from typing import NamedTuple

from graph import vocabulary as v
from graph.rdf.terms import Text
from ingest.marc.draft import Draft, mint
from ingest.marc.fields import Fields
from ingest.marc.text import bare, title_key
from ingest.marc.word_lists import any_of

MAX_NOTE_LENGTH = 500
MAX_NAME_WORDS = 10

_YEAR = re.compile(
    r"[ ,:(]*(?:\b(?:vuonna|vuoden|v\.|år|in) )?\b((?:1[89]|20)\d\d)\b(?:[-/]\d{2,4})?\)?", re.I
)
_BETWEEN_AWARDS = re.compile(r";|(?:(?<=\d{4}\))|(?<=\d{4}))[,.] (?=[A-ZÅÄÖ])")
_WINNER = re.compile(
    rf"^{any_of('winner_words')}\b[ :,]*|[ ,:(-]+{any_of('winner_words')}\)?$", re.IGNORECASE
)
_NOMINEE = re.compile(rf"\b{any_of('nominee_words')}\b", re.IGNORECASE)
_SENTENCE = re.compile(rf"\b{any_of('award_sentence_words')}\b|^\d", re.IGNORECASE)
_AWARD_WORD = re.compile(rf"\b{any_of('award_words')}\b", re.IGNORECASE)
# "Finlandia-palkinnon voittaja" leaves the Finnish word in the genitive.
_GENITIVE = re.compile(r"(?<=palki)nnon$")


class Award(NamedTuple):
    """An award that a book has won. The year may be empty."""

    name: str
    year: str


def add_awards(draft: Draft, fields: Fields) -> None:
    """Add the awards that the book has won. A note that says anything else stays a note on the edition."""
    language = fields.cataloguing_language
    for note in fields.all("586", "a"):
        parts = [part for part in _BETWEEN_AWARDS.split(note[:MAX_NOTE_LENGTH]) if part.strip()]
        awards = [read_award(part) for part in parts]
        # In "Shortlisted: A, 2019; B, 2020" the first word holds for all.
        is_list_of_nominations = bool(_NOMINEE.match(note))
        for award in () if is_list_of_nominations else filter(None, awards):
            _add(draft, award, language)
        if is_list_of_nominations or not all(awards):
            draft.of_edition(v.PUBLICATION_HISTORY, Text(bare(note), language))
    # Some cataloguers use a general note, which then has nothing but the name and the year.
    for note in fields.all("500", "a"):
        name, _, year = note.rstrip(".").rpartition(", ")
        if year.isdigit() and _AWARD_WORD.search(name.rpartition(" ")[2]) and (general := read_award(note)):
            _add(draft, general, language)


def read_award(note: str) -> Award | None:
    """Return the award that a note names, or None if it tells of a nomination or is a sentence."""
    found = _YEAR.search(note)
    name = bare(_YEAR.sub("", bare(note), count=1))
    name = _GENITIVE.sub("nto", bare(_WINNER.sub("", name)))
    is_name = name[:1].isupper() and len(name.split()) <= MAX_NAME_WORDS and not _SENTENCE.search(name)
    if not is_name or _NOMINEE.search(note) or not (found or _AWARD_WORD.search(name)):
        return None
    return Award(name, found[1] if found else "")


def _add(draft: Draft, award: Award, language: str) -> None:
    key = title_key(award.name)
    series, iri = mint("award-series", key), mint("award", key, award.year)
    draft.of_work(v.WORK_AWARD, iri)
    draft.shared += (
        (series, v.NAME, Text(award.name, language)),
        (iri, v.NAME, Text(f"{award.name} {award.year}".strip(), language)),
        (iri, v.AWARD_SERIES, series),
    )
    if award.year:
        date = draft.date(award.year)
        draft.shared.append((iri, v.AWARD_YEAR, date))
