"""A dictionary between the portal's languages, made from the concepts and places of the loaded vocabularies.

It has every label of one word, whether or not a work has the concept.
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from graph.access.loader import LABELS, TripleLoader
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from graph.kinds import Kind
from graph.rdf.terms import Text
from graph.snapshots.sqlite import LIST, DerivedSqliteFile
from graph.text.languages import PORTAL_LANGUAGES
from search.language import morphology

_TABLES = """
CREATE TABLE label (
    concept INTEGER, language TEXT, base TEXT, PRIMARY KEY (concept, language, base)
) WITHOUT ROWID;
CREATE INDEX label_base ON label (base);
"""
DATABASE = DerivedSqliteFile("translations.sqlite3", _TABLES)


def write(folder: Path, directory: Directory, loader: TripleLoader, numbers: Numbers) -> None:
    """Read the labels of those of the things that are concepts or places into a draft's dictionary."""
    concepts = numbers[np.isin(directory.kinds[numbers], (Kind.CONCEPT, Kind.PLACE))]
    is_new = not (folder / DATABASE.name).exists()
    if not (is_new or len(concepts) or Translations(folder).has_any(numbers)):
        return
    entries = directory.entries(concepts)
    loader.load((entry.iri for entry in entries), LABELS)
    rows = [(entry.number, *row) for entry in entries for row in _bases(loader.texts(entry.iri, *LABELS))]
    with DATABASE.write(folder) as database:
        database.execute(f"DELETE FROM label WHERE concept IN {LIST}", [json.dumps(numbers.tolist())])
        database.executemany("INSERT OR IGNORE INTO label VALUES (?, ?, ?)", rows)


def _bases(labels: list[Text]) -> Iterator[tuple[str, str]]:
    """Yield the language and the base form of each label of one word, if there are several languages."""
    found = []
    for label in labels:
        # A qualifier is left out: "drakar (mytiska varelser)".
        word = label.text.partition(" (")[0].casefold()
        language = label.language.partition("-")[0]
        if word.isalpha() and language in PORTAL_LANGUAGES:
            found.append((language, word))
    if len({language for language, _ in found}) > 1:
        for language, word in found:
            yield language, morphology.lemma(word, language) or word


class Translations:
    """A read-only view of one snapshot's dictionary."""

    def __init__(self, folder: Path) -> None:
        self._rows = DATABASE.share(folder).rows

    def of(self, bases: Iterable[str]) -> dict[tuple[str, str], set[tuple[str, str]]]:
        """Return the translations of base forms. Each word is a pair of its language and its base form."""
        sql = f"""
            SELECT own.language, own.base, other.language, other.base
            FROM label AS own JOIN label AS other USING (concept)
            WHERE own.base IN {LIST} AND other.language != own.language
        """
        found = defaultdict(set)
        for language, base, other_language, other_base in self._rows(sql, json.dumps(list(bases))):
            found[language, base].add((other_language, other_base))
        return found

    def has_any(self, concepts: Numbers) -> bool:
        """Return whether the dictionary has labels of any of these things."""
        sql = f"SELECT 1 FROM label WHERE concept IN {LIST} LIMIT 1"
        return bool(self._rows(sql, json.dumps(concepts.tolist())))
