"""The mentions that an import found."""

from dataclasses import dataclass

from graph.catalogue import Catalogue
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
    work: int
    # The person whose biography, or the work whose review, has the sentence.
    owner: int
    field: str
    sentence: Text
    start: int
    end: int

    @property
    def parts(self) -> tuple[str, str, str]:
        text = self.sentence.text
        return text[: self.start], text[self.start : self.end], text[self.end :]


def _database(catalogue: Catalogue) -> ReadOnlyDatabase:
    return DATABASE.share(catalogue.folder / FOLDER)


def quotes(catalogue: Catalogue, number: int, language: str) -> list[Quote]:
    """The mentions of a work and in its reviews: for each pair of things, the one that suits the reader."""
    rows = catalogue.keep(_database).rows("SELECT * FROM mention WHERE work = ?1 OR owner = ?1", number)
    pairs: dict[tuple[int, int], dict[Text, Quote]] = {}
    for work, owner, field, tag, sentence, start, end in rows:
        text = Text(sentence, tag)
        pairs.setdefault((work, owner), {})[text] = Quote(work, owner, field, text, start, end)
    return [found[in_best_language(found, language)[0]] for found in pairs.values()]
