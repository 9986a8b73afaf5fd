"""The reader of Project Gutenberg's catalogue, pg_catalog.csv."""

import re
from collections.abc import Iterator
from typing import BinaryIO

from pymarc import Record

from ingest.marc.volumes import without_total
from ingest.readers import headings, names, tables
from ingest.readers.base import ReadOptions
from ingest.readers.events import Event, LeftOut, Read
from ingest.readers.gutenberg_titles import TitleParser, TitleParts, is_finding_aid
from ingest.readers.row_to_marc import RecordComposer, language_code
from ingest.readers.tables import SheetRow

SUPPLIER = "Gutenberg"
ADDRESS = "https://www.gutenberg.org/ebooks/"

# "Issued" is left alone: it dates the e-text, not the book.
_COLUMNS = ("text#", "type", "title", "language", "authors", "subjects", "locc", "bookshelves")
# The code in leader/06 for each value of the Type column.
_RECORD_TYPES = {
    "text": "a",
    "sound": "i",
    "image": "k",
    "stillimage": "k",
    "movingimage": "g",
    "dataset": "m",
}
_ROLE = re.compile(r" ?\[([A-Z][^\[\]]*)\]")
_LITERARY = re.compile(r"(?:Juvenile )?(?:fiction|drama|poetry)|Romances", re.IGNORECASE)
_ABOUT_LITERATURE = re.compile(
    r"History and criticism|Criticism.*|Bibliography|Periodicals|Indexes|Technique|Authorship|Dictionaries"
    r"|Study and teaching|Stories, plots, etc\.|Concordances"
)
# The shelves that tell of a book's standing.
_ACCLAIM = re.compile(r"\bClassics\b|\bBest Books\b")
# The shelves that name a form, and its code in 008.
_SHELF_FORMS = {"Novels": "f", "Short Stories": "j", "Poetry": "p", "Plays": "d", "Plays/Films/Dramas": "d"}
# The catalogue gives this heading to single stories too. With a nationality it nearly always means several.
_STORIES = "Short stories"
_SEVERAL_STORIES = re.compile(
    r"\b(?:stories|tales|sketches|yarns|others?|volume|works|collection|anthology)\b|;", re.IGNORECASE
)


def _column_meanings(cells: list[str]) -> list[str]:
    keys = [cell.strip().lower() for cell in cells]
    if "text#" not in keys or "title" not in keys:
        return []
    return [key if key in _COLUMNS else "" for key in keys]


def recognises(head: bytes) -> bool:
    """Return whether the file is CSV with the headings Text# and Title."""
    return tables.has_header(head, _column_meanings)


def read(stream: BinaryIO, options: ReadOptions) -> Iterator[Event]:
    """Yield an event for each row. Unless `options.everything` is set, only literary books are taken."""
    rows = list(tables.csv_rows(stream, _column_meanings))
    subjects = headings.SubjectParser(
        {text for row in rows if isinstance(row, SheetRow) for text in _values(row, "subjects")}
    )
    titles = TitleParser((_first_name(row), row.get("title")) for row in rows if isinstance(row, SheetRow))
    for row in rows:
        if not isinstance(row, SheetRow):
            yield row
        elif not re.fullmatch(r"[0-9]{1,9}", row.get("text#")):
            yield row.skipped("its Text# is not a number")
        elif len(row.cells) < len(row.header) - 3:
            yield row.skipped("it is cut short")
        elif not options.everything and row.get("type").lower() not in ("text", "sound", ""):
            yield LeftOut(row.number, "not a text")
        elif not (form := _literary_form(row)) and not options.everything:
            yield LeftOut(row.number, "not fiction")
        elif not row.get("title"):
            yield row.skipped("it has no title")
        else:
            yield Read(row.number, _make_record(row, form or "0", subjects, titles), row.notes)


def _values(row: SheetRow, column: str) -> list[str]:
    return [text for part in row.get(column).split(";") if (text := part.strip())]


def _first_name(row: SheetRow) -> str:
    return row.get("authors").partition(";")[0]


def _literary_form(row: SheetRow) -> str:
    """Return the book's code for 008/33, or "" if it is not fiction, poetry or drama."""
    if is_finding_aid(row.get("title")):
        return ""
    subjects = [terms for text in _values(row, "subjects") if (terms := headings.split_terms(text))]
    criticism = [terms for terms in subjects if any(map(_ABOUT_LITERATURE.fullmatch, terms))]
    literary_terms = []
    for terms in subjects:
        if terms not in criticism:
            literary_terms += [term for term in terms[:1] if headings.is_genre(term)]
            literary_terms += [term for term in terms[1:] if _LITERARY.fullmatch(term)]
    classes = _values(row, "locc")
    shelves = [
        shelf.removeprefix("Category: ")
        for shelf in _values(row, "bookshelves")
        if shelf.startswith("Category: ")
    ]
    shelf_forms = {_SHELF_FORMS[shelf] for shelf in shelves if shelf in _SHELF_FORMS}
    # Outside literature (P) and folklore (GR), one literary heading among many describes only a part.
    classed_elsewhere = classes and not any(code.startswith(("P", "GR")) for code in classes)
    if classed_elsewhere and 2 * len(literary_terms) < len(subjects):
        return ""
    if not literary_terms:
        # Shelves are loose: a poet's biography is on Poetry. They count only among literature.
        in_literature = all(code.startswith("P") for code in classes)
        is_biography = "Biographies" in shelves or any(
            terms[-1] in ("Biography", "Correspondence") for terms in subjects
        )
        shelved_as_literature = shelf_forms and in_literature and not is_biography
        if criticism or not ("PZ" in classes or shelved_as_literature):
            return ""
    forms = _forms_named_in(literary_terms) or shelf_forms
    # "1" is fiction of no particular form.
    return forms.pop() if len(forms) == 1 else "1"


def _forms_named_in(terms: list[str]) -> set[str]:
    text = " ".join(terms).lower()
    forms = {code for code, word in (("p", "poetry"), ("d", "drama"), ("j", "short stories")) if word in text}
    if "fiction" in text:
        forms -= {"p", "d"}
    return forms


def _may_be_one_story(row: SheetRow) -> bool:
    """Return whether nothing shows that a book of short stories has several."""
    headings_of_form = [text for text in _values(row, "subjects") if text.startswith(_STORIES)]
    is_in_english = row.get("language") == "en"
    return is_in_english and headings_of_form == [_STORIES] and not _SEVERAL_STORIES.search(row.get("title"))


def _make_record(row: SheetRow, form: str, subjects: headings.SubjectParser, titles: TitleParser) -> Record:
    number = str(int(row.get("text#")))
    record = RecordComposer(number, SUPPLIER)
    record.add("040", "  ", ("b", "eng"))
    record.add("050", " 4", *(("a", each) for each in _values(row, "locc")))
    credits = [(_ROLE.sub("", text), _ROLE.findall(text)) for text in _values(row, "authors")]
    record.add_names(
        [
            names.parse_heading(name, tuple(map(str.lower, roles)))
            for name, roles in credits
            if not names.is_nobody(name)
        ]
    )
    _add_title(record, titles.parse(_first_name(row), row.get("title")), ADDRESS + number)
    strings = _values(row, "subjects")
    if form == "j" and _may_be_one_story(row):
        form = "1"
        strings.remove(_STORIES)
        record.add("653", "  ", ("a", _STORIES))
        # The catalogue's science fiction comes from magazines, a story at a time.
        if "Science fiction" in strings:
            strings.append("Short story")
    for string in strings:
        tag, indicator, subfields = subjects.parse(string)
        record.add(tag, indicator + "0", *subfields)
    for shelf in filter(_ACCLAIM.search, _values(row, "bookshelves")):
        record.add("653", "  ", ("a", shelf.removeprefix("Category: ")))
    languages = [code for text in re.split("[;,]", row.get("language")) if (code := language_code(text))]
    record.translated_from = _translated_from(row, languages)
    record_type = _RECORD_TYPES.get(row.get("type").lower(), "a")
    return record.finish(languages, form=form, record_type=record_type, is_online=True)


def _translated_from(row: SheetRow, languages: list[str]) -> str:
    """Return the original's language code, "und" if it is unclear, or "" if the book is no translation.

    It is read from subjects such as "French fiction -- Translations into Finnish".
    """
    strings = [text for text in _values(row, "subjects") if " -- Translations into " in text]
    words = {word for text in strings for word in re.findall(r"[A-Z]\w{3,}", text.partition(" -- ")[0])}
    codes = {language_code(word) for word in words} - {"", *languages}
    if len(codes) == 1:
        return codes.pop()
    return "und" if strings else ""


def _add_title(record: RecordComposer, parts: TitleParts, address: str) -> None:
    """Add the fields that a title's parts belong in, and the link, with the volume that it has."""
    numbers = (("n", without_total(volume)) for volume in parts.volumes)
    record.add("245", "00", ("a", parts.title), *numbers, ("b", parts.subtitle))
    record.add("250", "  ", ("a", ", ".join(parts.versions)))
    record.add("490", "0 ", ("a", parts.series), ("v", parts.series_number))
    record.add("500", "  ", ("a", parts.note))
    record.add("856", "40", ("3", ", ".join(parts.volumes + parts.versions)), ("u", address))
