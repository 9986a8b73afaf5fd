"""Resolve the places that records name in words to the places of a loaded gazetteer.

Here the former are called "written" and the latter "loaded". This is worked out again after every import, so
it does not matter which came first.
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
from ingest.linking.datasets import load_things
from ingest.linking.matcher import ScoredCandidates, contenders, make_profiles, score_candidates
from ingest.linking.names import compatible_types
from ingest.linking.scorer import THRESHOLD, Profile, parent_similarity
from ingest.linking.things import Dataset, ancestors
from ingest.statements.stage import Staged

GRAPH = v.GRAPHS + "places"
WRITTEN_PREFIX = v.OWN + "place:"
MAX_BORROWED_NAMES = 5


class _Fit(NamedTuple):
    """The evidence that tells apart candidates with the same score, the weightiest first."""

    same_type: bool
    same_parent: bool
    same_child: bool


def stage_places(store: Store, records_graph: str, staged: Staged) -> None:
    """Stage the whole graph of statements that join written places to loaded ones."""
    staged.is_exact = True
    staged.replace_all(store)
    terms = {"records": [records_graph], "place_class": [v.PLACE_CLASS]}
    written_iris = {
        str(iri) for (iri,) in store.select(query("ingest.linking/written", prefix=[WRITTEN_PREFIX], **terms))
    }
    if not written_iris:
        return
    loaded_query = query("ingest.linking/loaded", latitude=[v.LATITUDE], staging=[STAGING], **terms)
    loaded_iris = {str(iri) for (iri,) in store.select(loaded_query)} - written_iris
    written = load_things(TripleLoader(store, Aliases({})), written_iris)
    # The names that were borrowed last time are no evidence.
    written = {
        iri: thing._replace(kind=Kind.PLACE if iri in written_iris else None, other_names=())
        for iri, thing in written.items()
    }
    aliases = _aliases(store, loaded_iris, written_iris)
    loaded = load_things(TripleLoader(store, aliases), map(aliases.resolve, loaded_iris), with_narrower=True)
    loaded = {
        iri: thing._replace(kind=None if iri in written_iris else Kind.PLACE) for iri, thing in loaded.items()
    }
    staged.add(map(to_line, set(resolve(written, loaded))))


def _aliases(store: Store, loaded: set[str], written: set[str]) -> Aliases:
    """Return aliases that join the IRIs of one loaded place, so that they are not taken for namesakes.

    The directory's aliases cannot be used, because they include this module's earlier results.
    """
    loader = TripleLoader(store, Aliases({}))
    loader.load(loaded, (v.IDENTICAL,))
    groups: dict[str, set[str]] = {}
    for one, other in loader.pairs(loaded, (v.IDENTICAL,)):
        if isinstance(other, str) and other not in written:
            group = groups.get(one, {one}) | groups.get(other, {other})
            groups.update(dict.fromkeys(group, group))
    return Aliases({iri: first for iri, group in groups.items() if (first := min(group & loaded)) != iri})


def resolve(written: Dataset, loaded: Dataset) -> Iterator[Statement]:
    """Yield a statement for each written place that is a loaded one, or another written one.

    A place that only has the name of a loaded one borrows its names in other languages.
    """
    ours, theirs = make_profiles(written, Kind.PLACE), make_profiles(loaded, Kind.PLACE)
    for profile in ours:
        # A cataloguer's qualifier in parentheses is always the larger place.
        profile.has_unreliable_ancestors = False
    chooser = _Chooser(written, [*ours, *theirs])
    same_as_loaded, namesakes = chooser.choose(ours, theirs)
    # The heading "Cavan (Ireland : County)" is the county that the notes name.
    headings = [
        each
        for each in ours
        if not each.thing.parents and each not in same_as_loaded and (each.ancestor_keys or each.type)
    ]
    same_as_notes, _ = chooser.choose(headings, [each for each in ours if each.thing.parents])
    yield from (
        (one.thing.iri, v.IDENTICAL, other.thing.iri)
        for one, other in (same_as_loaded | same_as_notes).items()
    )
    for one, other in namesakes.items():
        if one not in same_as_loaded:
            # The barony is not the town that it is named for, but both are called the same in Irish.
            own = {name.text for name in one.thing.names}
            names = [name for name in other.thing.names if name.text not in own][:MAX_BORROWED_NAMES]
            yield from ((one.thing.iri, v.OTHER_NAME, name) for name in names)


def _parent_keys(profile: Profile) -> set[str]:
    return {key for keys in profile.ancestor_keys[: profile.parent_count] for key in keys}


class _Chooser:
    """A chooser among places of the same name, which goes by their types, parents and children."""

    def __init__(self, written: Dataset, everything: Sequence[Profile]) -> None:
        self._written = written
        self._children: dict[str, set[str]] = defaultdict(set)
        for profile in everything:
            for parent in profile.thing.parents:
                self._children[parent].update(profile.keys)

    def choose(
        self, ours: Sequence[Profile], theirs: Sequence[Profile]
    ) -> tuple[dict[Profile, Profile], dict[Profile, Profile]]:
        """Return two maps from ours to theirs: the same places, and those known to have the same name."""
        claims: dict[Profile, dict[Profile, _Fit]] = defaultdict(dict)
        namesakes = {}
        for one, scored in score_candidates(ours, theirs):
            choice = self._best_candidate(one, scored)
            if choice is None:
                continue
            other, fit = choice
            has_same_name = not one.keys.keys().isdisjoint(other.keys)
            if has_same_name:
                namesakes[one] = other
            elif not fit.same_parent:
                continue
            # A place of no type, that holds no other, is more likely a town than the county of that name.
            if not one.type or other.type or fit.same_parent or other.thing.iri in self._children:
                claims[other][one] = fit
        same = {one: other for other, fits in claims.items() for one in self._compatible_claimants(fits)}
        return same, namesakes

    def _best_candidate(self, one: Profile, scored: ScoredCandidates) -> tuple[Profile, _Fit] | None:
        """Return the one candidate that fits best, or None if there is no clear winner."""
        close = contenders(
            [(other, score) for other, score in scored if score.parts["name"] == 1 or not score.is_name_alone]
        )
        fits = {other: self._fit(one, other) for other, _ in close if not self._are_nested(one, other)}
        best = [other for other, fit in fits.items() if fit == max(fits.values())]
        if len(best) != 1:
            return None
        fit = fits[best[0]]
        _, top_score = close[0]
        # With no parent to go by, nothing chooses between namesakes but a stated type.
        if top_score.is_name_alone and len(fits) > 1 and not (one.type and fit.same_type):
            return None
        return best[0], fit

    def _fit(self, one: Profile, other: Profile) -> _Fit:
        our_children = self._children.get(one.thing.iri, set())
        their_children = self._children.get(other.thing.iri, set())
        return _Fit(
            same_type=bool(one.type) and one.type == other.type,
            same_parent=not _parent_keys(one).isdisjoint(_parent_keys(other)),
            same_child=not our_children.isdisjoint(their_children),
        )

    def _compatible_claimants(self, fits: dict[Profile, _Fit]) -> list[Profile]:
        """Return those of the written places that chose one loaded place which can all be it.

        If the best of them are different places of one name, none is returned.
        """
        best = [one for one, fit in fits.items() if fit == max(fits.values())]
        if not all(self._could_be_same(*pair) for pair in combinations(best, 2)):
            return []
        rest = [
            one for one in fits if one not in best and all(self._could_be_same(one, each) for each in best)
        ]
        return best + rest if all(self._could_be_same(*pair) for pair in combinations(rest, 2)) else best

    def _could_be_same(self, one: Profile, other: Profile) -> bool:
        parent = parent_similarity(one, other)
        is_elsewhere = parent is not None and parent <= THRESHOLD
        return (
            compatible_types(one.type, other.type) and not is_elsewhere and not self._are_nested(one, other)
        )

    def _are_nested(self, one: Profile, other: Profile) -> bool:
        pairs = (one.thing, other.thing), (other.thing, one.thing)
        return any(
            each.iri == upper.iri for lower, upper in pairs for each in ancestors(lower, self._written)
        )
