"""Score how alike two things are. The rule for places is that of the Linked Logainm project."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import Jaro

from graph.kinds import Kind
from ingest.linking import names
from ingest.linking.names import PlaceType
from ingest.linking.things import Dataset, Point, Thing, ancestors
from ingest.marc.text import fold, words

THRESHOLD = 0.95
# Below this no other evidence can lift a pair over the threshold.
MIN_NAME = 0.9
WEIGHTS = {"name": 1 / 2, "parent": 3 / 8, "nearness": 1 / 8, "born": 1 / 4, "died": 1 / 8}
# "J. R. R. Tolkien" for the full name: under the threshold alone, and over it with a year.
ABBREVIATED_NAME_SCORE = 0.94
ONE_YEAR_OFF_SCORE = 0.86
# The kilometres at which nearness falls to nothing. Datasets put the middle of a large area far apart.
MAX_DISTANCE_KM = 40.0
_MAX_DISTANCES_KM: dict[str, float] = {
    **dict.fromkeys((PlaceType.AREA, PlaceType.COUNTY, PlaceType.ISLAND, PlaceType.WATER), 160.0),
    PlaceType.PROVINCE: 600.0,
    PlaceType.COUNTRY: 3000.0,
    PlaceType.CONTINENT: 12000.0,
}
_EARTH_DIAMETER = 12742.0

# Maps each folded name to its distinguishing words, such as "east".
Keys = Mapping[str, str]


@dataclass(slots=True, eq=False)
class Profile:
    """A thing with its names and ancestors folded in advance, so that it can be compared many times."""

    thing: Thing
    keys: dict[str, str]
    type: str = ""
    # The names of each larger place or broader concept, the nearest first.
    ancestor_keys: tuple[Keys, ...] = ()
    # How many of those are direct parents.
    parent_count: int = 0
    # Whether the ancestors may be wrong or of another scheme, so that they count only when they agree.
    has_unreliable_ancestors: bool = False
    # Only for a concept: the languages of each key.
    languages: dict[str, set[str]] = field(default_factory=dict)
    # Only for a person: each name as its words.
    name_words: Collection[tuple[str, ...]] = ()


class Score(NamedTuple):
    """How alike two things are, from 0 to 1: the weighted mean of the parts that both have data for."""

    total: float
    parts: dict[str, float]
    kilometres: float | None = None

    @property
    def is_name_alone(self) -> bool:
        """Whether the name was all that could be compared."""
        return len(self.parts) == 1


class Profiler:
    """A callable that makes the profile of a thing, and looks up its ancestors in `dataset`."""

    def __init__(self, dataset: Dataset, kind: Kind) -> None:
        self._dataset = dataset
        self._kind = kind
        self._ancestor_keys: dict[str, Keys] = {}

    def keys(self, thing: Thing) -> dict[str, str]:
        """Map each folded name of the thing to its distinguishing words."""
        texts = [name.text for name in thing.all_names]
        if self._kind is Kind.PLACE:
            return place_keys(*texts)
        if self._kind is Kind.AUTHOR:
            texts = [names.split_person(text)[0] for text in texts]
        return {key: names.distinguishing_words(text) for text in texts if (key := fold(text))}

    def __call__(self, thing: Thing) -> Profile:
        profile = Profile(thing, self.keys(thing))
        if self._kind is Kind.AUTHOR:
            profile.name_words = {tuple(words(names.split_person(name.text)[0])) for name in thing.all_names}
            return profile
        self._add_ancestors(profile)
        if self._kind is Kind.CONCEPT:
            profile.has_unreliable_ancestors = True
            for name in thing.all_names:
                profile.languages.setdefault(fold(name.text), set()).add(name.language.partition("-")[0])
            return profile
        headings = [names.split_place(name.text) for name in thing.names]
        profile.type = thing.type or next((type for _, type, _ in headings if type), "")
        qualifiers = next((within for _, _, within in headings if within), ())
        if qualifiers and not profile.ancestor_keys:
            profile.ancestor_keys = tuple(place_keys(name) for name in qualifiers)
            profile.parent_count = 1
            profile.has_unreliable_ancestors = True
        return profile

    def _add_ancestors(self, profile: Profile) -> None:
        found = ancestors(profile.thing, self._dataset)
        for ancestor in found:
            if ancestor.iri not in self._ancestor_keys:
                self._ancestor_keys[ancestor.iri] = self.keys(ancestor)
        # Wikidata gives a town its country beside its district, and that must not hide a wrong district.
        higher = {iri for ancestor in found for iri in ancestor.parents}
        parents = [each for each in found if each.iri in profile.thing.parents and each.iri not in higher]
        nearest_first = dict.fromkeys(ancestor.iri for ancestor in (*parents, *found))
        profile.ancestor_keys = tuple(self._ancestor_keys[iri] for iri in nearest_first)
        profile.parent_count = len(parents) or min(len(found), 1)


def place_keys(*texts: str) -> dict[str, str]:
    """Map the folded form of each place name, without its type or qualifier, to its distinguishing words."""
    bare = (names.split_place(text)[0] for text in texts)
    return {key: names.distinguishing_words(name) for name in bare if (key := names.place_key(name))}


def similarity(one: Keys, other: Keys) -> float:
    """Return the best Jaro similarity of any two names that have the same distinguishing words."""
    if not one.keys().isdisjoint(other):
        return 1.0
    best = 0.0
    for key, our_words in one.items():
        alike = [name for name, their_words in other.items() if their_words == our_words]
        if found := process.extractOne(key, alike, scorer=Jaro.similarity):
            best = max(best, found[1])
    return best


def shared_languages(one: Profile, other: Profile) -> set[str]:
    """Return the languages in which two concepts have the same name."""
    keys = one.keys.keys() & other.keys.keys()
    return {language for key in keys for language in one.languages[key] & other.languages[key]} - {""}


def _may_share_language(one: set[str], other: set[str]) -> bool:
    return "" in one or "" in other or not one.isdisjoint(other)


def _name_similarity(one: Profile, other: Profile) -> float:
    if one.languages:
        # A Swedish "gift" is no English one.
        return max(
            (
                similarity({our_key: our_words}, {their_key: their_words})
                for our_key, our_words in one.keys.items()
                for their_key, their_words in other.keys.items()
                if _may_share_language(one.languages[our_key], other.languages[their_key])
            ),
            default=0.0,
        )
    found = similarity(one.keys, other.keys)
    if found < ABBREVIATED_NAME_SCORE and any(
        names.abbreviates(a, b) for a in one.name_words for b in other.name_words
    ):
        return ABBREVIATED_NAME_SCORE
    return found


def parent_similarity(one: Profile, other: Profile) -> float | None:
    """Return how alike the parents of two things are, or None if that tells nothing.

    Datasets skip different levels, so each side's parent is sought among all the ancestors of the other.
    """
    pairs = [
        (parent, ancestor)
        for side, opposite in ((one, other), (other, one))
        for parent in side.ancestor_keys[: side.parent_count]
        for ancestor in opposite.ancestor_keys
    ]
    if not pairs:
        return None
    if any(not parent.keys().isdisjoint(ancestor) for parent, ancestor in pairs):
        return 1.0
    best = max(similarity(parent, ancestor) for parent, ancestor in pairs)
    return (
        None
        if best <= THRESHOLD and (one.has_unreliable_ancestors or other.has_unreliable_ancestors)
        else best
    )


def distance_km(one: Point, other: Point) -> float:
    """Return the great-circle distance between two points, by the haversine formula."""
    north, other_north = math.radians(one[0]), math.radians(other[0])
    across = math.sin(math.radians(one[1] - other[1]) / 2) ** 2 * (math.cos(north) * math.cos(other_north))
    return _EARTH_DIAMETER * math.asin(min(1.0, math.sqrt(math.sin((north - other_north) / 2) ** 2 + across)))


def score(one: Profile, other: Profile) -> Score | None:
    """Return the score of a pair, or None if it is not over the threshold. The cheapest tests come first."""
    if not names.compatible_types(one.type, other.type):
        return None
    ours, theirs = one.thing, other.thing
    parts: dict[str, float] = {}
    distance = None
    if ours.points and theirs.points:
        distance = min(distance_km(p, q) for p in ours.points for q in theirs.points)
        max_distance = max(
            _MAX_DISTANCES_KM.get(one.type, MAX_DISTANCE_KM),
            _MAX_DISTANCES_KM.get(other.type, MAX_DISTANCE_KM),
        )
        if distance >= max_distance:
            return None
        parts["nearness"] = 1 - distance / max_distance
    for part, year, other_year in (("born", ours.born, theirs.born), ("died", ours.died, theirs.died)):
        if year and other_year:
            if abs(year - other_year) > 1:
                return None
            parts[part] = 1.0 if year == other_year else ONE_YEAR_OFF_SCORE
    if any(
        born and died and not 0 <= died - born <= 120
        for born, died in ((ours.born, theirs.died), (theirs.born, ours.died))
    ):
        return None
    if (name := _name_similarity(one, other)) < MIN_NAME:
        return None
    if (parent := parent_similarity(one, other)) is not None:
        parts["parent"] = parent
    parts = {"name": name, **parts}
    total = sum(WEIGHTS[part] * value for part, value in parts.items()) / sum(WEIGHTS[part] for part in parts)
    return Score(total, parts, distance) if total > THRESHOLD else None
