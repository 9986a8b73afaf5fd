"""The bonuses of the things that a query names: by their title, by their author, or by both."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

import numpy as np
from haystack.constants import ID

from graph import fields
from graph.access.localized import LocalizedCatalogue
from graph.kinds import Kind
from search import standing, whole_names
from search.expressions import AllOf, AnyOf, Expression, Terms
from search.language.lexicon import Lexicon
from search.language.rewordings import Rewording
from search.language.words import WholeKeys, whole_keys
from search.named_authors import NamedAuthors, find_named_authors
from search.search_indexes import haystack_id
from web.best_known import original_books

# Among the things that the query names outright, a level of standing outweighs where the words matched.
LEVEL = 200.0
# Being named outright outweighs any standing. It counts twice if the accents are as typed.
NAMED = LEVEL * standing.MAX_LEVELS * 1.25
# What a whole title has over one that goes on with a subtitle.
WHOLE_TITLE = LEVEL * 8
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
MAX_SECONDARY_WORKS = 200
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
        named, preferred = _by_title(lexicon, wordings)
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


def _by_title(lexicon: Lexicon, wordings: _Wordings) -> tuple[list[Expression], list[Expression]]:
    """Return what matches the things whose title is the query, and which of those are preferred.

    A book is known by its hero, so a person's name also names a title that ends in it: "The adventures of…".
    """
    titles = wordings.titles()
    for words in wordings.of():
        if 1 < len(words) <= MAX_HERO_WORDS and all(lexicon.names_meant(words).values()):
            titles += map(whole_keys, lexicon.name_index.ending_in(words, MAX_WORDS_BEFORE_HERO))
    return [_any((each.folded for each in titles), NAMED)], [
        _any((each.spelled for each in titles), NAMED),
        _any((whole_keys(each).folded for each in wordings.of()), WHOLE_TITLE),
    ]


def _by_author(
    localized: LocalizedCatalogue, wordings: _Wordings, authors: NamedAuthors
) -> tuple[list[Expression], list[Expression]]:
    """Return what matches the authors, their works and the things of the same name, and which are preferred.

    A work of that name competes with the authors' own by its standing. A keyword of that name does not.
    """
    titles = wordings.titles()
    secondary = Terms(ID, tuple(map(haystack_id, _secondary_works(localized, authors))))
    first = _any([*(each.spelled for each in titles), *authors.keys], NAMED)
    best_known = localized.directory.entries(authors.numbers[:1])
    return [_any([*(each.folded for each in titles), *authors.keys], NAMED)], [
        AllOf((first,), without=(Terms("kind", (Kind.CONCEPT.key, Kind.SERIES.key)), secondary)),
        Terms(ID, tuple(haystack_id(entry.id) for entry in best_known), FIRST_AUTHOR),
    ]


def _secondary_works(localized: LocalizedCatalogue, authors: NamedAuthors) -> list[str]:
    """Return the IDs of the authors' anthologies, and of the retellings that were found after indexing."""
    directory = localized.directory
    works = directory.books(directory.sources(authors.numbers, fields.AUTHORS, kind=Kind.WORK))
    works = works[~directory.things["derived"][works]]
    originals = original_books(localized.catalogue, works)
    own, counts = np.unique(directory.links_from(originals, fields.AUTHORS)["source"], return_counts=True)
    secondary = np.setdiff1d(works, own[counts <= MAX_COAUTHORS])
    best_known = directory.by_prominence(secondary, localized.language)[:MAX_SECONDARY_WORKS]
    return [entry.id for entry in directory.entries(best_known)]


def _by_title_and_author(wordings: _Wordings, authors: NamedAuthors) -> Expression:
    """Return what matches the authors' works whose title is the rest of the query."""
    rest = (0, authors.start) if authors.start else (authors.end, None)
    whole = _any((whole_keys(each).folded for each in wordings.of(*rest)), WHOLE_TITLE)
    titled = _any((each.folded for each in wordings.titles(*rest)), NAMED)
    return AllOf((titled, _any(authors.keys, 0)), preferred=(whole,))


def _any(keys: Iterable[str], score: float) -> Terms:
    return Terms(whole_names.FIELD, tuple(dict.fromkeys(keys)), score)
