"""Judges whether a work that was made from records is one curated work. A wrong join is the worse mistake."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from rapidfuzz.fuzz import ratio

from graph import vocabulary as v
from ingest.curated.works import CuratedWork, Named, TitleKey
from ingest.grouping.authors import is_respelt
from ingest.grouping.contents import MAX_IN_OMNIBUS
from ingest.grouping.mentions import Mention, Mode, Role
from ingest.grouping.works import commonest
from ingest.marc.forms import Medium
from ingest.marc.identity import forenames_agree

# From 0 to 100: how alike two titles must be beside a shared ISBN, and two wordings of one subtitle.
MIN_TITLE_LIKENESS = 85
MIN_SUBTITLE_LIKENESS = 70
# Titles that are this alike, and begin with the same letters, are worth a librarian's look.
MIN_NEAR_LIKENESS = 92
BEGINNING = 12

_NUMBERS = re.compile(r"\d+")
_COLLECTIONS = frozenset({v.STORY_COLLECTION, v.POETRY_COLLECTION, v.ANTHOLOGY})
_PIECES = frozenset({v.SHORT_STORY, v.POEM})
_MODES = {
    **dict.fromkeys((v.NOVEL, v.STORY_COLLECTION, v.SHORT_STORY), Mode.PROSE),
    **dict.fromkeys((v.PLAY, v.PLAYS, v.RADIO_PLAY), Mode.DRAMA),
    v.COMICS: Mode.COMICS,
}
# A book of these forms that has a novel's title is a shortened one, or another book.
_UNLIKE_NOVELS = frozenset({v.PICTURE_BOOK, v.POETRY_COLLECTION, v.POEM})


class Fit(NamedTuple):
    """The evidence that a work of records is a curated one."""

    # Why the two should not be joined without a librarian, or "" if they may be.
    doubt: str
    by_isbn: bool = False
    # How many of the records point to the curated work.
    votes: int = 0


@dataclass(frozen=True)
class RecordWork:
    """A work that grouping has made, with all the mentions in it."""

    iri: str
    members: Sequence[Mention]

    @cached_property
    def books(self) -> list[Mention]:
        """The mentions that are its editions."""
        return [member for member in self.members if member.role == Role.BOOK]

    @cached_property
    def witnesses(self) -> list[Mention]:
        """The mentions that say what it is: its books or, if it has none, its appearances in other books."""
        return self.books or [member for member in self.members if member.role == Role.PIECE]

    @cached_property
    def born(self) -> str:
        """The year in which its author was born, or ""."""
        return commonest(each.born for each in self.witnesses)

    @cached_property
    def mode(self) -> str:
        """Whether it is prose, drama or comics, or "" if no record tells."""
        return commonest(each.mode for each in self.witnesses)

    @cached_property
    def form(self) -> str:
        """Its literary form, or "". Many systems say "not fiction" by default, so that is no form."""
        return commonest(each.form for each in self.witnesses if each.form not in (v.WORK, v.NON_FICTION))

    @property
    def label(self) -> str:
        """What librarians know it by."""
        first = (self.witnesses or self.members)[0]
        return first.label or f"{first.title} (in a collection)"


def record_keys(mention: Mention) -> set[str]:
    """Return the keys under which `fit` may find a curated work for a mention."""
    if mention.role not in (Role.BOOK, Role.PIECE) or not mention.medium.startswith(Medium.TEXT):
        return set()
    return {*mention.isbns, *with_beginnings(_titles(mention))}


def with_beginnings(titles: set[str]) -> set[str]:
    """Return the keys of some titles together with their beginnings, by which near ones are found."""
    return titles | {title[:BEGINNING] for title in titles}


def _titles(mention: Mention) -> set[str]:
    return {mention.own, mention.original, mention.own + mention.subtitle} - {""}


def fit(work: RecordWork, curated: CuratedWork) -> Fit | None:
    """Return the evidence that two works are one, or None if they are not even worth a librarian's look."""
    mentions = [each for each in work.witnesses if each.medium.startswith(Medium.TEXT)]
    with_isbn = [each for each in mentions if not curated.isbns.isdisjoint(each.isbns)]
    if confirmed := [each for each in with_isbn if _has_compatible_title(each, curated.titles)]:
        is_derived = all(each.medium != Medium.TEXT for each in confirmed)
        doubt = (
            "the same ISBN, but one may be a retelling or a guide"
            if is_derived
            else _other_mode(work, curated)
        )
        if not doubt and _is_piece(curated) and work.form in _COLLECTIONS:
            return None
        return Fit(doubt, by_isbn=True, votes=len(confirmed))
    if found := _fit_by_title(work, [each for each in mentions if each.medium == Medium.TEXT], curated):
        return found
    return Fit("the same ISBN, but different titles") if with_isbn else None


def _fit_by_title(work: RecordWork, mentions: Sequence[Mention], curated: CuratedWork) -> Fit | None:
    titled = {each: doubts for each in mentions if (doubts := _title_doubts(each, curated.titles))}
    if not titled or _is_collection_and_story(work, curated):
        return None
    if not curated.authors and not any(each.author for each in mentions):
        return Fit("the same title, and neither has an author")
    authors = [author for author in curated.authors if any(_is_by(each, author) for each in titled)]
    if not authors:
        return None
    if work.born and all(author.born not in ("", work.born) for author in authors):
        return Fit("the same title, by namesakes with different years of birth")
    votes = sum("" in doubts for doubts in titled.values())
    doubt = "" if votes else min(set[str]().union(*titled.values()))
    return Fit(doubt or _other_mode(work, curated) or _other_form(work, curated), votes=votes)


def _is_by(mention: Mention, author: Named) -> bool:
    if mention.author_iri and mention.author_iri == author.iri:
        return True
    return bool(mention.author) and any(is_same_name(mention.author, name) for name in author.names)


def is_same_name(one: str, other: str) -> bool:
    """Return whether two names on one book are one person's. Each is folded words, with the surname last."""
    ones, others = one.split(), other.split()
    if sorted(ones) == sorted(others) or "".join(ones) == "".join(others):
        return True
    return (ones[-1] == others[-1] and forenames_agree(ones[:-1], others[:-1])) or is_respelt(one, other)


def _title_doubts(mention: Mention, titles: Iterable[TitleKey]) -> set[str]:
    """Return the doubt about each curated title that a mention has. "" stands for a title with no doubt."""
    doubts = set()
    for title in titles:
        if title.whole == mention.original or (
            title.subtitle and title.whole == mention.own + mention.subtitle
        ):
            doubts.add("")
        elif mention.own in (title.main, title.whole):
            doubts.add(_own_title_doubt(mention, title))
        elif mention.original == title.main:
            doubts.add("the same title, but only one has a subtitle" if title.subtitle else "")
        elif mention.own + mention.subtitle == title.whole:
            doubts.add("")
        elif _are_alike(mention.key, title.whole, MIN_NEAR_LIKENESS):
            doubts.add("the titles are nearly the same")
    return doubts


def _own_title_doubt(mention: Mention, title: TitleKey) -> str:
    # The Swedish name of one book may be the Norwegian name of another.
    languages = {mention.language, title.language}
    if mention.key != mention.own and len(languages - {""}) > 1:
        return "the title of one is a translation's title of the other"
    if title.subtitle and mention.subtitle:
        is_reworded = _are_alike(title.subtitle, mention.subtitle, MIN_SUBTITLE_LIKENESS)
        is_shortened = title.subtitle in mention.subtitle or mention.subtitle in title.subtitle
        return "" if is_reworded or is_shortened else "the same title, but different subtitles"
    # In "Cycle: Volume", the words before the colon may be the title of another book.
    is_in_title = title.subtitle and mention.own != title.whole
    return "the same title, but only one has a subtitle" if is_in_title else ""


def _has_compatible_title(mention: Mention, titles: Iterable[TitleKey]) -> bool:
    # After "|" comes what grouping has added to tell books of one title apart, which the ISBN does here.
    own = {key.partition("|")[0] for key in _titles(mention)}
    theirs = {key for title in titles for key in (title.main, title.whole)}
    return any(_are_alike(one, other, MIN_TITLE_LIKENESS) for one in own for other in theirs)


def _are_alike(one: str, other: str, likeness: int) -> bool:
    # The volumes of a set share its ISBN, and most of its title.
    return _NUMBERS.findall(one) == _NUMBERS.findall(other) and ratio(one, other) >= likeness


def _is_piece(curated: CuratedWork) -> bool:
    return bool(curated.forms & _PIECES) or (curated.is_piece and not curated.forms)


def _is_collection_and_story(work: RecordWork, curated: CuratedWork) -> bool:
    """A collection is often named after one of its stories, and is not that story."""
    if work.books:
        return _is_piece(curated) and (work.form in _COLLECTIONS or any(b.pieces > 1 for b in work.books))
    return bool(curated.forms & _COLLECTIONS) and work.form in _PIECES


def _other_mode(work: RecordWork, curated: CuratedWork) -> str:
    modes = {_MODES[form] for form in curated.forms if form in _MODES}
    if work.mode and modes and work.mode not in modes:
        return f"the same title, as {' and '.join(sorted({work.mode, *modes}))}: one may be an adaptation"
    return ""


def _other_form(work: RecordWork, curated: CuratedWork) -> str:
    """Return the doubt that the forms raise where only author and title say that the works are one."""
    if (work.mode == Mode.COMICS) != (v.COMICS in curated.forms):
        return "the same title, but only one is known to be comics"
    if (v.NOVEL in curated.forms and work.form in _UNLIKE_NOVELS) or (
        work.form == v.NOVEL and not curated.forms.isdisjoint(_UNLIKE_NOVELS - {v.PICTURE_BOOK})
    ):
        return "the same title, but different literary forms"
    if _is_piece(curated) if work.books else not _may_be_inside(work, curated):
        return "the same title, but one may be a collection and the other a story in it"
    return ""


def _may_be_inside(work: RecordWork, curated: CuratedWork) -> bool:
    """Whether a work that the records have only inside other books is safely taken for a curated one."""
    if _is_piece(curated) or (work.mode == Mode.DRAMA and curated.forms.isdisjoint(_COLLECTIONS)):
        return True
    # An omnibus holds whole books. A story may have grown into a novel, or named a collection.
    return work.form not in _PIECES and any(each.pieces <= MAX_IN_OMNIBUS for each in work.witnesses)


def are_unlike(one: RecordWork, other: RecordWork, curated: CuratedWork) -> bool:
    """Return whether two works of records are told in different ways, so that only one is a curated work."""
    usual = min((_MODES[form] for form in curated.forms if form in _MODES), default=Mode.PROSE)
    return (one.mode or usual) != (other.mode or usual)
