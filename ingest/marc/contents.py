"""The works inside a book, from 700 $t, 505 and 740. Chapters are no works."""

import re
from typing import NamedTuple

from graph import vocabulary as v
from ingest.marc.book import Book
from ingest.marc.fields import Field
from ingest.marc.forms import Medium, is_imaginative
from ingest.marc.originals import noted_originals
from ingest.marc.people import Agent, name_words, read_agent
from ingest.marc.text import bare, fold, words
from ingest.marc.title_tails import is_genre
from ingest.marc.titles import Title, read_title

MAX_PIECES = 300
MAX_TITLE_LENGTH = 150

_COLLECTIONS = {
    v.STORY_COLLECTION: v.SHORT_STORY,
    v.POETRY_COLLECTION: v.POEM,
    v.FOLK_POETRY: v.POEM,
    v.PLAYS: v.PLAY,
    v.FAIRY_TALES: v.FAIRY_TALES,
    v.ANTHOLOGY: v.WORK,
}
_COLLECTED = re.compile(
    r"\b(?:stories|tales|novels|novellas|plays|omnibus|anthology|novell(?:eja|it|er)|kertomu(?:ksia|kset)"
    r"|yhteisnide|antologia?|berättelser|fortellinger|romaner|erzählungen|stücke|cuentos|relatos|nouvelles)\b",
    re.IGNORECASE,
)
_LEAD = re.compile(
    r"^(?:contents?|sisältö|sisällys|sisältää|innehåll(?:er)?|innh[oa]ld|inhalt|contiene|includes) ?: ?", re.I
)
_TRAILER = re.compile(r"\.? Originalti\w+:.*")
_SEPARATORS = (r" ?--+ ?", r" [-–—_] |\.[-–] ", r" ?; ")
_NUMBERING = re.compile(
    r"^\[?(?:(?:v|vol|pt|bd|book|part|osa|del)\.? ?[\dIVX]+[.:,]?|\d{1,3}[.:)])\]? +", re.I
)
_BYLINE = re.compile(r" / ?|, by ")
_APPARATUS = re.compile(
    r"(?:(?:the|an?|author'?s|editor'?s|translator'?s|selected|general|further|suggested) )*"
    r"(?:introduc\w+|foreword|preface|afterword|prologue|epilogue|acknowledge?ments|notes?|index|appendi\w+"
    r"|bibliogra\w+|chronology|glossary|reading|contributors|about the \w+|chapter|esipuhe|johdanto|alkusanat"
    r"|jälkisanat|saatteeksi|lukijalle|hakemisto|f[öo]rord|e[ft]terord|inledning|innledning|vorwort|nachwort|prólogo)"
    r"(?:$|:| (?:to|on|by|of|for|\d+)\b)",
    re.IGNORECASE,
)
_JOINED = re.compile(r" (?:and|&|ja|och|og|und),? ")
_CONTAINS = re.compile(r"contain|sisältää|innehåll|inneh[oe]ld|enthält|contien", re.IGNORECASE)
_NAME = re.compile(r"(?:by |av |von )?((?:[^\W\d_][\w.'’-]* ?){2,5}?)(?:$|,| and | & | ja | och | ; )")


class Piece(NamedTuple):
    """A title that a book's record lists among its contents."""

    title: Title
    author: Agent | None
    # False for what may be a chapter, or another title of a piece that is listed too.
    is_sure: bool
    # A uniform title is in the original's language, not in the book's.
    is_uniform: bool = False


def read_contents(book: Book) -> list[Piece]:
    """Return the pieces in a book.

    A record may list them in several fields. The fullest list makes the pieces. The other lists may spell
    them otherwise, so they only give hints.
    """
    fields = book.fields
    originals = noted_originals(fields) if book.is_translation else []
    has_lists = (
        fields("505", "740") or fields.get("700", "t") or " ; " in book.title.main or len(originals) > 1
    )
    if book.medium is not Medium.TEXT or not has_lists:
        return []
    # With one uniform title, several originals are the steps of a translation at second hand.
    is_plural = len(originals) > 1 and (not fields("240", "130") or " ; " in book.title.main)
    entered = [Piece(title, book.author, True, True) for title in originals] if is_plural else _entered(book)
    noted = [piece for field in fields("505") for piece in _noted(field, book)]
    added = [
        Piece(title, book.author, field.second == "2")
        for field in fields("740")
        if (title := read_title(field, "a"))
    ]
    titled = [
        Piece(Title(main), book.author, True)
        for text in book.title.main.split(" ; ")
        if (main := _unjoined(text))
    ]
    has_bylines = fields.fixed[33] in "1f" and len({piece.author for piece in noted}) > 2
    if book.form != v.NON_FICTION and (is_collection(book) or has_bylines):
        noted = [piece._replace(is_sure=True) for piece in noted]
    elif book.form == v.NON_FICTION:
        noted, added = [], [piece for piece in added if piece.is_sure]
    else:
        # A title that the cataloguer thought worth an entry of its own is no chapter.
        traced = {piece.title.key for piece in added}
        noted = [piece._replace(is_sure=piece.title.key in traced) for piece in noted]
    if len(added) == 1 and not added[0].is_sure:
        added = []

    lists = [pieces for pieces in (entered, noted, added, titled if len(titled) > 1 else []) if pieces]
    if not lists:
        return []
    if is_plural:
        lists[1:] = [[piece._replace(is_sure=False) for piece in pieces] for pieces in lists[1:]]
    sure = [sum(piece.is_sure for piece in pieces) for pieces in lists]
    best = next(pieces for pieces, count in zip(lists, sure, strict=True) if 1.5 * count > max(sure) - 0.5)
    hints = [piece._replace(is_sure=False) for pieces in lists if pieces is not best for piece in pieces]
    found: dict[str, Piece] = {}
    for piece in best + hints:
        is_work = not (piece.title.is_collective or _APPARATUS.match(piece.title.main))
        if is_work and (piece.author or piece.is_sure):
            found.setdefault(piece.title.key, piece)
    # A lone piece is the book itself, or a sample of the next one.
    is_in_collection = is_collection(book) and all(piece.is_sure for piece in found.values())
    if len(found) == 1 and (book.title.key in found or not is_in_collection):
        return []
    return list(found.values())[:MAX_PIECES]


def is_collection(book: Book) -> bool:
    """Return whether the book's form or title says that it holds several works."""
    uniform = book.fields.get("240", "a")
    return book.form in _COLLECTIONS or bool(
        _COLLECTED.search(f"{book.title.main} {book.title.subtitle} {uniform}")
    )


def piece_form(book: Book, count: int) -> str:
    """Return the literary form of the pieces in a book that has `count` of them."""
    # A few titles in a book of poems are its sections, or whole collections.
    if book.form in _COLLECTIONS and (count > 7 or _COLLECTIONS[book.form] != v.POEM):
        return _COLLECTIONS[book.form]
    has_stories = is_imaginative(book.fields, book.form) or (book.form == v.WORK and is_collection(book))
    return v.SHORT_STORY if count > 7 and has_stories else v.WORK


def sole_work(book: Book) -> Title | None:
    """Return the one work of the book's own author that 700 $t names. In a translation it is the original."""
    named = [field for field in book.fields("700") if field.get("t")]
    if len(named) != 1 or named[0].get("i") or named[0].get("k") or not _is_own(read_agent(named[0]), book):
        return None
    title = read_title(named[0], "t")
    return None if title and title.is_collective else title


def _is_own(agent: Agent | None, book: Book) -> bool:
    return bool(agent and book.author and name_words(agent) == name_words(book.author))


def _entered(book: Book) -> list[Piece]:
    """Return the pieces that have added entries, in 700 $t.

    Indicator 2 says "is in this book". Older records leave it out, and then name related works too.
    """
    named = [field for field in book.fields("700") if field.get("t") and not field.get("k")]
    named = [field for field in named if not field.get("i") or _CONTAINS.search(field.get("i"))]
    if len(named) < 2 and " ; " not in book.title.main:
        return _pair(book)
    # A translation may list each work under its original title, with $l, and under its translated one.
    has_uniform = any(field.get("l") for field in named)
    has_articles = book.form == v.NON_FICTION and len(named) > 4 and not is_collection(book)
    pieces = []
    for field in named:
        agent, title = read_agent(field), read_title(field, "t")
        is_inside = field.second == "2" or bool(field.get("i"))
        if title and (is_inside or _is_own(agent, book) or (not book.author and is_collection(book))):
            is_sure = (
                not has_articles and (is_inside or book.form != v.NON_FICTION)
            ) and has_uniform == bool(field.get("l"))
            pieces.append(Piece(title, agent, is_sure, is_uniform=book.is_translation))
    return pieces


def _pair(book: Book) -> list[Piece]:
    """Return both works of a book like "Night and Day", where older rules put one in 240 and one in 700."""
    first, second = next((read_title(field, "a") for field in book.fields("240")), None), sole_work(book)
    if not (first and second and _JOINED.search(book.title.main)) or first.is_collective:
        return []
    if len({first.key, second.key, book.title.key}) < 3:
        return []
    return [Piece(title, book.author, True, book.is_translation) for title in (first, second)]


def _noted(field: Field, book: Book) -> list[Piece]:
    """Return the pieces in a contents note, 505."""
    # In the enhanced form $g holds numbers and pages, but also the article of the title that follows.
    text = " ".join(
        f"-- {text}" if code == "t" else f"/ {text}" if code == "r" else text
        for code, text in field.subfields
        if code in "atr"
    )
    text = _TRAILER.sub("", _LEAD.sub("", text.replace("/ /", "/")))
    separator = next((pattern for pattern in _SEPARATORS if re.search(pattern, text)), None)
    pieces = []
    for entry in re.split(separator, text)[: 2 * MAX_PIECES] if separator else ():
        name, *byline = _BYLINE.split(_NUMBERING.sub("", entry), 1)
        main = bare(bare(name.partition(" : ")[0]).strip('"“”'))
        if any(map(str.isalpha, main)) and len(main) <= MAX_TITLE_LENGTH:
            pieces.append(
                Piece(Title(main), _byline(byline[0], book) if byline else _sole_author(book), False)
            )
    return pieces


def _sole_author(book: Book) -> Agent | None:
    """Return the author of all the pieces, or None for an anthology, which does not say who wrote each."""
    creators = [credit.agent for credit in book.credits if v.CREATOR in credit.roles]
    return book.author if book.author in creators and len(creators) <= 2 else None


def _byline(text: str, book: Book) -> Agent | None:
    found = _NAME.match(bare(text[:100]))
    *forenames, surname = found[1].replace(".", ". ").split() if found else [""]
    is_name = forenames and forenames[0][0].isupper() and fold(surname) and not surname.islower()
    if not is_name or is_genre(bare(text)):
        # "translated by ...", or a subtitle such as "A winter tale".
        return _sole_author(book)
    for credit in book.credits:
        known = name_words(credit.agent)
        if known.endswith(f" {fold(surname)}") and known[0] == fold(forenames[0])[:1]:
            return credit.agent
    given = " ".join(forenames)
    return Agent(f"{surname}, {given}", f"{fold(surname)},{' '.join(words(given))}", True, "", "", "")


def _unjoined(text: str) -> str:
    return bare(re.sub(r"^(?:and|&|ja|och|og|und),? ", "", text))
