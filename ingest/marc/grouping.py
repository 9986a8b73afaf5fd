"""The key that editions of one work have in common."""

import re

from graph import vocabulary as v
from ingest.marc.characters import Character
from ingest.marc.forms import Medium
from ingest.marc.people import Credit, author_key
from ingest.marc.series import Series, series_key
from ingest.marc.text import fold, title_key, unqualified, words
from ingest.marc.titles import Title

# Subtitles that only name the genre, and change from one edition to the next.
_GENRE_SUBTITLE = re.compile(
    r".*(?:romaani|roman|novel|dekkari|deckare|krim|thriller|trilleri|mystery|mysteries)"
    r"|runoja|novelleja|dikter|noveller|poems|stories|kuvakirja|sarjakuva"
)


def main_author(credits: list[Credit]) -> str:
    """The key of the main entry, else that of the first author among the added ones."""
    authors = [c for c in credits if c.is_main] or [c for c in credits if v.CREATOR in c.roles]
    return author_key(authors[0].agent) if authors else ""


def telling_subtitle(
    own: Title, form: str, series: list[Series], cast: list[Character], *, for_children: bool
) -> str:
    """The subtitle, if it is what tells this book from others with the same title."""
    if not own.subtitle or own.parts or _GENRE_SUBTITLE.fullmatch(fold(own.subtitle)):
        return ""
    # Children's books and comics put the hero in the title, and the adventure in the subtitle.
    names_hero = for_children and any(
        set(words(unqualified(one.name))) & set(words(own.main)) for one in cast
    )
    if own.is_collective or names_hero or form == v.COMICS or _namesake(own, series):
        return own.subtitle
    return ""


def with_own_parts(original: Title, own: Title) -> Title:
    """The original title of one volume: "Min kamp" is the uniform title of all six."""
    if any(code == "p" for code, _ in original.parts):
        return original
    numbers = tuple(part for part in own.parts if part[0] == "n")
    return original._replace(parts=original.parts or numbers)


def title_identity(
    own: Title, original: Title | None, subtitle: str, series: list[Series], year: int | None
) -> str:
    title = original or own
    if original and not original.parts and own.parts:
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


def work_key(
    medium: Medium, author: str, title: str, *, is_uniform: bool, year: int | None, fallback: str
) -> str:
    """`fallback` is the ISBN or else the edition, for a record that only its title would join to others."""
    if medium is Medium.OBJECT or not (author or is_uniform):
        return f"{medium}|{title}|{fallback}"
    # Remakes share a title. A uniform title has the year in it where that is needed.
    if medium is not Medium.TEXT and not is_uniform:
        return f"{medium}|{author}|{title}|{year}"
    return f"{medium}|{author}|{title}"


def _namesake(title: Title, series: list[Series]) -> Series | None:
    key = series_key(title.main)
    return next((one for one in series if key in one.keys), None)
