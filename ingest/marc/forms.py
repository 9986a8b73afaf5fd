"""What kind of thing a record describes: its medium, and the literary form of a text."""

import re
from enum import StrEnum
from functools import lru_cache

from graph import vocabulary as v
from ingest.marc.fields import Fields
from ingest.marc.text import fold, unqualified


class Medium(StrEnum):
    """The broad kind of thing that a record describes. Only those of one medium can be one work."""

    TEXT = "text"
    FILM = "film"
    GAME = "game"
    MUSIC = "music"
    OBJECT = "object"


_MEDIA = {
    "g": Medium.FILM,
    **dict.fromkeys("mr", Medium.GAME),
    **dict.fromkeys("cdj", Medium.MUSIC),
    **dict.fromkeys("efkp", Medium.OBJECT),
}

# The first that matches wins: a graphic novel is comics, and a picture book in verse a picture book.
_GENRES = {
    v.COMICS: r".*sarjakuv(?:at|aromaanit|asovitukset|a-?albumit)|mangat?|tecknadeserier|serieromaner"
    r"|grafiskaromaner|.*comics|comicbooks.*|graphicnovels",
    v.PICTURE_BOOK: r".*kuvakirjat|katselukirjat|.*bilderböcker|pekböcker|picturebooks.*|boardbooks",
    v.NOVEL: r".*romaanit|.*romaner|novels|novelas.*",
    v.STORY_COLLECTION: r".*novellit|novellikokoelmat|lyhytproosa|.*noveller|kortprosa|shortstories",
    v.FOLK_POETRY: r"kansanrunot|kansanrunous|folkdikt\w*|folkpoetry",
    v.POETRY_COLLECTION: r".*runot|.*lyriikka|runokokoelmat|lorut|.*dikter|dikt|.*lyrik|poesi|.*poetry|poems",
    v.RADIO_PLAY: r"kuunnelmat|hörspel|radioteater|radioplays",
    v.PLAYS: r".*näytelmät|pjäser|skådespel|skuespill|dramatik|drama|plays",
    v.FAIRY_TALES: r".*sadut|(?:folk|djur|konst)?sagor|fairytales",
    v.APHORISMS: r"aforismit|aforismer|aphorisms.*",
    v.CAUSERIES: r"pakinat|kåserier",
    v.ESSAYS: r"esseet|essäer|essays?",
    v.ANTHOLOGY: r"antologiat|antologier|anthologies",
}
_GENRE_PATTERNS = [re.compile(pattern) for pattern in _GENRES.values()]
_FICTION = re.compile(r"kaunokirjallisuus|skönlitteratur|kertomukset|berättelser|deckare|(?!.*non).*fiction")

_CODES = {"d": v.PLAYS, "e": v.ESSAYS, "f": v.NOVEL, "j": v.STORY_COLLECTION, "p": v.POETRY_COLLECTION}

# By scheme: Finnish YKL, Swedish SAB, Dewey. A plain WORK is fiction of no known form.
_CLASSES = {
    "ykl": (
        (r"85\.3[12]", v.COMICS),
        (r"85\.2[12]", v.PICTURE_BOOK),
        (r"85\.1", v.FAIRY_TALES),
        (r"81", v.FOLK_POETRY),
        (r"82", v.POETRY_COLLECTION),
        (r"83", v.PLAYS),
        (r"8[045]", v.WORK),
        (r"\d\d(?!\d)", v.NON_FICTION),
    ),
    "kssb": (
        (r"H\w*\.05|Hci", v.COMICS),
        (r"H\w*\.016", v.STORY_COLLECTION),
        (r"H\w*\.01", v.NOVEL),
        (r"H\w*\.02", v.PLAYS),
        (r"H\w*\.03", v.POETRY_COLLECTION),
        (r"H", v.WORK),
    ),
    "ddc": ((r"741\.5", v.COMICS), (r"8[1-6]3|839\.(?:7|8[12])3|894\.5413|\[?Fic", v.WORK)),
}


def medium(fields: Fields) -> Medium:
    """Return the record's medium. Audiobooks and e-books are texts, however they are coded."""
    kind = fields.leader[6]
    return Medium.TEXT if kind == "m" and _is_e_book(fields) else _MEDIA.get(kind, Medium.TEXT)


def _is_e_book(fields: Fields) -> bool:
    if contents := fields.all("336", "b"):
        return {"txt", "spw", "sti"}.issuperset(contents)
    return fields.fixed[26] == "d" or (fields.fixed[26] != "g" and bool(fields("100")))


def literary_form(fields: Fields) -> str:
    """Return the class of a text's work: by its genre terms, else by 008, else by its class number."""
    genres = fields.all("655", "a")
    if ranks := [rank for genre in genres if (rank := _rank(genre)) is not None]:
        return list(_GENRES)[min(ranks)]
    classed = _classed(fields)
    code = fields.fixed[33] if fields.leader[6] in "at" and fields.leader[7] not in "bis" else ""
    # 008 has no code for these two, and calls them novels.
    if classed in (v.COMICS, v.PICTURE_BOOK):
        return classed
    if code in _CODES:
        return _CODES[code]
    if classed and classed != v.NON_FICTION:
        return classed
    # Many systems write 0, "not fiction", by default.
    if code == "1" or any(_FICTION.fullmatch(fold(term)) for term in genres + fields.all("650", "v")):
        return v.WORK
    return v.NON_FICTION if classed or code == "0" else v.WORK


@lru_cache(maxsize=4096)
def _rank(genre: str) -> int | None:
    key = fold(unqualified(genre))
    return next((rank for rank, pattern in enumerate(_GENRE_PATTERNS) if pattern.fullmatch(key)), None)


def _classed(fields: Fields) -> str:
    for field in fields("084", "082"):
        scheme = "ddc" if field.tag == "082" else field.get("2").partition("/")[0]
        number = field.get("a").replace("/", "")
        for pattern, form in _CLASSES.get(scheme, ()):
            if re.match(pattern, number):
                return form
    return ""
