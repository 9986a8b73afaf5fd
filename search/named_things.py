"""The bonuses of the things that a query names: by their title, by their author, or by both."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np
from haystack.constants import ID

from graph import fields
from graph.access.localized import LocalizedCatalogue
from graph.catalogue import Catalogue
from graph.directory.layout import Numbers
from graph.kinds import Kind
from search import standing, whole_names
from search.backends.base import FOLDER
from search.expressions import AllOf, AnyOf, Expression, Terms
from search.language.lexicon import Lexicon
from search.language.rewordings import Rewording
from search.language.words import GAP, WholeKeys, whole_keys
from search.named_authors import NamedAuthors, find_named_authors
from search.search_indexes import haystack_id
from web.best_known import original_books

# Among the things that the query names outright, a level of standing outweighs where the words matched.
LEVEL = 200.0
# Being named outright outweighs any standing. It counts twice if the accents are as typed.
NAMED = LEVEL * standing.MAX_LEVELS * 1.25
# What a whole title has over one that goes on with a subtitle.
WHOLE_TITLE = LEVEL * 8
# What a book has over the others of a series that is named after it.
NAMES_ITS_SERIES = LEVEL * 48
# A book comes before the series and the keyword that are named after it.
WORK = LEVEL * 32
# The best known author of a name comes before the books, and the namesakes take their turn.
FIRST_AUTHOR = WORK + LEVEL * 8
# The score for each word of a title or a name that the query begins or ends with: "puhdistus 2008".
WHOLE_PART = 120.0
# The score for each word of an author's full name that does so, for that author's works.
AUTHOR_PART = 250.0
# A book with more authors is an anthology, and nobody's own.
MAX_COAUTHORS = 3
MAX_LISTED_WORKS = 200
MAX_HERO_WORDS = 3
MAX_WORDS_BEFORE_HERO = 4


def title_and_author_bonuses(
    lexicon: Lexicon, localized: LocalizedCatalogue, typed: list[str], rewordings: Sequence[Rewording]
) -> Iterator[Expression]:
    """Yield the bonuses for what a query's words name, as a whole or by how they begin or end."""
    wordings = _Wordings(typed, rewordings)
    authors = find_named_authors(lexicon, localized.directory, typed)
    size = len(typed)
    whole_name = next((each for each in authors if each.end - each.start == size), None)
    beside_others = [each for each in authors if each is not whole_name]
    if whole_name:
        named, preferred = _by_author(localized, wordings, whole_name)
    else:
        named, preferred = _by_title(lexicon, wordings, _series_books(localized, wordings))
        named += (_by_title_and_author(wordings, each) for each in beside_others)
    preferred.append(Terms("kind", (Kind.WORK.key,), WORK))
    yield AllOf((AnyOf(tuple(named)),), preferred=(*preferred, *standing.bonuses(localized.language, LEVEL)))

    for length in range(1, size):
        keys = (whole_keys(typed[:length]), whole_keys(typed[-length:]))
        yield _any((each.spelled for each in keys), WHOLE_PART * length / 4)
        yield _any((each.folded for each in keys), WHOLE_PART * length)
    for each in beside_others:
        if each.end - each.start > 1 and not whole_name:
            yield _any(each.keys, AUTHOR_PART * (each.end - each.start))


class _Wordings:
    """A query's words as typed, and with each of their rewordings."""

    def __init__(self, typed: list[str], rewordings: Sequence[Rewording]) -> None:
        self.typed = typed
        self._rewordings = rewordings

    def of(self, start: int = 0, end: int | None = None) -> list[list[str]]:
        """Return the wordings of the words from `start` up to `end`."""
        words = self.typed[:end]
        inside = (each for each in self._rewordings if start <= each.start and each.end <= len(words))
        return [words[start:], *(each.apply(words)[start:] for each in inside)]

    def titles(self, start: int = 0, end: int | None = None) -> list[WholeKeys]:
        """Return the terms for those wordings, as whole titles and as main titles."""
        wordings = self.of(start, end)
        return list(chain(map(whole_keys, wordings), map(whole_names.main_title_keys, wordings)))


def _by_title(
    lexicon: Lexicon, wordings: _Wordings, series_books: Terms
) -> tuple[list[Expression], list[Expression]]:
    """Return what matches the things whose title or series is the query, and which of those are preferred.

    A book is known by its hero, so a person's name also names a title that ends in it: "The adventures of…".
    """
    titles = wordings.titles()
    for words in wordings.of():
        if 1 < len(words) <= MAX_HERO_WORDS and all(lexicon.names_meant(words).values()):
            titles += map(whole_keys, lexicon.name_index.ending_in(words, MAX_WORDS_BEFORE_HERO))
    titled = _any((each.folded for each in titles), NAMED)
    whole = _any((whole_keys(each).folded for each in wordings.of()), WHOLE_TITLE)
    named: list[Expression] = [titled]
    preferred: list[Expression] = [_any((each.spelled for each in titles), NAMED), whole]
    if series_books.terms:
        named.append(AllOf((replace(series_books, score=2 * NAMED),), without=(titled,)))
        preferred.append(AllOf((replace(series_books, score=NAMES_ITS_SERIES), whole)))
    return named, preferred


def _series_books(localized: LocalizedCatalogue, wordings: _Wordings) -> Terms:
    """Return what matches the best known works of any series whose name is the query."""
    by_key = localized.catalogue.cached(_series_by_key)
    series = [number for words in wordings.of() for number in by_key.get(whole_keys(words).folded, ())]
    works = localized.directory.sources(series, fields.SERIES, kind=Kind.WORK) if series else None
    return Terms(ID, ()) if works is None else _best_known(localized, works)


def _series_by_key(catalogue: Catalogue) -> dict[str, list[int]]:
    found = defaultdict(list)
    names = Lexicon(catalogue.folder / FOLDER).names(catalogue.directory.all(Kind.SERIES).tolist())
    for number, text in names.items():
        for name in text.split(f" {GAP} "):
            for words in whole_names.with_and_without_article(name):
                found[whole_keys(words).folded].append(number)
    return found


def _best_known(localized: LocalizedCatalogue, works: Numbers) -> Terms:
    """Return what matches the works, or the `MAX_LISTED_WORKS` best known of them."""
    first = localized.directory.by_prominence(works, localized.language)[:MAX_LISTED_WORKS]
    return Terms(ID, tuple(haystack_id(entry.id) for entry in localized.directory.entries(first)))


def _by_author(
    localized: LocalizedCatalogue, wordings: _Wordings, authors: NamedAuthors
) -> tuple[list[Expression], list[Expression]]:
    """Return what matches the authors, their works and the things of the same name, and which are preferred.

    A work of that name competes with the authors' own by its standing. A keyword of that name does not.
    """
    titles = wordings.titles()
    secondary = _best_known(localized, _secondary_works(localized, authors))
    first = _any([*(each.spelled for each in titles), *authors.keys], NAMED)
    best_known = localized.directory.entries(authors.numbers[:1])
    return [_any([*(each.folded for each in titles), *authors.keys], NAMED)], [
        AllOf((first,), without=(Terms("kind", (Kind.CONCEPT.key, Kind.SERIES.key)), secondary)),
        Terms(ID, tuple(haystack_id(entry.id) for entry in best_known), FIRST_AUTHOR),
    ]


def _secondary_works(localized: LocalizedCatalogue, authors: NamedAuthors) -> Numbers:
    """Return the authors' anthologies, and the retellings that were found after indexing."""
    directory = localized.directory
    works = directory.books(directory.sources(authors.numbers, fields.AUTHORS, kind=Kind.WORK))
    works = works[~directory.things["derived"][works]]
    originals = original_books(localized.catalogue, works)
    own, counts = np.unique(directory.links_from(originals, fields.AUTHORS)["source"], return_counts=True)
    return np.setdiff1d(works, own[counts <= MAX_COAUTHORS])


def _by_title_and_author(wordings: _Wordings, authors: NamedAuthors) -> Expression:
    """Return what matches the authors' works whose title is the rest of the query."""
    rest = (0, authors.start) if authors.start else (authors.end, None)
    whole = _any((whole_keys(each).folded for each in wordings.of(*rest)), WHOLE_TITLE)
    titled = _any((each.folded for each in wordings.titles(*rest)), NAMED)
    return AllOf((titled, _any(authors.keys, 0)), preferred=(whole,))


def _any(keys: Iterable[str], score: float) -> Terms:
    return Terms(whole_names.FIELD, tuple(dict.fromkeys(keys)), score)
