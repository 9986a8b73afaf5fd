"""Finds, at import, which works the reviews, the biographies and other works' descriptions mention."""

import math
import re
import sqlite3
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from graph import fields
from graph import vocabulary as v
from graph.access.loader import LABELS, TripleLoader
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from graph.kinds import Kind
from graph.rdf.terms import Text
from recommendations.mentions.stored import DATABASE
from recommendations.mentions.title_matcher import TitleMatcher, may_be_form
from recommendations.similar import with_other_names
from search.language.lexicon import Lexicon
from search.language.words import GAP, words

# A word that may begin a title, and the word after it.
_CAPITALISED = re.compile(r"(?<![^\W_])([^\W_a-zåäö][^\W_]*)(?=[\W_]*([^\W_]*))")
_PERSON_FIELDS = (fields.BIOGRAPHY, fields.OWN_WORDS, fields.FURTHER_NOTES)
# A title that is also the name of one of these needs more evidence.
_OTHER_KINDS = (
    Kind.AUTHOR,
    Kind.CHARACTER,
    Kind.PLACE,
    Kind.CONCEPT,
    Kind.SCHOOL,
    Kind.PUBLISHER,
    Kind.AWARD,
)
# Of more descriptions, an even sample shows as well which works are much spoken of.
MAX_DESCRIPTIONS = 10_000


class Passage(NamedTuple):
    """A text to search, with the person that it tells of or the work that it reviews."""

    owner: int
    field: str
    text: Text


def build(
    folder: Path, directory: Directory, loader: TripleLoader, lexicon: Lexicon, touched: set[int] | None
) -> None:
    """Write the mentions into the folder's database.

    `touched` holds the things that have changed, or is None if all must be read. Descriptions are read only
    then: they are many, and their mentions only help to order lists.
    """
    passages = list(_passages(directory, loader))
    with DATABASE.write(folder) as database:
        if touched is None:
            passages += _descriptions(directory, loader)
        else:
            owners = _owners_to_reread(database, directory, lexicon, passages, touched)
            database.executemany(
                "DELETE FROM mention WHERE owner = ? AND field != ?",
                ((owner, fields.DESCRIPTION.name) for owner in owners),
            )
            passages = [passage for passage in passages if passage.owner in owners]
        if not passages:
            return

        other_things = np.flatnonzero(np.isin(directory.kinds, _OTHER_KINDS)).tolist()
        matcher = TitleMatcher(
            titles=lexicon.names(directory.all(Kind.WORK).tolist()),
            other_names=lexicon.names(other_things).values(),
            surnames=_surname_lookup(directory, loader),
        )
        rows = (
            (mention.work, owner, field, text.language, mention.sentence, mention.start, mention.end)
            for owner, field, text in passages
            for mention in matcher.find(text.text, text.language)
            if not _is_own(directory, owner, mention.work)
        )
        database.executemany("INSERT OR IGNORE INTO mention VALUES (?, ?, ?, ?, ?, ?, ?)", rows)


def _owners_to_reread(
    database: sqlite3.Connection,
    directory: Directory,
    lexicon: Lexicon,
    passages: list[Passage],
    touched: set[int],
) -> set[int]:
    """Return the owners that changed, that mentioned a changed work, or that may mention one now."""
    mentions = database.execute("SELECT work, owner FROM mention")
    mentioned_before = {owner for work, owner in mentions if work in touched}
    changed = np.fromiter(touched, np.int32)
    # An author's surname is evidence for a title, so a changed author counts as a change to their works.
    works = directory.only(np.union1d(changed, directory.sources(changed, fields.AUTHORS)), Kind.WORK)
    return touched | mentioned_before | _owners_that_may_mention(passages, lexicon, works)


def _surname_lookup(directory: Directory, loader: TripleLoader) -> Callable[[int], set[str]]:
    """Return a function that gives the surnames of a work's authors, and reads each author only once."""
    links = directory.links_from(directory.all(Kind.WORK), fields.AUTHORS)
    authors = defaultdict(list)
    for work, author in zip(links["source"].tolist(), links["target"].tolist(), strict=True):
        authors[work].append(author)
    terms = (*LABELS, *fields.OTHER_NAMES.terms)

    @cache
    def of_author(author: int) -> set[str]:
        iris = [entry.iri for entry in directory.entries([author])]
        loader.load(iris, terms)
        # The surname is the last word before the comma, or the last of all if there is no comma.
        names = [words(text.text.partition(",")[0]) for iri in iris for text in loader.texts(iri, *terms)]
        return {name[-1] for name in names if name and len(name[-1]) > 1}

    def of_work(work: int) -> set[str]:
        return {surname for author in authors[work] for surname in of_author(author)}

    return of_work


def _passages(directory: Directory, loader: TripleLoader) -> Iterator[Passage]:
    loader.load_columns((v.REVIEW, v.REVIEW_TEXT, *(field.terms[0] for field in _PERSON_FIELDS)))
    found = [
        (iri, field.name, text)
        for field in _PERSON_FIELDS
        for iri in loader.column(field.terms[0])
        for text in loader.texts(iri, *field.terms)
    ]
    for iri, reviews in loader.column(v.REVIEW).items():
        for review in reviews:
            texts = [review] if isinstance(review, Text) else loader.texts(review, v.REVIEW_TEXT)
            found += [(iri, fields.REVIEWS.name, text) for text in texts]
    entries = directory.by_iris({iri for iri, _, _ in found})
    return (Passage(entries[iri].number, field, text) for iri, field, text in sorted(found) if iri in entries)


def _descriptions(directory: Directory, loader: TripleLoader) -> Iterator[Passage]:
    """Yield one description of each work, or of a sample of the works."""
    works = directory.by_name(directory.all(Kind.WORK), "fi")
    described = works[directory.things["described"][works]]
    entries = directory.entries(described[:: max(math.ceil(len(described) / MAX_DESCRIPTIONS), 1)])
    loader.load([entry.iri for entry in entries], (v.DESCRIPTION,))
    for entry in entries:
        for text in sorted(loader.texts(entry.iri, v.DESCRIPTION))[:1]:
            yield Passage(entry.number, fields.DESCRIPTION.name, text)


def _owners_that_may_mention(passages: list[Passage], lexicon: Lexicon, works: Numbers) -> set[int]:
    """Return the owners of the texts that have the first two words of one of the works' titles."""
    beginnings = defaultdict(set)
    for text in lexicon.names(works.tolist()).values():
        for title in filter(None, text.split(f" {GAP} ")):
            beginnings[title[:2]].add(tuple(title.split()[:2]))
    if not beginnings:
        return set()

    @cache
    def second_words(word: str) -> list[tuple[str, ...]]:
        """Return the second word of each title that this word may begin, or () for a title of one word."""
        return [each[1:] for each in beginnings.get(word[:2], ()) if may_be_form(word, each[0])]

    return {
        passage.owner
        for passage in passages
        for word, following in _CAPITALISED.findall(passage.text.text)
        for rest in second_words(word.casefold())
        if not rest or may_be_form(following.casefold(), rest[0])
    }


def _is_own(directory: Directory, owner: int, work: int) -> bool:
    """Return whether the work is the owner's own, so that mentioning it says nothing.

    A review names its book and the stories in it, and a biography the person's own books.
    """
    if directory.kinds[owner] == Kind.WORK:
        return owner == work or owner in directory.targets(work, fields.COLLECTIONS)
    makers = directory.targets(work, fields.AUTHORS, fields.TRANSLATORS, fields.ILLUSTRATORS)
    return owner in with_other_names(directory, makers)
