"""How alike two things are. The rule for places is Linked Logainm's."""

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
ABBREVIATED = 0.94
A_YEAR_OFF = 0.86
# The kilometres at which nearness falls to nothing. Datasets put the middle of a large area far apart.
REACH = 40.0
_REACHES: dict[str, float] = {
    **dict.fromkeys((PlaceType.AREA, PlaceType.COUNTY, PlaceType.ISLAND, PlaceType.WATER), 160.0),
    PlaceType.PROVINCE: 600.0,
    PlaceType.COUNTRY: 3000.0,
    PlaceType.CONTINENT: 12000.0,
}
_EARTH_DIAMETER = 12742.0

# From each folded name to its markers.
Keys = Mapping[str, str]


@dataclass(slots=True, eq=False)
class Profile:
    """A thing made ready to be compared many times."""

    thing: Thing
    keys: dict[str, str]
    type: str = ""
    # The names of each larger place or broader concept, the nearest first; `direct` of them are parents.
    above: tuple[Keys, ...] = ()
    direct: int = 0
    # Whether `above` may be wrong or of another scheme, so that it counts only when it agrees.
    is_above_loose: bool = False
    # A concept's languages for each key; a person's names as words.
    languages: dict[str, set[str]] = field(default_factory=dict)
    words: Collection[tuple[str, ...]] = ()


class Score(NamedTuple):
    total: float
    parts: dict[str, float]
    kilometres: float | None = None

    @property
    def is_name_alone(self) -> bool:
        return len(self.parts) == 1


class Profiler:
    def __init__(self, dataset: Dataset, kind: Kind) -> None:
        self._dataset = dataset
        self._kind = kind
        self._parents: dict[str, Keys] = {}

    def keys(self, thing: Thing) -> dict[str, str]:
        texts = [name.text for name in thing.all_names]
        if self._kind is Kind.PLACE:
            return place_keys(*texts)
        if self._kind is Kind.AUTHOR:
            texts = [names.split_person(text)[0] for text in texts]
        return {key: names.markers(text) for text in texts if (key := fold(text))}

    def __call__(self, thing: Thing) -> Profile:
        profile = Profile(thing, self.keys(thing))
        if self._kind is Kind.AUTHOR:
            profile.words = {tuple(words(names.split_person(name.text)[0])) for name in thing.all_names}
            return profile
        above = ancestors(thing, self._dataset)
        for each in above:
            if each.iri not in self._parents:
                self._parents[each.iri] = self.keys(each)
        # Wikidata gives a town its country beside its district, and that must not hide a wrong district.
        higher = {iri for each in above for iri in each.parents}
        nearest = [each for each in above if each.iri in thing.parents and each.iri not in higher]
        profile.above = tuple(
            self._parents[iri] for iri in dict.fromkeys(each.iri for each in (*nearest, *above))
        )
        profile.direct = len(nearest) or min(len(above), 1)
        if self._kind is Kind.CONCEPT:
            profile.is_above_loose = True
            for name in thing.all_names:
                profile.languages.setdefault(fold(name.text), set()).add(name.language.partition("-")[0])
            return profile
        split = [names.split_place(name.text) for name in thing.names]
        profile.type = thing.type or next((type for _, type, _ in split if type), "")
        if not above and (within := next((within for _, _, within in split if within), ())):
            profile.above = tuple(place_keys(name) for name in within)
            profile.direct, profile.is_above_loose = 1, True
        return profile


def place_keys(*texts: str) -> dict[str, str]:
    bare = (names.split_place(text)[0] for text in texts)
    return {key: names.markers(name) for name in bare if (key := names.place_key(name))}


def similarity(one: Keys, other: Keys) -> float:
    """The best Jaro similarity of any two names."""
    if not one.keys().isdisjoint(other):
        return 1.0
    best = 0.0
    for key, marks in one.items():
        alike = [name for name, own in other.items() if own == marks]
        if found := process.extractOne(key, alike, scorer=Jaro.similarity):
            best = max(best, found[1])
    return best


def shared_languages(one: Profile, other: Profile) -> set[str]:
    """The languages in which two concepts have the same name."""
    keys = one.keys.keys() & other.keys.keys()
    return {language for key in keys for language in one.languages[key] & other.languages[key]} - {""}


def _name(one: Profile, other: Profile) -> float:
    if one.languages:
        # A Swedish "gift" is no English one.
        return max(
            (
                similarity({key: marks}, {name: own})
                for key, marks in one.keys.items()
                for name, own in other.keys.items()
                if (a := one.languages[key]) & (b := other.languages[name]) or "" in a or "" in b
            ),
            default=0.0,
        )
    found = similarity(one.keys, other.keys)
    if found < ABBREVIATED and any(names.abbreviates(a, b) for a in one.words for b in other.words):
        return ABBREVIATED
    return found


def parent_similarity(one: Profile, other: Profile) -> float | None:
    """Datasets skip different levels, so each side's parent is sought among all that is above the other."""
    pairs = [(a, b) for x, y in ((one, other), (other, one)) for a in x.above[: x.direct] for b in y.above]
    if not pairs:
        return None
    if any(not a.keys().isdisjoint(b) for a, b in pairs):
        return 1.0
    best = max(similarity(a, b) for a, b in pairs)
    return None if best <= THRESHOLD and (one.is_above_loose or other.is_above_loose) else best


def kilometres(one: Point, other: Point) -> float:
    north, other_north = math.radians(one[0]), math.radians(other[0])
    across = math.sin(math.radians(one[1] - other[1]) / 2) ** 2 * (math.cos(north) * math.cos(other_north))
    return _EARTH_DIAMETER * math.asin(min(1.0, math.sqrt(math.sin((north - other_north) / 2) ** 2 + across)))


def score(one: Profile, other: Profile) -> Score | None:
    """None for a pair that is not over the threshold. The cheapest tests come first."""
    if not names.compatible(one.type, other.type):
        return None
    a, b = one.thing, other.thing
    parts: dict[str, float] = {}
    distance = None
    if a.points and b.points:
        distance = min(kilometres(p, q) for p in a.points for q in b.points)
        reach = max(_REACHES.get(one.type, REACH), _REACHES.get(other.type, REACH))
        if distance >= reach:
            return None
        parts["nearness"] = 1 - distance / reach
    for part, year, other_year in (("born", a.born, b.born), ("died", a.died, b.died)):
        if year and other_year:
            if abs(year - other_year) > 1:
                return None
            parts[part] = 1.0 if year == other_year else A_YEAR_OFF
    if any(
        born and died and not 0 <= died - born <= 120 for born, died in ((a.born, b.died), (b.born, a.died))
    ):
        return None
    if (name := _name(one, other)) < MIN_NAME:
        return None
    if (parent := parent_similarity(one, other)) is not None:
        parts["parent"] = parent
    parts = {"name": name, **parts}
    total = sum(WEIGHTS[part] * value for part, value in parts.items()) / sum(map(WEIGHTS.__getitem__, parts))
    return Score(total, parts, distance) if total > THRESHOLD else None
