"""Project Gutenberg's pg_catalog.csv."""

import re
from collections.abc import Iterable, Iterator

from pymarc import Record

from ingest.readers import headings, names
from ingest.readers.events import Event, LeftOut, Read, Skipped
from ingest.readers.row_to_marc import Composer, language_code
from ingest.readers.tables import SheetRow

SUPPLIER = "Gutenberg"
ADDRESS = "https://www.gutenberg.org/ebooks/"

# "Issued" is left alone: it dates the e-text, not the book.
_COLUMNS = ("text#", "type", "title", "language", "authors", "subjects", "locc", "bookshelves")
_KINDS = {"text": "a", "sound": "i", "image": "k", "stillimage": "k", "movingimage": "g", "dataset": "m"}
_ROLE = re.compile(r" ?\[([A-Z][^\[\]]*)\]")
_SUBTITLE = re.compile(r" ?:? ?\$b ?|[\r\n]+|: |[;,:] (?=[Oo]r,? |eli |eller |ou,? |oder )")
_VOLUME = re.compile(
    r"[\s.,;:—(-]{0,6}\b((?:vol(?:ume)?s?|v|part|tome|osa|band|teil|deel|del|tomo|book)\.? "
    r"(?:\d+|(?-i:[IVX]+))\b)"
    r"(?: ?\(?(?:of|/|von|van|de) ?(?:\d+|[IVX]+|two|three)\b\)?)?\)?(?:[.,:]|(?= ?[—(\r\n-]| ?:|$))",
    re.IGNORECASE,
)
_LITERARY = re.compile(r"(?:Juvenile )?(?:fiction|drama|poetry)|Romances", re.IGNORECASE)
_ABOUT = re.compile(
    r"History and criticism|Criticism.*|Bibliography|Periodicals|Indexes|Technique|Authorship|Dictionaries"
    r"|Study and teaching|Stories, plots, etc\.|Concordances"
)
# The shelves that name a form, and its code in 008.
_SHELVES = {"Novels": "f", "Short Stories": "j", "Poetry": "p", "Plays": "d", "Plays/Films/Dramas": "d"}


def columns(cells: list[str]) -> list[str]:
    keys = [cell.strip().lower() for cell in cells]
    return [key if key in _COLUMNS else "" for key in keys] if {"text#", "title"} <= set(keys) else []


def read(table: Iterable[SheetRow | Skipped | LeftOut], everything: bool) -> Iterator[Event]:
    rows = list(table)
    subjects = headings.Headings(
        {text for row in rows if isinstance(row, SheetRow) for text in _list(row, "subjects")}
    )
    for row in rows:
        if not isinstance(row, SheetRow):
            yield row
        elif not re.fullmatch(r"[0-9]{1,9}", row.get("text#")):
            yield row.skipped("its Text# is not a number")
        elif len(row.cells) < len(row.header) - 3:
            yield row.skipped("it is cut short")
        elif not everything and row.get("type").lower() not in ("text", ""):
            yield LeftOut(row.number, "not a text")
        elif not (form := _form(row)) and not everything:
            yield LeftOut(row.number, "not fiction")
        elif not row.get("title"):
            yield row.skipped("it has no title")
        else:
            yield Read(row.number, _record(row, form or "0", subjects), row.notes)


def _list(row: SheetRow, column: str) -> list[str]:
    return [text for part in row.get(column).split(";") if (text := part.strip())]


def _form(row: SheetRow) -> str:
    """The code of its literary form, or nothing if it is not fiction, poetry or drama."""
    strings = [terms for text in _list(row, "subjects") if (terms := headings.parts(text))]
    about = [terms for terms in strings if any(map(_ABOUT.fullmatch, terms))]
    literary = [
        term
        for terms in strings
        if terms not in about
        for term in (*filter(headings.is_genre, terms[:1]), *filter(_LITERARY.fullmatch, terms[1:]))
    ]
    classes = _list(row, "locc")
    shelves = [
        shelf.removeprefix("Category: ")
        for shelf in _list(row, "bookshelves")
        if shelf.startswith("Category: ")
    ]
    forms = {_SHELVES[shelf] for shelf in shelves if shelf in _SHELVES}
    # Outside literature and folklore, one such heading among many tells only of a side of the book.
    if (
        classes
        and not any(each.startswith(("P", "GR")) for each in classes)
        and 2 * len(literary) < len(strings)
    ):
        return ""
    if not literary:
        # Shelves are loose: a poet's biography is on Poetry. They count only among literature.
        in_literature = all(each.startswith("P") for each in classes)
        is_life = (
            any(terms[-1] in ("Biography", "Correspondence") for terms in strings) or "Biographies" in shelves
        )
        if about or not ("PZ" in classes or (forms and in_literature and not is_life)):
            return ""
    said = " ".join(literary).lower()
    named = {code for code, word in (("p", "poetry"), ("d", "drama"), ("j", "short stories")) if word in said}
    if "fiction" in said:
        named -= {"p", "d"}
    forms = named or forms
    return forms.pop() if len(forms) == 1 else "1"


def _record(row: SheetRow, form: str, subjects: headings.Headings) -> Record:
    number = str(int(row.get("text#")))
    record = Composer(number, SUPPLIER)
    record.add("040", "  ", ("b", "eng"))
    record.add("050", " 4", *(("a", each) for each in _list(row, "locc")))
    credits = [(_ROLE.sub("", text), _ROLE.findall(text)) for text in _list(row, "authors")]
    record.add_names(
        [
            names.heading(name, tuple(map(str.lower, roles)))
            for name, roles in credits
            if not names.is_nobody(name)
        ]
    )
    record.add("245", "00", *_title(row.get("title")))
    for string in _list(row, "subjects"):
        tag, indicator, subfields = subjects.field(string)
        record.add(tag, indicator + "0", *subfields)
    record.add("856", "40", ("u", ADDRESS + number))
    languages = [code for text in re.split("[;,]", row.get("language")) if (code := language_code(text))]
    record.translated_from = _translated_from(row, languages)
    return record.finish(languages, form=form, kind=_KINDS.get(row.get("type").lower(), "a"))


def _translated_from(row: SheetRow, languages: list[str]) -> str:
    """As in "French fiction -- Translations into Finnish"."""
    strings = [text for text in _list(row, "subjects") if " -- Translations into " in text]
    words = {word for text in strings for word in re.findall(r"[A-Z]\w{3,}", text.partition(" -- ")[0])}
    codes = {language_code(word) for word in words} - {"", *languages}
    return codes.pop() if len(codes) == 1 else "und" if strings else ""


def _title(text: str) -> list[tuple[str, str]]:
    """A volume's number goes to $n wherever it stands, so that volumes are not taken for editions."""
    numbers = [found[1] for found in _VOLUME.finditer(text) if found.start()]
    text = _VOLUME.sub(lambda found: "\n" if found.start() else found[0], text)
    title, *rest = [part for piece in _SUBTITLE.split(text) if (part := piece.strip(" —"))] or [text]
    return [("a", title), *(("n", number) for number in numbers), ("b", " : ".join(rest))]
