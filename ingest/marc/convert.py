"""Turns one bibliographic record into statements. docs/marc.md has the mapping."""

from dataclasses import dataclass

import pymarc

from graph import vocabulary as v
from graph.errors import BadInput
from graph.rdf.terms import Statement, Text
from graph.text.languages import language_iri, language_tag
from ingest.grouping.mentions import Mention
from ingest.linking.notes import add_place_notes
from ingest.marc import editions, keys
from ingest.marc.articles import is_article, read_reviews
from ingest.marc.audiences import read_audiences
from ingest.marc.authorities import Authority, read_authority
from ingest.marc.awards import add_awards
from ingest.marc.book import Book
from ingest.marc.characters import add_characters, read_characters
from ingest.marc.draft import Draft, Heading, mint
from ingest.marc.edition_formats import read_formats
from ingest.marc.etexts import with_etext_evidence
from ingest.marc.fields import Fields
from ingest.marc.forms import MEDIUM_TERMS, Medium, literary_form, medium, shown_form
from ingest.marc.identity import Name
from ingest.marc.links import add_links
from ingest.marc.mentions import read_mentions
from ingest.marc.notes import add_notes
from ingest.marc.original_years import read_original_year
from ingest.marc.people import Credit, add_agent, add_credits, author_key, disputed_uris, read_credits
from ingest.marc.publishers import read_publishers
from ingest.marc.record_ids import identify
from ingest.marc.roles import names_translator
from ingest.marc.series import add_series, read_series
from ingest.marc.subjects import add_subjects
from ingest.marc.titles import Title, own_title

__all__ = ["Conversion", "Heading", "convert", "identify"]

_OTHER_FORMATS = {
    "w": "a classification",
    "q": "a community information",
    **dict.fromkeys("uvxy", "a holdings"),
}
# Leader/17 of full and core records, whose cataloguer would have noted a translation.
_THOROUGH = " 14IL"


@dataclass(frozen=True)
class Conversion:
    """All that one record gives to the catalogue."""

    record_id: str
    edition: str
    # About THE_WORK, the edition and its helper nodes: replaced when the record changes.
    owned: tuple[Statement, ...] = ()
    # About things that other records may mention too.
    shared: tuple[Statement, ...] = ()
    headings: tuple[Heading, ...] = ()
    names: tuple[Name, ...] = ()
    mentions: tuple[Mention, ...] = ()
    authority: Authority | None = None


def convert(record: pymarc.Record, record_id: str, edition: str) -> Conversion:
    """Convert a bibliographic or an authority record.

    An article gives no statements, only mentions of the books that it is about.
    Raises BadInput for a record that describes neither a publication nor a name.
    """
    fields = Fields(record)
    if fields.leader[6] == "z":
        authority, mention = read_authority(fields, record_id, edition)
        return Conversion(record_id, edition, mentions=(mention,), authority=authority)
    title = _usable_title(fields, record_id)
    kind = medium(fields)
    form = literary_form(fields, title) if kind is Medium.TEXT else v.WORK
    if is_article(fields, form):
        return Conversion(record_id, edition, mentions=tuple(read_reviews(fields, title, edition)))
    publishers = read_publishers(fields)
    credits = read_credits(fields, kind, form, publishers)
    characters = read_characters(fields)
    book = Book(
        fields=fields,
        edition=edition,
        title=title,
        medium=kind,
        form=form,
        credits=credits,
        author=keys.main_author(fields, credits, title),
        disputed=disputed_uris(fields),
        series=read_series(fields),
        cast=list(characters.values()),
        year=editions.read_year(fields),
        isbns=editions.read_isbns(fields),
        pages=editions.read_pages(fields),
        publishers=publishers,
        is_translation=_is_translation(fields, title, credits),
    )
    draft = Draft(edition)
    mentions, name, original = read_mentions(book, draft)
    draft.of_work(v.TYPE, shown_form(fields, form, title, mentions[0].pieces))
    draft.of_edition(v.RECORD_ID, Text(record_id))
    draft.of_work(v.NAME, Text(name, fields.language))
    editions.add_edition(draft, book)
    _add_original(draft, fields, title, original, is_translation=book.is_translation)
    _add_first_publication(draft, book, original)
    _add_audience_and_format(draft, book)

    add_credits(draft, credits, book.disputed)
    if book.author and not credits:
        draft.of_work(v.CREATOR, add_agent(draft, book.author, book.disputed))
    for publisher in publishers:
        iri = draft.describe(mint("publisher", publisher.key), v.PUBLISHER_CLASS, Text(publisher.name))
        draft.of_edition(v.PUBLISHER, iri)
    house = publishers[0].key if publishers else ""
    author = author_key(book.author) if book.author else ""
    for series in book.series:
        add_series(draft, series, fields.language, author, house, [character.key for character in book.cast])
    add_characters(draft, book.cast, author, [key for series in book.series for key in series.keys])
    add_subjects(draft, book, characters)
    add_notes(draft, fields)
    add_awards(draft, fields)
    add_links(draft, fields)
    add_place_notes(draft, fields)

    return Conversion(
        record_id=record_id,
        edition=edition,
        owned=tuple(dict.fromkeys(draft.owned)),
        shared=tuple(dict.fromkeys(draft.shared)),
        headings=tuple(dict.fromkeys(draft.headings)),
        names=tuple(dict.fromkeys(draft.names)),
        mentions=tuple(with_etext_evidence(book, mentions)),
    )


def _usable_title(fields: Fields, record_id: str) -> Title:
    if other := _OTHER_FORMATS.get(fields.leader[6]):
        raise BadInput(f"record {record_id} is {other} record, not a bibliographic one")
    if title := own_title(fields):
        return title
    raise BadInput(f"record {record_id} has no title (245 $a)")


def _is_translation(fields: Fields, title: Title, credits: list[Credit]) -> bool:
    return bool(
        set(fields.source_languages) - set(fields.languages[:1])
        or any(field.first == "1" for field in fields("041"))
        or any(field.get("l") for field in fields("240", "130"))
        or any(field.get("t") and field.get("l") for field in fields("700"))
        or fields("765")
        or names_translator(fields.get("245", "c") or title.tail, (credit.agent.name for credit in credits))
        or any(v.TRANSLATOR in credit.roles for credit in credits)
    )


def _add_first_publication(draft: Draft, book: Book, original: Title | None) -> None:
    is_first = not (book.is_translation or original) and editions.is_first_edition(book.fields, book.year)
    if is_first:
        draft.of_edition(v.FIRST_PUBLICATION, v.TRUE)
    if year := read_original_year(book, is_first_edition=is_first):
        draft.of_work(v.ORIGINAL_YEAR, draft.date(year))


def _add_audience_and_format(draft: Draft, book: Book) -> None:
    for audience in read_audiences(book):
        draft.of_work(v.AUDIENCE, audience)
    if book.medium is Medium.TEXT:
        for edition_format in read_formats(book.fields):
            draft.of_edition(v.FORMAT, edition_format)
    else:
        draft.of_work(v.MEDIUM, MEDIUM_TERMS[book.medium])


def _add_original(
    draft: Draft, fields: Fields, own: Title, original: Title | None, *, is_translation: bool
) -> None:
    """Add the work's original language and original title to the draft."""
    is_retitled = original is not None and original.key != own.key
    # One work has one original language. Older records list the intermediate ones before it.
    languages = fields.source_languages[-1:] if original else fields.source_languages
    if not (languages or is_translation or is_retitled) and (fields("041") or fields.leader[17] in _THOROUGH):
        languages = fields.languages[:1]
    for code in languages:
        draft.of_work(v.ORIGINAL_LANGUAGE, language_iri(code))
    tag = language_tag(languages[0]) if len(languages) == 1 else ""
    if original and (is_retitled or tag not in ("", fields.language)):
        draft.of_work(v.NAME, Text(original.text, tag))
