"""Finds, at import, which books draw on a work, a series, a character or an author.

Records seldom say so. But such a book nearly always names its origin in its title or its subjects. Unrelated
books share titles too, so a name counts only together with a second tie.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Set
from functools import lru_cache

import numpy as np

from graph import fields
from graph import vocabulary as v
from graph.directory.hierarchy import Matrix
from graph.directory.layout import Records
from graph.directory.read import Directory
from graph.fields import Field
from graph.kinds import Kind
from graph.subjects.vagueness import Meaning, meaning
from recommendations.derivatives.stored import PAIR
from recommendations.names import Names, title_key
from recommendations.similarity.features import word_column
from works.series_types import story_series

MAX_NAME_WORDS = 8
# More works than this with one title are namesakes, such as "Poems", unless one of them is well known.
MAX_NAMESAKES = 30
# A work is well known beside another if it has this many times as many editions.
WELL_KNOWN_EDITIONS = 8
# A character, or a subject that is named after a series, is an author's own if this share of the editions
# that have it are by that author.
MIN_CHARACTER_SHARE = 0.5
MIN_SERIES_SHARE = 0.3
MIN_OWN_EDITIONS = 3

_Pairs = Iterator[tuple[int, int]]
_NOTHING: frozenset[int] = frozenset()


def find_derivatives(directory: Directory, names: Names, marks: Matrix) -> Records:
    """Return a PAIR record for each book and each thing that it draws on.

    `names` has those of the works, people, series and subjects, and `marks` the words of the descriptions.
    """
    finder = _Finder(directory, names, marks)
    pairs = {*finder.by_link(), *finder.by_title(), *finder.by_subject_name(), *finder.by_character()}
    # A librarian's word that a book stands alone overrules them all.
    if work_itself := directory.by_iri(v.WORK_ITSELF):
        originals = set(directory.sources(work_itself.number, fields.DERIVATION).tolist())
        pairs = {(origin, work) for origin, work in pairs if work not in originals}
    return np.array(sorted(finder.with_true_origins(pairs)), PAIR)


class _Finder:
    """Each `by_` method yields pairs of an origin and a book that draws on it."""

    def __init__(self, directory: Directory, names: Names, marks: Matrix) -> None:
        self._directory, self._names, self._marks = directory, names, marks
        self._works = directory.all(Kind.WORK)
        self._kinds: list[int] = directory.kinds.tolist()
        self._editions: list[int] = np.maximum(directory.things["editions"], 1).tolist()
        self._derived: list[bool] = (directory.things["derived"] | directory.things["non_book"]).tolist()
        self._authors = self._values(fields.AUTHORS)
        self._characters = self._values(fields.CHARACTERS)
        self._series = self._values(fields.SERIES)
        non_fiction = directory.by_iri(v.NON_FICTION)
        self._non_fiction = set(directory.sources(non_fiction.number, fields.FORM) if non_fiction else ())
        self._subject_links = directory.links_from(self._works, *fields.SUBJECTS)
        self._subject_names = {
            name
            for subject in np.unique(self._subject_links["target"]).tolist()
            if self._kinds[subject] != Kind.WORK
            for name in names.get(subject, ())
        }
        # An original comes before what draws on it in this order.
        things = directory.things[self._works]
        years = np.where(things["year"] == 0, 9999, things["year"])
        keys = (things["rank_fi"], -things["prominence"], years, -things["editions"])
        order = self._works[np.lexsort((*keys, things["derived"] | things["non_book"]))].tolist()
        self._position = {work: position for position, work in enumerate(order)}
        self._clues = lru_cache(maxsize=1)(self._load_clues)
        self._origins_by_name = self._index_names()

    def with_true_origins(self, pairs: set[tuple[int, int]]) -> _Pairs:
        """Leave out the pairs whose origin is itself a derivative, as one retelling is beside another."""
        one_way = [
            (origin, work)
            for origin, work in pairs
            if (work, origin) not in pairs or self._position[origin] < self._position[work]
        ]
        derivatives = {work for origin, work in one_way if self._kinds[origin] != Kind.AUTHOR}
        return ((origin, work) for origin, work in one_way if origin not in derivatives)

    def by_link(self) -> _Pairs:
        """Find the books that have a work, or a person other than their author, as a subject."""
        links = self._subject_links
        links = links[np.isin(self._directory.kinds[links["target"]], (Kind.WORK, Kind.AUTHOR))]
        for work, subject in links[["source", "target"]].tolist():
            if self._kinds[subject] == Kind.AUTHOR:
                if subject not in self._authors_of(work):
                    yield subject, work
            # A novel may have its own study as a subject, or its model.
            elif work in self._non_fiction or self._position[subject] < self._position[work]:
                yield subject, work

    def by_title(self) -> _Pairs:
        """Find the books whose titles hold the name of a work, a series or an author."""
        beginnings = {name.partition(" ")[0] for name in self._origins_by_name}
        for work in self._works.tolist():
            for title in self._names.get(work, ()):
                for name in _phrases(title, beginnings):
                    for origin in self._origins_by_name.get(name, ()):
                        if origin != work and self._draws_on(work, origin, name):
                            yield origin, work

    def by_subject_name(self) -> _Pairs:
        """Find the books with a keyword that is an author's name, or that of another author's series."""
        for subject in np.unique(self._subject_links["target"]).tolist():
            for name in self._names.get(subject, ()):
                for origin in self._origins_by_name.get(title_key(name), ()):
                    if self._kinds[origin] == Kind.AUTHOR and origin != subject:
                        yield from ((origin, work) for work in self._by_others(subject, {origin}))
                    elif self._kinds[origin] == Kind.SERIES and self._is_in_own_titles(
                        origin, title_key(name)
                    ):
                        borrowers = self._borrowers(subject, self._owners(origin), MIN_SERIES_SHARE)
                        yield from ((origin, work) for work in borrowers if not self._is_in(work, origin))

    def by_character(self) -> _Pairs:
        """Find the books that borrow a character from the author who is known for it."""
        for character in {each for characters in self._characters.values() for each in characters}:
            if self._kinds[character] == Kind.CHARACTER:
                borrowers = self._borrowers(character, self._owners(character), MIN_CHARACTER_SHARE)
                yield from ((character, work) for work in borrowers)

    def _draws_on(self, work: int, origin: int, name: str) -> bool:
        """Return whether a work draws on the thing whose name is in its title."""
        if self._kinds[origin] == Kind.AUTHOR:
            return origin not in self._authors_of(work)
        if self._kinds[origin] == Kind.SERIES:
            owners = self._owners(origin)
            is_outside = not self._is_in(work, origin) and owners.isdisjoint(self._authors_of(work))
            return is_outside and self._names_any(work, owners)
        if self._position[origin] > self._position[work] and not self._names_any(
            work, self._authors_of(origin) - self._authors_of(work), in_description=False
        ):
            return False
        if not self._authors_of(origin).isdisjoint(self._authors_of(work)):
            return self._is_authors_own_version(work, origin, name)
        if not self._characters.get(origin, _NOTHING).isdisjoint(self._characters.get(work, ())):
            return True
        is_distinctive = " " in name and origin not in self._non_fiction
        if is_distinctive and self._editions[origin] >= WELL_KNOWN_EDITIONS * self._editions[work]:
            return True
        if is_distinctive and self._derived[work] and name not in self._subject_names:
            return self._editions[origin] > self._editions[work]
        return self._names_any(work, self._authors_of(origin))

    def _is_authors_own_version(self, work: int, origin: int, name: str) -> bool:
        """Tell an omnibus, a twin or a mash-up from a sequel, which may repeat the first book's title too."""
        if self._derived[work]:
            return not self._derived[origin]
        if not self._series.get(origin, _NOTHING).isdisjoint(self._series.get(work, ())):
            return False
        has_new_author = self._authors_of(work) > self._authors_of(origin)
        own, theirs = self._keys(work), self._keys(origin)
        return own <= theirs or theirs <= own or (has_new_author and " " in name)

    def _names_any(self, work: int, people: Set[int], *, in_description: bool = True) -> bool:
        """Return whether the work links to one of the people, or names one in its title or description."""
        if not people:
            return False
        linked, title_words, described = self._clues(work)
        if not people.isdisjoint(linked):
            return True
        for name in (name for person in people for name in self._names.get(person, ())):
            # Initials are left out, since they are written in many ways.
            words = [word for word in name.split() if len(word) > 3]
            if any(f"{word} s " in title for word in words for title in self._names.get(work, ())):
                return True
            if words and all(
                word in title_words or (in_description and word_column(word) in described) for word in words
            ):
                return True
        return False

    def _load_clues(self, work: int) -> tuple[set[int], set[str], set[int]]:
        """Return the things that a work links to, the words of its titles, and its description's marks."""
        marks = self._marks.indices[self._marks.indptr[work] : self._marks.indptr[work + 1]]
        title_words = {word for title in self._names.get(work, ()) for word in title.split()}
        return set(self._directory.links_from(work)["target"].tolist()), title_words, set(marks.tolist())

    def _owners(self, thing: int) -> frozenset[int]:
        """Return the author who has the most editions with a series or a character, if there is one."""
        editions: Counter[int] = Counter()
        for work in self._works_with(thing):
            editions.update(dict.fromkeys(self._authors_of(work), self._editions[work]))
        most = max(editions.values(), default=0)
        return frozenset(author for author, count in editions.items() if count == most)

    def _borrowers(self, subject: int, owners: frozenset[int], min_share: float) -> list[int]:
        """Return the works with the subject by other authors, if the owners have enough of its editions."""
        others = self._by_others(subject, owners)
        total = sum(self._editions[work] for work in self._works_with(subject))
        own = total - sum(self._editions[work] for work in others)
        # No one borrows from an author who was born later.
        born = self._directory.things["year"]
        first = min((born[owner] for owner in owners), default=0)
        others = [
            work for work in others if not any(0 < born[each] < first for each in self._authors_of(work))
        ]
        return others if own >= max(MIN_OWN_EDITIONS, min_share * total) else []

    def _is_in_own_titles(self, series: int, name: str) -> bool:
        """Tell a coined name such as "Harry Potter" from one that is any book's topic, as "Egypt" is."""
        titles = (title for work in self._works_with(series) for title in self._names.get(work, ()))
        return " " in name and any(name in title for title in titles)

    def _is_in(self, work: int, series: int) -> bool:
        return series in self._series.get(work, ())

    def _by_others(self, subject: int, authors: Set[int]) -> list[int]:
        return [work for work in self._works_with(subject) if authors.isdisjoint(self._authors_of(work))]

    def _works_with(self, thing: int) -> list[int]:
        works = self._directory.sources(thing, fields.SERIES, *fields.SUBJECTS, kind=Kind.WORK)
        return list(works.tolist())

    def _authors_of(self, work: int) -> frozenset[int]:
        return self._authors.get(work, _NOTHING)

    def _values(self, field: Field) -> dict[int, frozenset[int]]:
        found = defaultdict(list)
        for work, value in self._directory.links_from(self._works, field)[["source", "target"]].tolist():
            found[work].append(value)
        return {work: frozenset(values) for work, values in found.items()}

    def _index_names(self) -> dict[str, list[int]]:
        """Map each name that another book could refer to, to the works, series and authors that have it."""
        authors = {author for each in self._authors.values() for author in each}
        all_series = {series for each in self._series.values() for series in each}
        # A story often gives its title to its collection, which does not draw on it for that.
        parts = self._directory.links_from(self._works, fields.COLLECTIONS)["source"]
        pieces = set(parts[self._directory.things["editions"][parts] == 0].tolist())
        works = [work for work in self._position if work in self._authors and not self._derived[work]]
        found = defaultdict(list)
        of_people = set()
        for author in authors:
            of_people |= (keys := self._keys(author))
            for name in keys:
                if " " in name:
                    found[name].append(author)
        stories = story_series(self._directory, np.fromiter(all_series, np.int32)).tolist()
        for thing in (*(work for work in works if work not in pieces), *stories):
            for name in self._keys(thing) - of_people:
                found[name].append(thing)
        return {name: each[:1] if len(each) > MAX_NAMESAKES else each for name, each in found.items()}

    def _keys(self, thing: int) -> set[str]:
        return {
            key for key in map(title_key, self._names.get(thing, ())) if meaning([key]) is Meaning.TELLING
        }


def _phrases(title: str, beginnings: set[str]) -> Iterator[str]:
    """Yield each run of words in the title that starts with one of `beginnings`."""
    words = title.split()
    for start, phrase in enumerate(words):
        if phrase in beginnings:
            yield phrase
            for word in words[start + 1 : start + MAX_NAME_WORDS]:
                phrase = f"{phrase} {word}"
                yield phrase
