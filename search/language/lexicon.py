"""The lexicon: every word in the index, for turning a typed word into the words that it should find."""

import json
import shutil
import sqlite3
import string
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from enum import Enum
from operator import itemgetter
from pathlib import Path

from rapidfuzz import process
from rapidfuzz.distance import OSA

from graph.runtime.subprocesses import in_subprocess
from graph.snapshots.sqlite import LIST, DerivedSqliteFile
from graph.text.languages import PORTAL_LANGUAGES
from search.language import morphology, name_index, personal_names
from search.language.words import STOP_WORDS, fold

_TABLES = """
CREATE TABLE word (
    folded TEXT, word TEXT, tag TEXT, weight INTEGER NOT NULL, PRIMARY KEY (folded, word, tag)
) WITHOUT ROWID;
CREATE TABLE key (key TEXT, word TEXT, weight INTEGER, PRIMARY KEY (key, word)) WITHOUT ROWID;
CREATE TABLE spellings (length INTEGER PRIMARY KEY, words TEXT NOT NULL);
CREATE TABLE name (number INTEGER PRIMARY KEY, words TEXT NOT NULL);
-- Base forms, indexed by every three letters in them.
CREATE VIRTUAL TABLE base_fi
    USING fts5(base, tokenize = 'trigram case_sensitive 1', detail = none);
CREATE VIRTUAL TABLE base_sv
    USING fts5(base, tokenize = 'trigram case_sensitive 1', detail = none);
"""
DATABASE = DerivedSqliteFile("lexicon.sqlite3", _TABLES + name_index.TABLES, version=2)

# Over this many words are added by another process.
MANY_WORDS = 100_000
# The fewest letters that a part of a compound has.
MIN_PART = 4
MIN_LETTERS_FOR_TWO_TYPOS = 6
MAX_VARIANTS = 300
MAX_COMPOUNDS = 1000
MAX_CORRECTIONS = 50
# Shorter names sound alike by chance.
MIN_TRANSLITERATED = 5


class Likeness(Enum):
    """How closely an indexed word resembles the typed one. The value is its share of a full score."""

    SAME = 1.0
    INFLECTED = 0.8
    UNACCENTED = 0.5
    COMPOUND = 0.22


Variants = dict[Likeness, tuple[str, ...]]


@contextmanager
def writing(
    folder: Path, counts: Mapping[str, Counter[str]], names: Mapping[int, str], new_names: name_index.NewNames
) -> Iterator[None]:
    """Add words, counted by language tag, and things' names to the lexicon in a draft's folder.

    The names are there at once, and the words when the block ends. Very many words are added by another
    process. No word is ever removed, since one that is no longer used does no harm.
    """
    with DATABASE.write(folder) as database:
        database.executemany("INSERT OR REPLACE INTO name VALUES (?, ?)", sorted(names.items()))
        name_index.write(database, names, new_names)
    if sum(map(len, counts.values())) > MANY_WORDS:
        # The words go into a copy of the file, since the names are read from it meanwhile.
        scratch = folder / "new-lexicon"
        scratch.mkdir()
        copy = shutil.copyfile(folder / DATABASE.name, scratch / DATABASE.name)
        with in_subprocess(_add_words, scratch, counts, True):
            yield
        copy.replace(folder / DATABASE.name)
        scratch.rmdir()
    else:
        _add_words(folder, counts, False)
        yield


def _add_words(folder: Path, counts: Mapping[str, Counter[str]], many: bool) -> None:
    rows = sorted((fold(word), word, tag, n) for tag, found in counts.items() for word, n in found.items())
    with DATABASE.write(folder) as database:
        insert = "INSERT OR IGNORE INTO word VALUES (?,?,?,?)"
        if database.execute("SELECT 1 FROM word LIMIT 1").fetchone():
            rows = [row for row in rows if database.execute(insert, row).rowcount]
        else:
            database.executemany(insert, rows)
        weights: dict[str, Counter[str]] = defaultdict(Counter)
        by_length = defaultdict(set)
        languages = {tag: morphology.languages_of(tag) for tag in counts}
        for folded, word, tag, weight in rows:
            if folded.isalpha():
                by_length[len(folded)].add(folded)
                for language in languages[tag]:
                    weights[language][word] += weight
        for language, words in sorted(weights.items()):
            _add_keys(database, language, words, morphology.lemmas(words, language, many=many))
        database.executemany(
            "INSERT INTO spellings VALUES (?, ?) ON CONFLICT "
            "DO UPDATE SET words = words || ' ' || excluded.words",
            ((length, " ".join(sorted(found))) for length, found in by_length.items()),
        )


def _add_keys(
    database: sqlite3.Connection, language: str, words: Counter[str], lemmas: list[str | None]
) -> None:
    """File words under their lemmas and stems, and index the base forms that may be compounds."""
    keys = [
        (key, word, weight)
        for (word, weight), base in zip(words.items(), lemmas, strict=True)
        for key in morphology.index_keys(word, base, language)
    ]
    keys.sort(key=itemgetter(0))
    database.executemany("INSERT OR IGNORE INTO key VALUES (?, ?, ?)", keys)
    if language in morphology.COMPOUNDING:
        bases = {fold(base or word) for word, base in zip(words, lemmas, strict=True)}
        long_bases = sorted(base for base in bases if len(base) > MIN_PART)
        database.executemany(f"INSERT INTO base_{language} VALUES (?)", zip(long_bases))


class Lexicon:
    """A read-only view of one snapshot's lexicon."""

    def __init__(self, folder: Path) -> None:
        self._rows = DATABASE.share(folder).rows
        self.name_index = name_index.NameIndex(self._rows)

    def names(self, numbers: Iterable[int]) -> dict[int, str]:
        """Return the words of each thing's names in every language, as one string, by the thing's number."""
        sql = f"SELECT number, words FROM name WHERE number IN {LIST}"
        return dict(self._rows(sql, json.dumps(list(numbers))))

    def knows(self, word: str) -> bool:
        """Return whether a word of the catalogue begins with this one, or a dictionary has it."""
        sql = "SELECT 1 FROM word WHERE folded >= ? AND folded < ? LIMIT 1"
        prefixed = self._rows(sql, fold(word), fold(word) + "\U0010ffff")
        return bool(prefixed) or morphology.is_word(word)

    def has(self, word: str) -> bool:
        """Return whether the catalogue has this very word, accents aside."""
        return bool(self._rows("SELECT 1 FROM word WHERE folded = ? LIMIT 1", fold(word)))

    def spellings(self, word: str) -> list[str]:
        """Return the word, and then the indexed words that differ from it only in accents."""
        rows = self._rows("SELECT word FROM word WHERE folded = ? ORDER BY weight DESC", fold(word))
        return list(dict.fromkeys([word, *(found for (found,) in rows)]))

    def accented(self, folded_words: Iterable[str]) -> list[tuple[str, str]]:
        """Return the indexed words for some unaccented ones, as pairs, with the commonest first."""
        sql = f"SELECT folded, word FROM word WHERE folded IN {LIST} GROUP BY 1, 2 ORDER BY sum(weight) DESC"
        return self._rows(sql, json.dumps(list(folded_words)))

    def names_meant(self, typed: Collection[str]) -> dict[str, set[str]]:
        """Return, for each word, the unaccented words of people's names that it is, or else is a form of."""
        bases = {word: personal_names.uninflected(word) for word in typed}
        known = self.name_index.personal({*map(fold, typed)}.union(*bases.values()))
        return {
            word: known & {fold(word)} or {base for base in known & bases[word] if _may_be_form(word, base)}
            for word in typed
        }

    def is_name(self, word: str) -> bool:
        """Return whether a word is in some author's or character's name, perhaps in an inflected form."""
        return bool(self.names_meant([word])[word])

    def forms_by_key(self, keys: Iterable[str]) -> dict[str, list[str]]:
        """Return the indexed words that are filed under each key. See `morphology.index_keys`."""
        found = defaultdict(list)
        for key, word in self._rows(f"SELECT key, word FROM key WHERE key IN {LIST}", json.dumps(list(keys))):
            found[key].append(word)
        return found

    def variants(self, word: str) -> Variants:
        """Return the indexed words that a typed word should find, each under its closest likeness."""
        names = self.names_meant([word])[word]
        forms = self._forms(word, names)
        compounds = self._compounds(word)
        if names and compounds:
            others = self.name_index.personal(map(fold, compounds))
            compounds = [form for form in compounds if fold(form) not in others]
        accents = _accents(word)
        inflected = [form for form in forms if _have_same_accents(word, form)]
        unaccented = [*self.spellings(word), *forms]
        # A reader who types "ä" means it, unless the catalogue has the word only with "a".
        if accents & set("åäö") and (
            inflected or self._rows("SELECT 1 FROM word WHERE folded = ? AND word = ?", fold(word), word)
        ):
            unaccented = [form for form in unaccented if not form.isascii()]
        groups = {
            Likeness.SAME: [word],
            Likeness.INFLECTED: inflected,
            Likeness.UNACCENTED: unaccented,
            Likeness.COMPOUND: compounds,
        }
        seen: set[str] = set()
        variants = {}
        for likeness, found in groups.items():
            if unseen := [each for each in dict.fromkeys(found) if each not in seen][:MAX_VARIANTS]:
                variants[likeness] = tuple(unseen)
                seen.update(unseen)
        return variants

    def completions(self, start: str) -> tuple[str, ...]:
        """Return the commonest indexed words that begin with these letters."""
        sql = "SELECT word FROM word WHERE folded >= ? AND folded < ? ORDER BY weight DESC LIMIT ?"
        rows = self._rows(sql, fold(start), fold(start) + "\U0010ffff", MAX_VARIANTS)
        return tuple(dict.fromkeys(word for (word,) in rows))

    def respelled_name(self, word: str) -> str | None:
        """Return the catalogue's spelling of a transliterated surname, unless the word is good as it is."""
        found = self._transliterations(word)
        return found[0] if found and not (self.is_name(word) or morphology.common_lemmas(word)) else None

    def corrections(self, word: str, beside: Collection[str] = (), max_typos: int = 2) -> list[str]:
        """Return the indexed words that a word may be meant as, the likeliest first.

        `beside` are the query's other words. A correction is likelier if a title or a name has it with one.
        """
        guesses = [*self._transliterations(word), *self._typos(word, max_typos)]
        found = list(dict.fromkeys(guesses))[:MAX_CORRECTIONS]
        others = {each for other in set(beside) - STOP_WORDS - {word} for each in self.spellings(other)}
        if others:
            found.sort(key=lambda each: not self.name_index.has_phrase([each], others))
        return found

    def _transliterations(self, word: str) -> list[str]:
        surnames = self.name_index.sounding_like(word) if len(word) >= MIN_TRANSLITERATED else []
        return [found for _, found in self.accented(surnames)] if surnames else []

    def _typos(self, word: str, max_typos: int) -> list[str]:
        """Return the indexed words that are one or two typos away, the likeliest first."""
        folded = fold(word)
        if len(folded) < 3 or not folded.isalpha():
            return []
        if len(folded) < MIN_LETTERS_FOR_TWO_TYPOS:
            max_typos = 1
        if max_typos == 1 and folded.isascii():
            # Looking these up takes 2 ms, and reading all words of about this length 25 ms, at scale 1.
            distances = dict.fromkeys(_one_typo_away(folded), 1)
        else:
            sql = "SELECT words FROM spellings WHERE length BETWEEN ? AND ?"
            lengths = self._rows(sql, len(folded) - max_typos, len(folded) + max_typos)
            known = [each for (row,) in lengths for each in row.split()]
            close = process.extract(folded, known, scorer=OSA.distance, score_cutoff=max_typos, limit=None)
            distances = {each: typos for each, typos, _ in close}
        sql = f"SELECT folded, word, sum(weight) FROM word WHERE folded IN {LIST} GROUP BY word"
        rows = self._rows(sql, json.dumps([each for each in distances if each != folded]))
        return [found for _, found, _ in sorted(rows, key=lambda row: (distances[row[0]], -row[2], row[1]))]

    def _forms(self, word: str, meant: set[str]) -> list[str]:
        """Return the indexed forms of a word, given the names that it means. No name is a form of another."""
        keys = {key for language in PORTAL_LANGUAGES for key in morphology.query_keys(word, language)}
        forms = self._by_keys(keys)
        if meant:
            forms += [form for _, form in self.accented(meant)]
        personal = self.name_index.personal(map(fold, forms))

        def is_form(form: str) -> bool:
            folded = fold(form)
            if folded in meant or not (meant or folded in personal):
                return True
            if folded not in personal and not meant.isdisjoint(personal_names.uninflected(form)):
                return any(_may_be_form(form, name) for name in meant)
            # A name may be an ordinary word too, as "King" is.
            return not morphology.common_lemmas(word).isdisjoint(morphology.common_lemmas(form))

        return list(filter(is_form, dict.fromkeys(forms)))

    def _compounds(self, word: str) -> list[str]:
        """Return the words that have this one as a part, or as the start of one.

        For example, "murha" is in "sarjamurhaajat".
        """
        found = []
        for language in morphology.COMPOUNDING:
            for part in {fold(word), fold(morphology.lemma(word, language) or word)}:
                if len(part) >= MIN_PART and part.isalpha():
                    sql = f"SELECT base FROM base_{language} WHERE base GLOB ? LIMIT {MAX_COMPOUNDS}"
                    keys = {morphology.base_key(base, language) for (base,) in self._rows(sql, f"*{part}*")}
                    forms = self._by_keys(keys)[:MAX_VARIANTS] if keys else []
                    found += [form for form in forms if _begins_part(form, part, language)]
        return [form for form in found if _accents(word) <= _accents(form)]

    def _by_keys(self, keys: set[str]) -> list[str]:
        sql = f"SELECT word FROM key WHERE key IN {LIST} ORDER BY weight DESC, word"
        return list(dict.fromkeys(word for (word,) in self._rows(sql, json.dumps(list(keys)))))


def _may_be_form(word: str, name: str) -> bool:
    """Return whether a word that looks like a form of the name is not just a form of some other word."""
    lemmas = morphology.common_lemmas(word)
    return not lemmas or name in map(fold, lemmas)


def _one_typo_away(word: str) -> set[str]:
    """Return every string that differs from an ASCII word by one letter, or by the order of two."""
    found = set()
    for start, end in ((word[:cut], word[cut:]) for cut in range(len(word) + 1)):
        found |= {start + end[1:], start + end[1::-1] + end[2:]}
        found |= {start + letter + rest for letter in string.ascii_lowercase for rest in (end, end[1:])}
    return found


def _accents(word: str) -> set[str]:
    return set() if word.isascii() else {char for char in word if fold(char) != char}


def _have_same_accents(word: str, form: str) -> bool:
    """Return whether two forms of a word have the same accents on the letters that they share."""
    for typed, written in zip(word[:-1], form[:-1], strict=False):
        if typed != written:
            return fold(typed) != fold(written)
    return fold(word) != fold(form)


def _begins_part(form: str, part: str, language: str) -> bool:
    """Return whether `part` begins the form, or follows a whole word in it.

    So "sota" is not a part of "Minnesota".
    """
    # The part's last letters may be inflected away in this form.
    position = next(
        (position for cut in range(3) if (position := fold(form).find(part[: len(part) - cut])) >= 0), -1
    )
    before = form[:position]
    if position < 3:
        return position == 0
    return any(morphology.lemma(each, language) for each in {before, before.removesuffix("s")})
