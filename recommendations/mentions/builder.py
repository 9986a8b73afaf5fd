"""Finding, at import, which works the reviews and the biographies mention."""

import re
from collections import defaultdict
from collections.abc import Iterator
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
from recommendations.mentions.title_matcher import Titles, may_be_form
from recommendations.similar import with_other_names
from search.language.lexicon import Lexicon
from search.language.words import GAP, words

_CAPITALISED = re.compile(r"(?<![^\W_])([^\W_a-zåäö][^\W_]*)(?=[\W_]*([^\W_]*))")
_OF_PEOPLE = (fields.BIOGRAPHY, fields.OWN_WORDS, fields.FURTHER_NOTES)
_OTHER_KINDS = (
    Kind.AUTHOR,
    Kind.CHARACTER,
    Kind.PLACE,
    Kind.CONCEPT,
    Kind.SCHOOL,
    Kind.PUBLISHER,
    Kind.AWARD,
)


class Passage(NamedTuple):
    owner: int
    field: str
    text: Text


def build(
    folder: Path, directory: Directory, loader: TripleLoader, lexicon: Lexicon, touched: set[int] | None
) -> None:
    passages = list(_passages(directory, loader))
    with DATABASE.write(folder) as database:
        if touched is not None:
            changed = np.fromiter(touched, np.int32)
            works = np.union1d(changed, directory.sources(changed, fields.AUTHORS))
            owners = touched | {
                owner
                for work, owner in database.execute("SELECT work, owner FROM mention")
                if work in touched
            }
            owners |= _may_mention(passages, lexicon, directory.only(works, Kind.WORK))
            database.executemany("DELETE FROM mention WHERE owner = ?", ((owner,) for owner in owners))
            passages = [passage for passage in passages if passage.owner in owners]
        if not passages:
            return

        written = directory.links_from(directory.all(Kind.WORK), fields.AUTHORS)
        authors = defaultdict(list)
        for work, author in zip(written["source"].tolist(), written["target"].tolist(), strict=True):
            authors[work].append(author)

        def surnames(work: int) -> set[str]:
            return {name for author in authors[work] for name in surnames_of(author)}

        @cache
        def surnames_of(author: int) -> set[str]:
            iris, terms = (
                [entry.iri for entry in directory.entries([author])],
                (*LABELS, *fields.OTHER_NAMES.terms),
            )
            loader.load(iris, terms)
            names = [words(text.text.partition(",")[0]) for iri in iris for text in loader.texts(iri, *terms)]
            return {name[-1] for name in names if name and len(name[-1]) > 1}

        others = np.flatnonzero(np.isin(directory.kinds, _OTHER_KINDS)).tolist()
        titles = Titles(
            lexicon.names(directory.all(Kind.WORK).tolist()), lexicon.names(others).values(), surnames
        )
        rows = (
            (found.work, owner, field, text.language, found.sentence, found.start, found.end)
            for owner, field, text in passages
            for found in titles.find(text.text, text.language)
            if not _is_own(directory, owner, found.work)
        )
        database.executemany("INSERT OR IGNORE INTO mention VALUES (?, ?, ?, ?, ?, ?, ?)", rows)


def _passages(directory: Directory, loader: TripleLoader) -> Iterator[Passage]:
    loader.load_columns((v.REVIEW, v.REVIEW_TEXT, *(field.terms[0] for field in _OF_PEOPLE)))
    found = [
        (iri, field.name, text)
        for field in _OF_PEOPLE
        for iri in loader.column(field.terms[0])
        for text in loader.texts(iri, *field.terms)
    ]
    for iri, reviews in loader.column(v.REVIEW).items():
        for review in reviews:
            texts = [review] if isinstance(review, Text) else loader.texts(review, v.REVIEW_TEXT)
            found += [(iri, fields.REVIEWS.name, text) for text in texts]
    entries = directory.by_iris({iri for iri, _, _ in found})
    return (Passage(entries[iri].number, field, text) for iri, field, text in sorted(found) if iri in entries)


def _may_mention(passages: list[Passage], lexicon: Lexicon, works: Numbers) -> set[int]:
    """The owners of the texts in which two words are as the first two of one of the works' titles."""
    beginnings = defaultdict(set)
    for text in lexicon.names(works.tolist()).values():
        for title in filter(None, text.split(f" {GAP} ")):
            beginnings[title[:2]].add(tuple(title.split()[:2]))

    @cache
    def begun_by(word: str) -> list[tuple[str, ...]]:
        return [each[1:] for each in beginnings.get(word[:2], ()) if may_be_form(word, each[0])]

    return {
        passage.owner
        for passage in (passages if beginnings else ())
        for word, following in _CAPITALISED.findall(passage.text.text)
        for rest in begun_by(word.casefold())
        if not rest or may_be_form(following.casefold(), rest[0])
    }


def _is_own(directory: Directory, owner: int, work: int) -> bool:
    """A review names its book and the stories in it, and a biography the person's own books."""
    if directory.kinds[owner] == Kind.WORK:
        return owner == work or owner in directory.targets(work, fields.COLLECTIONS)
    makers = directory.targets(work, fields.AUTHORS, fields.TRANSLATORS, fields.ILLUSTRATORS)
    return owner in with_other_names(directory, makers)
