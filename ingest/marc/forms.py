"""What kind of thing a record describes: its medium, and the literary form of a text."""

import re
from enum import StrEnum
from functools import lru_cache

from graph import vocabulary as v
from graph.subjects import wording
from ingest.marc.fields import Field, Fields
from ingest.marc.text import fold, unqualified
from ingest.marc.titles import Title
from ingest.marc.word_lists import any_of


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
MEDIUM_TERMS = {
    Medium.FILM: v.FILM_MEDIUM,
    Medium.GAME: v.GAME_MEDIUM,
    Medium.MUSIC: v.MUSIC_MEDIUM,
    Medium.OBJECT: v.OTHER_MEDIUM,
}

# The first that matches wins: a graphic novel is comics, and a picture book in verse a picture book.
_GENRES = {
    v.COMICS: r".*sarjakuv(?:at|aromaanit|asovitukset|a-?albumit)|mangat?|tecknadeserier|serieromaner"
    r"|grafiskaromaner|teikneseri\w+|tegneseri\w+|.*comics|comicbooks.*|graphicnovels",
    v.PICTURE_BOOK: r".*kuvakirjat|katselukirjat|.*bilderböcker|pekböcker|picturebooks.*|boardbooks"
    r"|(?:bilde|bilet|billed)b(?:öker|ok|öger)|pekeböker|bilderbuch",
    v.NOVEL: r".*romaanit|.*roman[ea]r|novels|novelas.*",
    v.STORY_COLLECTION: r".*novellit|novellikokoelmat|lyhytproosa|.*noveller|kortprosa|shortstories",
    v.SHORT_STORY: r"shortstory",
    v.FOLK_POETRY: r"kansanrunot|kansanrunous|folkdikt\w*|folkpoetry",
    v.POETRY_COLLECTION: r".*runot|.*lyriikka|runokokoelmat|lorut|.*dikter|dikt|.*lyrik|poesi|.*poetry|poems",
    v.RADIO_PLAY: r"kuunnelmat|hörspel|radioteater|radioplays",
    v.PLAYS: r".*näytelmät|pjäser|skådespel|skuespill|skodespel|dramatik|drama|plays",
    v.FAIRY_TALES: r".*sadut|(?:folk|djur|konst)?sagor|fairytales",
    v.APHORISMS: r"aforismit|aforismer|aphorisms.*",
    v.CAUSERIES: r"pakinat|kåserier",
    v.ESSAYS: r"esseet|essäer|essays?",
    v.ANTHOLOGY: r"antologiat|antologier|anthologies",
}
_GENRE_PATTERNS = [re.compile(pattern) for pattern in _GENRES.values()]
_FICTION = re.compile(
    r"kaunokirjallisuus|skj?önn?litteratur|kertomukset|berättelser|deckare|(?!.*non).*fiction"
)

# A word for a form ends the phrase, or is followed by a preposition: "a comedy in two acts".
_SUBTITLES = {
    form: re.compile(
        rf"(?:(?!{any_of('study_words')} )[\w-]+ ){{0,3}}(?!{any_of('study_words')}$){any_of(name)}"
        rf"(?=$|[.,;]| [:(\d]| {any_of('study_words')} )",
        re.IGNORECASE,
    )
    for form, name in (
        (v.PLAYS, "plays_subtitles"),
        (v.PLAY, "play_subtitles"),
        (v.POETRY_COLLECTION, "poetry_subtitles"),
        (v.STORY_COLLECTION, "story_subtitles"),
        (v.NOVEL, "novel_subtitles"),
    )
}
_SEVERAL_PLAYS = re.compile(
    rf"\b(?:{any_of('plays_subtitles')}|{any_of('collected_works_words')})\b| ; ", re.IGNORECASE
)
_LITERARY_SUBDIVISION = re.compile(r"(?:juvenile)?(?:fiction|drama|poetry)")

_CODES = {"d": v.PLAYS, "e": v.ESSAYS, "f": v.NOVEL, "j": v.STORY_COLLECTION, "p": v.POETRY_COLLECTION}

# The digit after one of these is the form.
_DEWEY_LITERATURE = r"(?:8[1-6]|839\.(?:7|8[12])|894\.541)"
# By scheme: Finnish YKL, Swedish SAB, Dewey and LC. A plain WORK is fiction of no known form.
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
        (r"[A-Z]", v.NON_FICTION),
    ),
    "ddc": (
        (r"741\.5", v.COMICS),
        # History and criticism.
        (r"80[19]|8\d\d\.\d*09", v.NON_FICTION),
        (rf"{_DEWEY_LITERATURE}1", v.POETRY_COLLECTION),
        (rf"{_DEWEY_LITERATURE}2", v.PLAYS),
        (r"8\d\d|398|\[?Fic|\[E", v.WORK),
        # Graded readers, radio and theatre may well be stories.
        (r"(?!4\d8|372\.[46]|79[12])\d{3}", v.NON_FICTION),
    ),
    "lcc": ((r"[A-OQ-Z][A-Z]?\d", v.NON_FICTION),),
}


def medium(fields: Fields) -> Medium:
    """Return the record's medium. Audiobooks and e-books are texts, however they are coded."""
    kind = fields.leader[6]
    return Medium.TEXT if kind == "m" and _is_e_book(fields) else _MEDIA.get(kind, Medium.TEXT)


def _is_e_book(fields: Fields) -> bool:
    if contents := fields.all("336", "b"):
        return {"txt", "spw", "sti"}.issuperset(contents)
    return fields.fixed[26] == "d" or (fields.fixed[26] != "g" and bool(fields("100")))


def literary_form(fields: Fields, title: Title) -> str:
    """Return the class of a text's work: by its genre terms, else by 008, its subtitle or its class number.

    A book of drama is PLAYS, however many plays it has. `shown_form` tells one from several.
    """
    genres = fields.all("655", "a")
    if ranks := [rank for genre in genres if (rank := _rank(genre)) is not None]:
        return list(_GENRES)[min(ranks)]
    scheme, classed = _classed(fields)
    code = fields.fixed[33] if fields.leader[6] in "at" and fields.leader[7] not in "bis" else ""
    # 008 has no code for these two, and calls them novels.
    if classed in (v.COMICS, v.PICTURE_BOOK):
        return classed
    if code in _CODES:
        return _CODES[code]
    is_study = _is_study(fields)
    if not is_study and (named := _subtitle_form(title.subtitle[:100])):
        return v.PLAYS if named == v.PLAY else named
    # Dewey puts the books about an author among the author's own, and an author under one form.
    if classed not in ("", v.NON_FICTION) and not (scheme == "ddc" and (is_study or code == "1")):
        return classed
    if code == "1" or _has_fiction_heading(fields, genres):
        return v.WORK
    is_criticism = any(map(wording.is_criticism, fields.all("650", "x")))
    return v.NON_FICTION if classed == v.NON_FICTION or code == "0" or is_criticism else v.WORK


def is_imaginative(fields: Fields, form: str) -> bool:
    """Return whether the record shows its book to be a story, a poem or a play."""
    if form != v.WORK:
        return form not in (v.NON_FICTION, v.ESSAYS, v.CAUSERIES, v.APHORISMS, v.ANTHOLOGY)
    if fields.fixed[33] == "1" or _has_fiction_heading(fields, fields.all("655", "a")):
        return True
    return _classed(fields)[1] == v.WORK and not (_is_study(fields) or fields("504"))


def shown_form(fields: Fields, form: str, title: Title, pieces: int) -> str:
    """Return the form that readers are told, which claims no more than the record shows."""
    if form == v.NON_FICTION:
        # Many systems write 0, "not fiction", by default. It takes a class, a topic or a bibliography too.
        topics = fields("600", "610", "630", "650", "651")
        is_factual = not all(map(names_translations, topics)) if topics else fields("504", "502")
        is_shown = _classed(fields)[1] == form or is_factual
        return form if is_shown else v.WORK
    if form != v.PLAYS or pieces > 1 or title.is_collective:
        return form
    return form if _SEVERAL_PLAYS.search(f"{title.main} {title.subtitle}") else v.PLAY


def names_translations(heading: Field) -> bool:
    """Return whether a heading is like "Aho, Anna -- Translations into English", which tells no topic."""
    subdivisions = heading.all("v", "x")
    return bool(subdivisions) and all(map(wording.is_language, subdivisions))


@lru_cache(maxsize=4096)
def _subtitle_form(subtitle: str) -> str:
    return next((form for form, pattern in _SUBTITLES.items() if pattern.match(subtitle)), "")


def _is_study(fields: Fields) -> bool:
    """Whether the book is about a person or a work, and no subdivision makes that a story's subject."""
    return fields.fixed[33] != "1" and any(
        not field.get("c") and not any(map(_is_literary, field.all("v", "x"))) for field in fields("600")
    )


def _is_literary(subdivision: str) -> bool:
    return bool(_LITERARY_SUBDIVISION.fullmatch(fold(subdivision)))


def _has_fiction_heading(fields: Fields, genres: list[str]) -> bool:
    subdivisions = (text for field in fields("600", "650", "651") for text in field.all("v", "x")[-1:])
    return any(_FICTION.fullmatch(fold(term)) for term in genres) or any(map(_is_literary, subdivisions))


@lru_cache(maxsize=4096)
def _rank(genre: str) -> int | None:
    key = fold(unqualified(genre))
    return next((rank for rank, pattern in enumerate(_GENRE_PATTERNS) if pattern.fullmatch(key)), None)


def class_numbers(fields: Fields) -> list[tuple[str, str]]:
    """Return the record's class numbers, each after the code of its scheme."""
    schemes = {"082": "ddc", "050": "lcc"}
    return [
        (schemes.get(field.tag) or field.get("2").partition("/")[0], number.replace("/", ""))
        for field in fields("084", "082", "050")
        for number in field.all("a")
    ]


def _classed(fields: Fields) -> tuple[str, str]:
    """Return the scheme and the form of the first class number that tells a form."""
    for scheme, number in class_numbers(fields):
        if form := _class_form(scheme, number):
            return scheme, form
    return "", ""


@lru_cache(maxsize=4096)
def _class_form(scheme: str, number: str) -> str:
    return next((form for pattern, form in _CLASSES.get(scheme, ()) if re.match(pattern, number)), "")
