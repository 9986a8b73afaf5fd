"""Decides which IRIs of names stand for one thing. No single record can tell, so this sees them all."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from difflib import SequenceMatcher
from itertools import combinations
from typing import NamedTuple

from graph.vocabulary import OWN

PERSON = "person"
ORGANISATION = "organisation"
CHARACTER = "character"
SERIES = "series"
ERA = "era"
# An undated name means the namesake who has this many times the records of all the others.
DOMINANCE = 10


class Name(NamedTuple):
    """One use of a name. `key` is its folded form; a person's is "surname,forename forename"."""

    key: str
    kind: str
    iri: str
    born: str = ""
    died: str = ""
    # Space-separated tokens. Two characters or series of one key are the same if they share one.
    links: str = ""


def same_things(
    names: Iterable[Name],
    known: Iterable[tuple[str, str]] = (),
    apart: Iterable[tuple[Collection[str], Collection[str]]] = (),
    uses: Mapping[str, int] | None = None,
) -> Iterator[tuple[str, str]]:
    """Yield sorted pairs of an IRI and the IRI that stands for its whole group.

    An authority's IRI stands for its group, if there is one. `known` are pairs of IRIs that other evidence
    makes one person, unless their dates or IDs differ. `apart` are pairs of sets of IRIs that a
    librarian has said are not the same. `uses` counts the records that have each IRI.
    """
    agents: set[Name] = set()
    others: set[Name] = set()
    for name in names:
        (agents if name.kind in (PERSON, ORGANISATION) else others).add(name)
    groups = _Groups(agents | others, apart)
    for iris in _namesakes(agents):
        _join_namesakes(groups, iris, uses or {})
    for iris in (*_contemporaries(agents), *map(list, sorted(known))):
        groups.join(iris)
    forenames = {word for name in agents for word in name.key.partition(",")[2].split()}
    for iris in _linked(others, forenames):
        if not groups.join(iris):
            groups.join([iri for iri in iris if iri.startswith(OWN)])
    return groups.pairs()


class _Groups:
    """Disjoint sets of IRIs, which refuse to hold two birth years, or two IDs of one authority file."""

    def __init__(self, names: Iterable[Name], apart: Iterable[tuple[Collection[str], ...]]) -> None:
        self._parents: dict[str, str] = {}
        self._facts: dict[str, dict[str, set[str]]] = defaultdict(dict)
        for name in names:
            for fact, value in (("born", name.born), ("died", name.died), (_authority(name.iri), name.iri)):
                if fact and value:
                    self._facts[name.iri].setdefault(fact, set()).add(value)
        # The two sides of a librarian's decision differ in a fact of their own.
        for number, sides in enumerate(apart):
            for side, iris in enumerate(sides):
                for iri in iris:
                    self._facts[iri][f"apart {number}"] = {str(side)}

    def root(self, iri: str) -> str:
        while (parent := self._parents.get(iri, iri)) != iri:
            self._parents[iri] = self._parents.get(parent, parent)
            iri = self._parents[iri]
        return iri

    def births(self, iri: str) -> set[str]:
        return self._facts[self.root(iri)].get("born", set())

    def join(self, iris: list[str]) -> bool:
        """Joins all of them, or none if any two are known to differ."""
        roots = sorted({self.root(iri) for iri in iris}, key=lambda iri: (iri.startswith(OWN), iri))
        if len(roots) < 2:
            return True
        agreed: dict[str, set[str]] = {}
        for root in roots:
            for fact, values in self._facts[root].items():
                agreed[fact] = agreed.get(fact, values) & values
        if not all(agreed.values()):
            return False
        self._facts[roots[0]] = agreed
        self._parents.update(dict.fromkeys(roots[1:], roots[0]))
        return True

    def pairs(self) -> Iterator[tuple[str, str]]:
        return ((iri, self.root(iri)) for iri in sorted(self._parents))


def _authority(iri: str) -> str:
    """Return the authority file that an ID belongs to: its host, or for a URN all but the number."""
    if iri.startswith(OWN):
        return ""
    if "urn:" in iri.lower():
        return iri.rpartition(":")[0]
    return iri.partition("//")[2].partition("/")[0].removeprefix("www.")


def alike(one: str, other: str) -> bool:
    """Return whether two keys have one surname, perhaps doubled or transliterated in another way."""
    first, second = (key.partition(",")[0][:50] for key in (one, other))
    return first in second or second in first or SequenceMatcher(None, first, second).ratio() >= 0.7


def _namesakes(agents: set[Name]) -> Iterator[list[str]]:
    """Yield the lists of IRIs that share a name, without IDs that were put on the wrong person."""
    iris: dict[tuple[str, str], set[str]] = defaultdict(set)
    for name in agents:
        iris[name.kind, name.key].add(name.iri)
    bearers: dict[str, set[tuple[str, str]]] = defaultdict(set)
    for name in agents:
        if _authority(name.iri):
            bearers[name.iri].add((name.kind, name.key))
    mistakes = []
    for iri, claimants in bearers.items():
        if len(claimants) == 1:
            continue
        # Whoever has another ID in the same file was given this one by mistake.
        owners = {who for who in claimants if sum(_authority(i) == _authority(iri) for i in iris[who]) == 1}
        mistakes += [(who, iri) for who in (claimants - owners if _agree(owners) else claimants)]
    for who, iri in mistakes:
        iris[who].remove(iri)
    return (sorted(iris[who]) for who in sorted(iris) if len(iris[who]) > 1)


def _contemporaries(agents: set[Name]) -> Iterator[list[str]]:
    """Yield lists of IRIs like those of "Runeberg, J. L." and "Runeberg, Johan Ludvig", born in one year."""
    peers: dict[tuple[str, str], set[Name]] = defaultdict(set)
    for name in agents:
        surname, _, forenames = name.key.partition(",")
        if name.born and forenames:
            peers[f"{surname},{forenames[0]}", name.born].add(name)
    for who in sorted(who for who in peers if len(peers[who]) > 1):
        forms = {name.key.partition(",")[2] for name in peers[who]}
        if all(forenames_agree(one.split(), other.split()) for one, other in combinations(forms, 2)):
            yield sorted(name.iri for name in peers[who])


def forenames_agree(one: list[str], other: list[str]) -> bool:
    """Return whether two lists of forenames can be one person's, allowing for initials and omissions."""
    return all(a == b or a == b[0] or b == a[0] for a, b in zip(one, other, strict=False))


def _agree(claimants: set[tuple[str, str]]) -> bool:
    return all(alike(one, other) for (_, one), (_, other) in combinations(sorted(claimants), 2))


def _join_namesakes(groups: _Groups, iris: list[str], uses: Mapping[str, int]) -> None:
    if groups.join(iris):
        return
    # Several people have this name, so only a birth year can tell who is who.
    by_birth = defaultdict(list)
    for iri in iris:
        for born in groups.births(iri):
            by_birth[born].append(iri)
    for born in sorted(by_birth):
        groups.join(by_birth[born])
    undated = [iri for iri in iris if iri.startswith(OWN) and not groups.births(iri)]
    records: Counter[str] = Counter()
    for iri in iris:
        if iri not in undated:
            records[groups.root(iri)] += uses.get(iri, 1)
    for best_known, count in records.most_common(1):
        if count >= DOMINANCE * max(records.total() - count, 1):
            for iri in undated:
                groups.join([best_known, iri])


def _linked(names: set[Name], forenames: set[str]) -> Iterator[list[str]]:
    """Yield the lists of IRIs that share a name and a link."""
    iris: dict[tuple[str, str, str], set[str]] = defaultdict(set)
    for name in names:
        common = name.kind == CHARACTER and name.key in forenames
        for link in name.links.split():
            if not (common and _is_chance(name.key, link, forenames)):
                iris[name.kind, name.key, link].add(name.iri)
    return (sorted(iris[shared]) for shared in sorted(iris) if len(iris[shared]) > 1)


def _is_chance(forename: str, link: str, forenames: set[str]) -> bool:
    """Return whether two characters with a common forename may share this link by chance.

    Unrelated books have an Anna and a Mikko, and a publisher's series has many an Anna.
    """
    kind, _, key = link.partition(":")
    return key in forenames if kind == CHARACTER else kind == SERIES and forename not in key
