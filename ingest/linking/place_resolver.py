"""Resolving the places that records name in words to the places that are loaded.

This is worked out again after every import, so it does not matter which came first.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from graph import vocabulary as v
from graph.access.loader import Aliases, TripleLoader
from graph.kinds import Kind
from graph.rdf.sparql import query
from graph.rdf.terms import Statement, to_line
from graph.stores.base import STAGING, Store
from ingest.linking.datasets import describe
from ingest.linking.matcher import contenders, profiles, scored
from ingest.linking.names import compatible
from ingest.linking.scorer import THRESHOLD, Profile, parent_similarity
from ingest.linking.things import Dataset, ancestors
from ingest.statements.stage import Staged

GRAPH = v.GRAPHS + "places"
WRITTEN = v.OWN + "place:"
MAX_BORROWED_NAMES = 5


class _Fit(NamedTuple):
    """What tells candidates of one score apart, the weightiest first."""

    same_type: bool
    same_parent: bool
    same_child: bool


def stage_places(store: Store, records_graph: str, staged: Staged) -> None:
    staged.is_exact = True
    staged.replace_all(store)
    terms = {"records": [records_graph], "place_class": [v.PLACE_CLASS]}
    own = {str(iri) for (iri,) in store.select(query("ingest.linking/written", prefix=[WRITTEN], **terms))}
    if not own:
        return
    asked = query("ingest.linking/loaded", latitude=[v.LATITUDE], staging=[STAGING], **terms)
    others = {str(iri) for (iri,) in store.select(asked)} - own
    written = describe(TripleLoader(store, Aliases({})), own)
    # The names that were borrowed last time are no evidence.
    written = {
        iri: thing._replace(kind=Kind.PLACE if iri in own else None, other_names=())
        for iri, thing in written.items()
    }
    aliases = _aliases(store, others, own)
    loaded = describe(TripleLoader(store, aliases), map(aliases.resolve, others), below=True)
    loaded = {iri: thing._replace(kind=None if iri in own else Kind.PLACE) for iri, thing in loaded.items()}
    staged.add(map(to_line, set(resolve(written, loaded))))


def _aliases(store: Store, loaded: set[str], written: set[str]) -> Aliases:
    """Two IRIs of one place are no namesakes. The directory's aliases would bring our own answers back in."""
    loader = TripleLoader(store, Aliases({}))
    loader.load(loaded, (v.IDENTICAL,))
    groups: dict[str, set[str]] = {}
    for one, other in loader.pairs(loaded, (v.IDENTICAL,)):
        if isinstance(other, str) and other not in written:
            group = groups.get(one, {one}) | groups.get(other, {other})
            groups.update(dict.fromkeys(group, group))
    return Aliases({iri: first for iri, group in groups.items() if (first := min(group & loaded)) != iri})


def resolve(written: Dataset, loaded: Dataset) -> Iterator[Statement]:
    ours, theirs = profiles(written, Kind.PLACE), profiles(loaded, Kind.PLACE)
    for profile in ours:
        # A cataloguer's qualifier in parentheses is always the larger place.
        profile.is_above_loose = False
    chooser = _Chooser(written, [*ours, *theirs])
    found, namesakes = chooser.choose(ours, theirs)
    # The heading "Cavan (Ireland : County)" is the county that the notes name.
    headings = [
        each for each in ours if not each.thing.parents and each not in found and (each.above or each.type)
    ]
    noted, _ = chooser.choose(headings, [each for each in ours if each.thing.parents])
    yield from ((one.thing.iri, v.IDENTICAL, other.thing.iri) for one, other in (found | noted).items())
    for one, other in namesakes.items():
        if one not in found:
            # The barony is not the town that it is named for, but both are called the same in Irish.
            own = {name.text for name in one.thing.names}
            names = [name for name in other.thing.names if name.text not in own][:MAX_BORROWED_NAMES]
            yield from ((one.thing.iri, v.OTHER_NAME, name) for name in names)


class _Chooser:
    def __init__(self, written: Dataset, everything: Sequence[Profile]) -> None:
        self._written = written
        self._children: dict[str, set[str]] = defaultdict(set)
        for profile in everything:
            for parent in profile.thing.parents:
                self._children[parent].update(profile.keys)

    def choose(
        self, ours: Sequence[Profile], theirs: Sequence[Profile]
    ) -> tuple[dict[Profile, Profile], dict[Profile, Profile]]:
        """The places that are the same, and those that are only known to have the same name."""
        claims: dict[Profile, dict[Profile, _Fit]] = defaultdict(dict)
        namesakes = {}
        for one, found in scored(ours, theirs):
            close = contenders(
                [pair for pair in found if pair[1].parts["name"] == 1 or not pair[1].is_name_alone]
            )
            fits = {other: self._fit(one, other) for other, _ in close if not self._are_nested(one, other)}
            best = [other for other, fit in fits.items() if fit == max(fits.values())]
            # With no parent to go by, nothing chooses between namesakes but a stated type.
            is_name_alone = bool(close) and close[0][1].is_name_alone
            if len(best) != 1 or (
                is_name_alone and len(fits) > 1 and not (one.type and fits[best[0]].same_type)
            ):
                continue
            other, fit = best[0], fits[best[0]]
            is_exact = not one.keys.keys().isdisjoint(other.keys)
            if is_exact:
                namesakes[one] = other
            elif not fit.same_parent:
                continue
            # A place of no type, that holds no other, is more likely a town than the county of that name.
            if not one.type or other.type or fit.same_parent or other.thing.iri in self._children:
                claims[other][one] = fit
        return {one: other for other, fits in claims.items() for one in self._rightful(fits)}, namesakes

    def _fit(self, one: Profile, other: Profile) -> _Fit:
        parents = [{key for keys in each.above[: each.direct] for key in keys} for each in (one, other)]
        children = [self._children.get(each.thing.iri, set()) for each in (one, other)]
        return _Fit(
            one.type == other.type != "", bool(parents[0] & parents[1]), bool(children[0] & children[1])
        )

    def _rightful(self, fits: dict[Profile, _Fit]) -> list[Profile]:
        """Of the notes that lead to one place, those that can all mean it. Namesakes get none of it."""
        best = [one for one, fit in fits.items() if fit == max(fits.values())]
        if not all(self._agree(*pair) for pair in combinations(best, 2)):
            return []
        rest = [one for one in fits if one not in best and all(self._agree(one, each) for each in best)]
        return best + rest if all(self._agree(*pair) for pair in combinations(rest, 2)) else best

    def _agree(self, one: Profile, other: Profile) -> bool:
        parent = parent_similarity(one, other)
        is_elsewhere = parent is not None and parent <= THRESHOLD
        return compatible(one.type, other.type) and not is_elsewhere and not self._are_nested(one, other)

    def _are_nested(self, one: Profile, other: Profile) -> bool:
        pairs = (one.thing, other.thing), (other.thing, one.thing)
        return any(
            each.iri == upper.iri for lower, upper in pairs for each in ancestors(lower, self._written)
        )
