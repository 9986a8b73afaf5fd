"""Joins one author's bare e-texts to their translations, though no record names an original.

A wrong join is worse than none, so each rule needs evidence that fits only one work in each language.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, product

from rapidfuzz.fuzz import ratio

from ingest.grouping.clusters import Clusters
from ingest.grouping.mentions import Mention, by
from ingest.grouping.titles import COGNATE, same_numbers

# An author with more e-texts than this is not compared.
MAX_BOOKS = 600
# One heading, such as a country, fits many books that the catalogue may lack.
MIN_HEADINGS = 2
# This many agree only for one book.
MANY_HEADINGS = 3
# A name may have a case ending of this many letters: "Grantin".
MAX_ENDING = 3

Pair = tuple[Mention, Mention]


def join_translations(books: Sequence[Mention], clusters: Clusters) -> None:
    """Join those of one author's e-texts that the evidence shows to be one work."""
    # A named volume has the title of its set, which says nothing of the volume.
    etexts = [book for book in books if book.is_etext and book.language and not book.part]
    if not 1 < len(etexts) <= MAX_BOOKS:
        return
    for one, other in _named_in_title(etexts):
        clusters.join(one, other)
    if len({book.language for book in etexts}) == 1:
        return
    for same in _with_alike_titles(etexts):
        _join_if_unambiguous(same, clusters)
    for same in _with_same_name(etexts):
        _join_if_unambiguous(same, clusters, _is_name_borne_out)
    for same in _with_same_headings(etexts):
        _join_if_unambiguous(same, clusters)


def _named_in_title(books: Sequence[Mention]) -> Iterator[Pair]:
    """Yield each book whose title holds that of another, with the other."""
    titled = by(books, lambda book: book.key)
    for book in books:
        for other in (other for key in book.inner_titles for other in titled.get(key, ())):
            agreeing = len(book.headings) if book.headings == other.headings else 0
            if other.subtitle:
                # "Hero: The adventure" may be any book of a series.
                is_same = agreeing >= MANY_HEADINGS
            else:
                is_same = agreeing > 0 or book.language != other.language
            if is_same:
                yield book, other


def _with_alike_titles(books: Sequence[Mention]) -> Iterator[list[Mention]]:
    """Yield the books of each title together with those whose titles are nearly the same."""
    titled = by((book for book in books if len(book.key) > 6 and "|" not in book.key), lambda book: book.key)
    for key in titled:
        alike = [
            other for other in titled if ratio(key, other, score_cutoff=COGNATE) and same_numbers(key, other)
        ]
        if len(alike) > 1:
            yield [book for other in alike for book in titled[other]]


def _with_same_name(books: Sequence[Mention]) -> Iterator[list[Mention]]:
    """Yield for each name the books that have it in their titles, with or without a case ending."""
    bearers = defaultdict(list)
    for book in books:
        for name in book.names:
            bearers[name].append(book)
    inflected: dict[str, list[Mention]] = defaultdict(list)
    for name, same in bearers.items():
        for stem in {name[: len(name) - cut] for cut in range(MAX_ENDING + 1)} & bearers.keys():
            inflected[stem] += same
    for name in sorted(inflected, key=lambda name: (-len(name), name)):
        yield inflected[name]


def _with_same_headings(books: Sequence[Mention]) -> Iterator[list[Mention]]:
    """Yield for each set of subject headings the books that have just those."""
    for headings, same in by(books, lambda book: book.headings).items():
        if len(headings) >= MIN_HEADINGS and len(same) > 1:
            yield same


def _is_name_borne_out(one: Mention, other: Mention) -> bool:
    """Return whether two books that share a name share a subject too, or a second name if one has none."""
    if one.headings and other.headings:
        return not set(one.headings).isdisjoint(other.headings)
    return sum(any(a.startswith(b) or b.startswith(a) for b in other.names) for a in one.names) > 1


def _join_if_unambiguous(
    books: Sequence[Mention],
    clusters: Clusters,
    agree: Callable[[Mention, Mention], bool] = lambda _one, _other: True,
) -> None:
    """Join the books that share some evidence and agree, unless two of their works are in one language."""
    works = by(books, clusters.of)
    if all(one.languages.isdisjoint(other.languages) for one, other in combinations(works, 2)):
        for some, others in combinations(works.values(), 2):
            if pair := next((pair for pair in product(some, others) if agree(*pair)), None):
                clusters.join(*pair)
