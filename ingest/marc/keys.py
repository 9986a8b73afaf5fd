"""The keys that editions of one work have in common."""

import re

from graph import vocabulary as v
from ingest.grouping.mentions import Mode
from ingest.marc.characters import Character
from ingest.marc.fields import Fields
from ingest.marc.people import Agent, Credit, author_key, name_words, read_agent
from ingest.marc.series import Series, series_key
from ingest.marc.text import fold, title_key, unqualified, words
from ingest.marc.titles import Title, read_title

# Subtitles that only name the genre, and change from one edition to the next.
_GENRE_SUBTITLE = re.compile(
    r".*(?:romaani|roman|novel|dekkari|deckare|krim|thriller|trilleri|mystery|mysteries)"
    r"|runoja|novelleja|dikter|noveller|poems|stories|kuvakirja|sarjakuva"
)
_RETOLD = re.compile(
    r"\b(?:retold|re-told|adapted|adaptation|simplified|rewritten|dramati[sz]ed|noveli[sz]ed"
    r"|mukaill?\w+|mukauttanut"
    r"|selkomukau\w+|dramatisoi\w+|återberättad|bearb(?:\.|etad|etning|eitet)|gjenfortalt"
    r"|genfortalt|nacherzählt"
    r"|adaptación|adaptado|adapté)(?!\w)",
    re.IGNORECASE,
)
_GUIDE = re.compile(
    r"(?:notes|(?:an? )?(?:study|teacher'?s|reading) guide|opettajan opas|lärarhandledning)\b", re.I
)
_GRAPHIC = re.compile(r"\b(?:graphic novel|sarjakuvaromaani|serieroman|grafisk roman)\b", re.IGNORECASE)
_STAGED = re.compile(
    r"\(play\)|^an? (?:\w+ )?play\b|\bin (?:one|two|three|four|five) acts?\b"
    r"|^(?:\S+ )?(?:näytelmä|skådespel|skodespel)\b",
    re.IGNORECASE,
)


def main_author(fields: Fields, credits: list[Credit], title: Title) -> Agent | None:
    """Return the author that the book is grouped under.

    That is the main entry, else the first author among the added entries, else the person whose work in 700
    $t has this very title.
    """
    if authors := [c for c in credits if c.is_main] or [c for c in credits if v.CREATOR in c.roles]:
        return authors[0].agent
    named = [field for field in fields("700") if field.get("t")]
    if len(named) == 1 and not (credits or fields("710") or named[0].get("i")):
        work = read_title(named[0], "t")
        return read_agent(named[0]) if work and work.key == title.key else None
    return None


def telling_subtitle(
    own: Title, form: str, series: list[Series], cast: list[Character], *, for_children: bool
) -> str:
    """Return the subtitle, if it is what tells this book from others with the same title."""
    if not own.subtitle or own.parts or _GENRE_SUBTITLE.fullmatch(fold(own.subtitle)):
        return ""
    # Children's books and comics put the hero in the title, and the adventure in the subtitle.
    names_hero = for_children and any(
        set(words(unqualified(one.name))) & set(words(own.main)) for one in cast
    )
    if own.is_collective or names_hero or form == v.COMICS or _namesake(own, series):
        return own.subtitle
    return ""


def subtitle_key(title: Title) -> str:
    """Return the key of the subtitle, or "" if it only names the genre."""
    return "" if _GENRE_SUBTITLE.fullmatch(fold(title.subtitle)) else title_key(title.subtitle)


def with_own_parts(original: Title, own: Title) -> Title:
    """Add the volume's number to a uniform title that lacks it: "Min kamp" is that of all six."""
    if any(code == "p" for code, _ in original.parts):
        return original
    if original.parts or original.numbers or (original.has_number and not own.parts):
        return original
    return original._replace(parts=own.numbers)


def title_identity(
    own: Title, original: Title | None, subtitle: str, series: list[Series], year: int | None
) -> str:
    """Return the key that the editions of this work share, from the original title if there is one."""
    title = original or own
    if original and own.parts and not (original.parts or original.numbers):
        # Only the translation names the part, so it can match only the same translation.
        return f"{title.key}|{own.key}"
    if title.parts:
        return title.key
    if title.is_collective:
        return f"{title.key}|{title_key(subtitle)}|{year}"
    named = _namesake(title, series) or _namesake(own, series)
    # A series is often named after its first book, and not every edition of that says "1".
    volume = named.volume if named and named.volume != "1" else ""
    if original and not _namesake(original, series) and original.key != own.key:
        # The original has a title of its own, unless the books of a series all share it.
        return title.key + (volume + title_key(subtitle) if named and _is_short_for(original, series) else "")
    return title.key + volume + title_key(subtitle)


def _is_short_for(original: Title, series: list[Series]) -> bool:
    return any(key.startswith(original.key) for one in series for key in one.keys)


def derivation(fields: Fields, title: Title, author: Agent | None, credits: list[Credit]) -> str:
    """Return a key that tells a retelling or a study guide from the work that it is entered under."""
    if _GUIDE.match(title.subtitle):
        return "guide"
    statement = " ; ".join([title.subtitle, title.tail, *fields.all("245", "c")])
    found = _RETOLD.search(statement)
    if not (found and author):
        return ""
    clause = words(statement[found.end() :].partition(";")[0])
    surnames = (name_words(credit.agent).rpartition(" ")[2] for credit in credits)
    reteller = next(
        (name for name in sorted(surnames, key=lambda n: [*clause, n].index(n)) if name in clause), ""
    )
    # Entered under the reteller, the book is apart already.
    return "" if reteller == name_words(author).rpartition(" ")[2] else f"retold {reteller}"


def mode(form: str, title: Title, original: Title | None) -> str:
    """Return whether the book is prose, drama or comics, or "" if the record does not tell."""
    if form == v.COMICS or _GRAPHIC.search(title.subtitle):
        return Mode.COMICS
    if form in (v.PLAYS, v.RADIO_PLAY) or _STAGED.search(f"{title.subtitle} {(original or title).main}"):
        return Mode.DRAMA
    return Mode.PROSE if form in (v.NOVEL, v.STORY_COLLECTION, v.SHORT_STORY) else ""


def without_author(title: Title, author: Agent | None) -> Title:
    """Drop the author's name from the start of a title, so that "Anna Aho's Night" is "Night"."""
    if author and "s " in title.main:
        surname = re.escape(author.name.partition(",")[0])
        if found := re.match(rf"(?:[\w.]+ ){{1,3}}{surname}['’]s (?=\w.{{3}})", title.main):
            return title._replace(main=title.main[found.end() :])
    return title


def is_named_after(title: Title, author: Agent | None) -> bool:
    """Return whether the title is only the author's name, as that of many a selection is."""
    return bool(author and fold(title.main) == author_key(author))


def _namesake(title: Title, series: list[Series]) -> Series | None:
    """Return the series that has the same name as the book, if any."""
    key = series_key(title.main)
    return next((one for one in series if key in one.keys), None)
