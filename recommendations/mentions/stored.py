"""The mentions that an import found, as they are stored and read."""

from dataclasses import dataclass

import numpy as np

from graph import fields
from graph.catalogue import Catalogue
from graph.directory.layout import Numbers
from graph.rdf.terms import Text
from graph.snapshots.sqlite import DerivedSqliteFile, ReadOnlyDatabase
from graph.text.labels import in_best_language
from recommendations.similarity.storage import FOLDER

_TABLES = """
CREATE TABLE mention (
    work INTEGER, owner INTEGER, field TEXT, language TEXT, sentence TEXT, start INTEGER, end INTEGER,
    PRIMARY KEY (work, owner, field, language)
) WITHOUT ROWID;
CREATE INDEX mention_owner ON mention (owner);
"""
DATABASE = DerivedSqliteFile("mentions.sqlite3", _TABLES)


@dataclass(frozen=True)
class Quote:
    """A sentence of a review or a biography that mentions a work."""

    work: int
    # The person whose biography, or the work whose review, has the sentence.
    owner: int
    field: str
    sentence: Text
    # Where the title stands in the sentence.
    start: int
    end: int

    @property
    def before(self) -> str:
        """The sentence up to the title."""
        return self.sentence.text[: self.start]

    @property
    def title(self) -> str:
        """The title as the sentence has it, which may be inflected."""
        return self.sentence.text[self.start : self.end]

    @property
    def after(self) -> str:
        """The rest of the sentence."""
        return self.sentence.text[self.end :]


def _database(catalogue: Catalogue) -> ReadOnlyDatabase:
    return DATABASE.share(catalogue.folder / FOLDER)


def mentioned_works(catalogue: Catalogue) -> Numbers:
    """Return each work once for every other work or person whose texts mention it."""
    rows = catalogue.cached(_database).rows("SELECT DISTINCT work, owner FROM mention")
    return np.array([work for work, _owner in rows], np.int32)


def load_quotes(catalogue: Catalogue, number: int, language: str) -> list[Quote]:
    """Return the quotes that mention a work, and those in its own reviews that mention others.

    Where one owner mentions a work several times, the quote in the reader's best language is chosen.
    """
    # A description mostly names other books to advertise, so it is never quoted.
    sql = "SELECT * FROM mention WHERE (work = ?1 OR owner = ?1) AND field != ?2"
    rows = catalogue.cached(_database).rows(sql, number, fields.DESCRIPTION.name)
    pairs: dict[tuple[int, int], dict[Text, Quote]] = {}
    for work, owner, field, tag, sentence, start, end in rows:
        text = Text(sentence, tag)
        pairs.setdefault((work, owner), {})[text] = Quote(work, owner, field, text, start, end)
    return [by_sentence[in_best_language(by_sentence, language)[0]] for by_sentence in pairs.values()]
