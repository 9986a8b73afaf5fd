"""The reader of a librarian's own list of books, in CSV or xlsx with a row for each book."""

import hashlib
import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import BinaryIO

from pymarc import Record

from graph.text import values
from ingest.readers import names, tables
from ingest.readers.base import ReadOptions
from ingest.readers.events import Event, LeftOut, Read, Skipped
from ingest.readers.headings import SubjectParser
from ingest.readers.markup import plain_text
from ingest.readers.rdf_detection import is_json
from ingest.readers.row_to_marc import RecordComposer, language_code
from ingest.readers.tables import SheetRow

SUPPLIER = "Spreadsheet"

# The headings that each column may have, in Finnish | Swedish | English.
HEADINGS = {
    "title": "nimeke, nimike, teos, teoksen nimi, kirja, kirjan nimi, otsikko, nimi"
    " | titel, boktitel, bok"
    " | title, book title, book",
    "subtitle": "alanimeke, alaotsikko | undertitel | subtitle",
    "original": "alkuteos, alkuperäinen nimi, alkuperäisnimeke | originaltitel | original title",
    "author": "tekijä, tekijät, kirjailija, kirjailijat, kirjoittaja, kirjoittajat, tekijän nimi"
    " | författare, upphov, upphovsman"
    " | author, authors, author name, writer, creator, additional authors",
    "surname": "sukunimi, tekijän sukunimi | efternamn | surname, last name, author last name",
    "forename": "etunimi, tekijän etunimi | förnamn | forename, first name, author first name",
    "translator": "kääntäjä, suomentaja | översättare | translator, translators",
    "illustrator": "kuvittaja | illustratör | illustrator, illustrators",
    "isbn": "isbn-tunnus, isbn-numero | isbn-nummer | isbn, ean",
    "year": "vuosi, julkaisuvuosi, ilmestymisvuosi, painovuosi"
    " | år, utgivningsår, tryckår, utgiven"
    " | year, publication year, year published, year of publication, published, publication date",
    "publisher": "kustantaja, kustantamo, julkaisija | förlag, utgivare | publisher",
    "language": "kieli | språk | language",
    "pages": "sivut, sivuja, sivumäärä | sidor, sidantal, antal sidor | pages, number of pages",
    "series": "sarja | serie | series",
    "part": "osa, sarjan osa | del, del i serien | part, number in series",
    "summary": "kuvaus, tiivistelmä, esittely, juoni"
    " | beskrivning, sammanfattning, handling"
    " | description, summary",
    "subjects": "aihe, aiheet, asiasana, asiasanat, avainsanat, teema, teemat"
    " | ämne, ämnen, ämnesord, nyckelord, tema, teman"
    " | subject, subjects, keywords, tags, themes, topics",
    "genres": "laji, lajityyppi, kirjallisuudenlaji, genret | genrer | genre, genres",
    "places": "tapahtumapaikka, tapahtumapaikat | miljö, skådeplats | setting, places",
    "characters": "henkilöt, hahmot, päähenkilö, päähenkilöt | karaktärer, huvudperson | characters",
    "awards": "palkinto, palkinnot | priser, utmärkelser | award, awards",
    "id": "tunnus, tunniste, tietuenumero | post-id | id, record id",
}  # fmt: skip


def _heading_key(text: str) -> str:
    """Return a heading without case, accents, a number ("Author 2") or a remark ("Author(s)")."""
    return re.sub(r"\(.*|[^a-z]", "", unicodedata.normalize("NFD", text[:100].casefold()))


_MEANINGS = {
    _heading_key(word): (meaning, language)
    for meaning, words in HEADINGS.items()
    for language, group in zip(("fin", "swe", "eng"), words.split("|"), strict=True)
    for word in group.split(",")
}
_EXPONENT = re.compile(r"\d(?:[.,]\d+)?E\+?\d+", re.IGNORECASE)
_ISBN = re.compile(r"(?<!\d)(?:97[89][ -]?)?(?:\d[ -]?){9}[\dX](?!\d)", re.IGNORECASE)
_YEAR = re.compile(r"(?<!\d)(?:1[4-9]|20)\d\d(?!\d)")
_FOOTER = re.compile(r"(?:yhteensä|yht\.|summa|totalt?|grand total)\b[\W\d]*|[-=_`]{3,}", re.IGNORECASE)
# How a spreadsheet keeps text from being read as a formula or a number: 'text or ="text".
_TEXT_ESCAPE = re.compile(r"""^'(?=[=+@-]|\d{9})|^="(.*)"$""")
_THOUSANDS = re.compile(r"(?<=^\d)[ ,.](?=\d{3}(?!\d))")
_WHOLE_NUMBER = re.compile(r"(\d+)(?:[.,]00?)?")
_FORMULA_ERROR = re.compile(r"#(?:N/A|NAME\?|(?:VALUE|REF|NUM|NULL|DIV/0)!)")
_COMMA_BETWEEN_TERMS = re.compile(r",(?![^()]*\))(?! ?\d{3,4}\b(?!-l|-t|s))")


def _meaning(cell: str) -> tuple[str, str]:
    """Return the column that a heading names and the heading's language. Both are "" if it is unknown."""
    # A heading may be in two languages: "Nimeke / Titel".
    return _MEANINGS.get(_heading_key(cell)) or _MEANINGS.get(_heading_key(cell.partition("/")[0]), ("", ""))


def _column_meanings(cells: list[str]) -> list[str]:
    """Return the column that each cell names, or [] unless they name a title and one other column."""
    meanings = [_meaning(cell)[0] for cell in cells]
    # Beside "Kirja", "Nimi" is someone's name.
    if meanings.count("title") > 1:
        meanings = [
            "" if _heading_key(cell) == "nimi" else each for cell, each in zip(cells, meanings, strict=True)
        ]
    return meanings if "title" in meanings and len(set(meanings) - {""}) > 1 else []


def recognises_csv(head: bytes) -> bool:
    """Return whether the file is CSV with headings for a title and for at least one other column."""
    return not is_json(head) and tables.has_header(head, _column_meanings)


def read_csv(stream: BinaryIO, options: ReadOptions) -> Iterator[Event]:
    """Yield an event for each row under the headings of a CSV file."""
    return _read_rows(tables.csv_rows(stream, _column_meanings))


def read_workbook(stream: BinaryIO, options: ReadOptions) -> Iterator[Event]:
    """Yield an event for each row on the visible sheets of an xlsx file."""
    return _read_rows(tables.workbook_rows(stream, _column_meanings))


def _read_rows(table: Iterable[SheetRow | Skipped | LeftOut]) -> Iterator[Event]:
    subjects = SubjectParser()
    header = None
    language = ""
    books_by_id: dict[str, str] = {}
    for row in table:
        if not isinstance(row, SheetRow):
            yield row
            continue
        as_written = row._replace(cells=[_TEXT_ESCAPE.sub(r"\1", cell) for cell in row.cells])
        row = row._replace(cells=list(map(_as_meant, as_written.cells, row.meanings)))
        if not row.get("title"):
            yield as_written.skipped("it has no title")
            continue
        if _is_footer(row):
            yield LeftOut(row.number, "not a book")
            continue
        notes = list(row.notes)
        if row.header is not header:
            header = row.header
            language = next(_meaning(cell)[1] for cell in header if _meaning(cell)[0] == "title")
            if unknown := [
                cell for cell, each in zip(header, row.meanings, strict=True) if cell.strip() and not each
            ]:
                notes.append(f"these columns are not read: {', '.join(map(repr, unknown))[:300]}")
        record = _make_record(row, language, subjects, books_by_id, notes)
        # Version 1 made a row's ID of its cells as they are written, with any markup and decimals.
        is_tidied = row.cells != as_written.cells
        former = _make_record(as_written, language, subjects, {}, []) if is_tidied else None
        yield Read(row.number, record, tuple(map(row.with_sheet_name, notes)), former=former)


def _as_meant(cell: str, meaning: str) -> str:
    """Return a cell's text without HTML, and without what a program has made of a number or a blank."""
    text = "" if _FORMULA_ERROR.fullmatch(cell.strip()) else plain_text(cell)
    if meaning not in ("part", "id"):
        return text
    number = unicodedata.normalize("NFKC", text).strip()
    if number.casefold() in ("nan", "n/a", "null"):
        return ""
    # An ID with an exponent has lost digits, but a part is a small number.
    if meaning == "part" and _EXPONENT.fullmatch(number):
        return f"{float(number.replace(',', '.')):g}"
    return whole[1] if (whole := _WHOLE_NUMBER.fullmatch(number)) else text


def _is_footer(row: SheetRow) -> bool:
    """Return whether the row is a total or a ruled line under the list."""
    return bool(_FOOTER.fullmatch(row.get("title"))) and not (row.get("author") or row.get("surname"))


def _make_record(
    row: SheetRow, language: str, subjects: SubjectParser, books_by_id: dict[str, str], notes: list[str]
) -> Record:
    people = [name for cell in row.get_all("author") for name in names.parse_cell(cell, "author", notes)]
    if surname := row.get("surname"):
        people.insert(0, names.parse_heading(f"{surname}, {row.get('forename')}".strip(", ")))
    isbns, year = _isbns(row, notes), _year(row.get("year"), notes)
    if row.get("id"):
        # Two lists may both count from 1, so such an ID holds only within its source.
        record = RecordComposer(row.get("id"))
    else:
        record = RecordComposer(_identifier(row, people, isbns, year, books_by_id), SUPPLIER)
    for role in ("translator", "illustrator"):
        people += [name for cell in row.get_all(role) for name in names.parse_cell(cell, role, notes)]
    record.add_names(people)
    for isbn in isbns:
        record.add("020", "  ", ("a", isbn))
    # Subjects are taken to be in the language of the headings.
    record.add("040", "  ", ("b", language))
    series, part = row.get("series"), row.get("part")
    record.add("240", "10", ("a", row.get("original")))
    record.add(
        "245", "00", ("a", row.get("title")), ("n", "" if series else part), ("b", row.get("subtitle"))
    )
    record.add("264", " 1", ("b", row.get("publisher")), ("c", year))
    record.add(
        "300", "  ", ("a", re.sub(r"^(\d+)(?:[.,]0+)?$", r"\1 pages", _plain_number(row.get("pages"))))
    )
    record.add("490", "0 ", ("a", series), ("v", series and part))
    record.add("520", "  ", ("a", row.get("summary")))
    for award in _terms(row, "awards", commas=False):
        record.add("586", "  ", ("a", award))
    for character in _terms(row, "characters"):
        record.add("600", "04", ("a", character), ("c", "(fictitious character)"))
    for term in _terms(row, "subjects"):
        tag, indicator, subfields = subjects.parse(term) if " -- " in term else ("650", " ", [("a", term)])
        record.add(tag, indicator + "4", *subfields)
    for tag, meaning in (("651", "places"), ("655", "genres")):
        for term in _terms(row, meaning):
            record.add(tag, " 4", ("a", term))
    return record.finish(_languages(row, notes), year)


def _identifier(
    row: SheetRow, people: list[names.Name], isbns: list[str], year: str, books_by_id: dict[str, str]
) -> str:
    """Return an ID for a row that has none: the ISBN, or else a digest of title, author and year.

    Any other cell can then be corrected without making a new record. `books_by_id` remembers which book of
    this file has each ID.
    """
    title = row.get("title")
    identifier = (
        isbns[0] if isbns else _digest(title, row.get("part"), people[0].name if people else "", year)
    )
    book = _digest(title, *map(row.get, ("part", "subtitle", "publisher", "language")))
    # An ISBN that was copied to another book's row must not replace the first.
    first_book = books_by_id.setdefault(identifier, book)
    return identifier if first_book == book else f"{identifier}-{book}"


def _digest(*texts: str) -> str:
    keys = (re.sub(r"\W", "", unicodedata.normalize("NFKC", text).casefold()) or text for text in texts)
    return hashlib.sha256("|".join(keys).encode(errors="replace")).hexdigest()[:16]


def _terms(row: SheetRow, meaning: str, commas: bool = True) -> list[str]:
    """Return the terms in a column. Commas separate terms only in a cell that has no other separator."""
    terms: list[str] = []
    for cell in row.get_all(meaning):
        parts = re.split(r"[;|\r\n]", cell)
        terms += (
            _COMMA_BETWEEN_TERMS.split(cell) if commas and len(parts) == 1 and " -- " not in cell else parts
        )
    return [term.strip() for term in terms if term.strip()]


def _isbns(row: SheetRow, notes: list[str]) -> list[str]:
    """Return the row's valid ISBNs in their 13-digit form, and add a note for each cell with a bad one."""
    found = []
    for cell in row.get_all("isbn"):
        text = re.sub("[‐-―−]", "-", unicodedata.normalize("NFKC", cell))
        if re.fullmatch(r"\d(?:[,.]\d{3}){3,4}(?:[.,]0+)?", text):
            text = re.sub(r"[.,]0{1,2}$|[.,]", "", text)
        # Rounded digits pass the check one time in ten.
        if _EXPONENT.search(text) or re.fullmatch(r"97\d{4}0{7}", text.replace(" ", "")):
            notes.append(f"a spreadsheet has rounded the ISBN to {cell[:40]}. Type it again in a text cell")
            continue
        valid = [values.isbn13(each) for each in _ISBN.findall(text)]
        if re.search(r"\d", text) and not (valid and all(valid)):
            hint = ". A leading zero may have been lost" if re.fullmatch(r"\d{8,9}", text) else ""
            notes.append(f"{cell[:40]!r} is not a valid ISBN{hint}")
        found += [isbn for isbn in valid if isbn]
    return list(dict.fromkeys(found))


def _plain_number(cell: str) -> str:
    return _THOUSANDS.sub("", unicodedata.normalize("NFKC", cell))


def _year(cell: str, notes: list[str]) -> str:
    found = _YEAR.search(_plain_number(cell))
    if cell and not found:
        notes.append(f"{cell[:40]!r} is not a year of publication")
    return found[0] if found else ""


def _languages(row: SheetRow, notes: list[str]) -> list[str]:
    codes = {
        term: language_code(term)
        for text in _terms(row, "language")
        for term in re.split("/| (?:ja|och|and) ", text)
    }
    notes += [f"{term[:40]!r} is not a known language" for term, code in codes.items() if not code]
    return list(dict.fromkeys(filter(None, codes.values())))
