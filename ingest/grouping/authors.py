"""Which spellings of a name are one author, as far as grouping needs to know."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations

from rapidfuzz.fuzz import ratio

from ingest.grouping.mentions import Mention, Role, initialled, transliteration_key
from ingest.marc.identity import forenames_agree

# Past this many spellings in one block, comparing each with each would be slow and prove little.
MAX_SPELLINGS = 200
ALIKE = 70


def author_of(mentions: Sequence[Mention]) -> Callable[[str], str]:
    """Return a function that maps an author's name to the one that stands for all its spellings.

    Years of birth are weighed later, for each title.
    """
    parents: dict[str, str] = {}

    def root(name: str) -> str:
        while name in parents:
            name = parents[name]
        return name

    def join(names: Iterable[str]) -> None:
        first, *others = sorted(set(map(root, names)))
        parents.update(dict.fromkeys(others, first))

    blocks: dict[str, set[str]] = defaultdict(set)
    by_title: dict[str, set[tuple[str, str]]] = defaultdict(set)
    for mention in mentions:
        if mention.author:
            blocks[initialled(mention.author)].add(mention.author)
            if mention.aliases:
                join((mention.author, *mention.aliases))
            if mention.role == Role.BOOK:
                by_title[transliteration_key(mention)].add((mention.author, mention.born))
    for names in blocks.values():
        if 1 < len(names) <= MAX_SPELLINGS:
            for name in names:
                # "J. Aho" is Juhani, unless there is a Jussi too.
                fitting = [other for other in names if _may_be(name, other)]
                if all(_may_be(*pair) for pair in combinations(fitting, 2)):
                    join(fitting)
    for bearers in by_title.values():
        if 1 < len(bearers) <= MAX_SPELLINGS:
            for (one, born), (other, also_born) in combinations(bearers, 2):
                if is_respelt(one, other) or (born and born == also_born and _alike(one, other)):
                    join((one, other))
    return root


def _may_be(one: str, other: str) -> bool:
    return forenames_agree(one.split()[:-1], other.split()[:-1])


def _alike(one: str, other: str) -> bool:
    return ratio(one.rpartition(" ")[2], other.rpartition(" ")[2]) >= ALIKE


def is_respelt(one: str, other: str) -> bool:
    """Return whether two names on one title are one author's, as "Dostojevski" and "Dostoevsky" are."""
    first, second = one.partition(" ")[0], other.partition(" ")[0]
    return _alike(one, other) and (ratio(first, second) >= 80 or (one[0] == other[0] and _may_be(one, other)))
