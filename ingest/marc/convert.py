"""Turns one bibliographic record into statements. docs/marc.md has the mapping."""

from dataclasses import dataclass

import pymarc

from graph import vocabulary as v
from graph.errors import BadInput
from graph.languages import language_iri, language_tag
from graph.terms import Statement, Text, digest
from ingest.marc import editions, grouping
from ingest.marc.characters import add_characters, read_characters
from ingest.marc.draft import Draft, Heading, mint
from ingest.marc.fields import Fields
from ingest.marc.forms import Medium, literary_form, medium
from ingest.marc.identity import Name
from ingest.marc.notes import add_notes
from ingest.marc.people import Credit, add_credits, disputed_uris, read_credits
from ingest.marc.publishers import read_publishers
from ingest.marc.roles import names_translator
from ingest.marc.series import add_series, read_series
from ingest.marc.subjects import add_subjects
from ingest.marc.text import tidy
from ingest.marc.titles import Title, original_title, own_title

__all__ = ["Conversion", "Heading", "convert"]

_OTHER_FORMATS = {
    "z": "an authority",
    "w": "a classification",
    "q": "a community information",
    **dict.fromkeys("uvxy", "a holdings"),
}
# Leader/17 of full and core records, whose cataloguer would have noted a translation.
_THOROUGH = " 14IL"


@dataclass(frozen=True)
class Conversion:
    record_id: str
    edition: str
    work: str
    # About the work, the edition and its helper nodes: replaced when the record changes.
    owned: tuple[Statement, ...]
    # About things that other records may mention too.
    shared: tuple[Statement, ...]
    headings: tuple[Heading, ...]
    names: tuple[Name, ...]


def convert(record: pymarc.Record, source: str) -> Conversion:
    """Raises BadInput for a record that describes no publication."""
    fields = Fields(record)
    record_id = _record_id(fields, record)
    title = _usable_title(fields, record_id)
    edition = mint("edition", tidy(source), fields.control("003"), record_id)

    kind = medium(fields)
    form = literary_form(fields) if kind is Medium.TEXT else v.WORK
    credits = read_credits(fields, kind)
    author = grouping.main_author(credits)
    all_series = read_series(fields)
    characters = read_characters(fields)
    cast = list(characters.values())
    year, isbns = editions.read_year(fields), editions.read_isbns(fields)
    # An omnibus often has the uniform title of its first work only.
    original = None if " ; " in title.main else original_title(fields)
    original = original and grouping.with_own_parts(original, title)
    for_children = form == v.PICTURE_BOOK or fields.fixed[22] in "abcj"
    subtitle = grouping.telling_subtitle(title, form, all_series, cast, for_children=for_children)
    key = grouping.work_key(
        kind,
        author,
        grouping.title_identity(title, original, subtitle, all_series, year),
        is_uniform=bool(original and fields("130")),
        year=year,
        fallback=min(isbns, default=edition),
    )

    draft = Draft(mint("work", key), edition)
    draft.of_work(v.TYPE, form)
    draft.of_edition(v.RECORD_ID, Text(record_id))
    draft.of_work(v.NAME, Text(f"{title.text} : {subtitle}" if subtitle else title.text, fields.language))
    editions.add_edition(draft, fields, title, year, isbns)
    is_translation = _is_translation(fields, credits)
    _add_original(draft, fields, title, original, is_translation=is_translation)
    if not (is_translation or original) and editions.is_first_edition(fields, year):
        draft.of_edition(v.FIRST_PUBLICATION, v.TRUE)

    disputed = disputed_uris(fields)
    add_credits(draft, credits, disputed)
    publishers = read_publishers(fields)
    for publisher in publishers:
        iri = draft.describe(mint("publisher", publisher.key), v.PUBLISHER_CLASS, Text(publisher.name))
        draft.of_edition(v.PUBLISHER, iri)
    house = publishers[0].key if publishers else ""
    for series in all_series:
        add_series(draft, series, fields.language, author, house, [character.key for character in cast])
    add_characters(draft, cast, author, [key for series in all_series for key in series.keys])
    add_subjects(draft, fields, characters, disputed)
    add_notes(draft, fields)

    return Conversion(
        record_id=record_id,
        edition=edition,
        work=draft.work,
        owned=tuple(dict.fromkeys(draft.owned)),
        shared=tuple(dict.fromkeys(draft.shared)),
        headings=tuple(dict.fromkeys(draft.headings)),
        names=tuple(dict.fromkeys(draft.names)),
    )


def _record_id(fields: Fields, record: pymarc.Record) -> str:
    if stated := fields.control("001") or fields.get("SID", "c") or fields.get("035", "a"):
        return stated
    # 005 is the time of the last save, which changes though the content does not.
    content = (
        ascii((f.tag, f.data, [tuple(s) for s in f.subfields])) for f in record.fields if f.tag != "005"
    )
    return digest("".join(content))


def _usable_title(fields: Fields, record_id: str) -> Title:
    if other := _OTHER_FORMATS.get(fields.leader[6]):
        raise BadInput(f"record {record_id} is {other} record, not a bibliographic one")
    if fields.leader[5] == "d":
        raise BadInput(f"record {record_id} is marked as deleted")
    if title := own_title(fields):
        return title
    raise BadInput(f"record {record_id} has no title (245 $a)")


def _is_translation(fields: Fields, credits: list[Credit]) -> bool:
    return bool(
        set(fields.source_languages) - set(fields.languages[:1])
        or any(field.first == "1" for field in fields("041"))
        or any(field.get("l") for field in fields("240", "130"))
        or fields("765")
        or names_translator(fields.get("245", "c"))
        or any(v.TRANSLATOR in credit.roles for credit in credits)
    )


def _add_original(
    draft: Draft, fields: Fields, own: Title, original: Title | None, *, is_translation: bool
) -> None:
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
