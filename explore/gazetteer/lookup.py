"""Finds a catalogue's place in the gazetteer, and declines to choose between namesakes."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from typing import NamedTuple

from explore.gazetteer.sites import (
    DIVISIONS,
    MAX_TOWN_RADIUS_KM,
    TOWNS,
    Site,
    SiteType,
    name_key,
    sites_by_name,
    types_by_qualifier,
)

MAX_LABEL_LENGTH = 200
# A town is known by its name alone if it has this many people, or is a capital, or is Nordic.
MIN_KNOWN_POPULATION = 75_000
NORDIC_COUNTRIES = ("AX", "DK", "FI", "FO", "GL", "IS", "NO", "SE", "SJ")
# A namesake makes a town's name doubtful if it has this many people, or this share of the town's.
MIN_RIVAL_POPULATION = 20_000
MIN_RIVAL_SHARE = 0.1
# Only the share counts against a capital, or against a city of this many people.
MIN_METROPOLIS_POPULATION = 3_000_000
# A town needs this many people to make the name of a state or a feature doubtful.
MIN_RIVAL_OF_STATE = 300_000
# The portal's readers are Nordic, so a namesake elsewhere needs this share of a Nordic town's people.
MIN_FOREIGN_RIVAL_SHARE = 0.3

_QUALIFIED = re.compile(r"([^()]+)\(([^()]+)\)")


class Heading(NamedTuple):
    """The keys of a place's names, and of what its labels add to them: larger places and words for types."""

    names: set[str]
    qualifiers: set[str]


def locate(labels: Iterable[str], larger_places: Iterable[Collection[str]] = ()) -> Site | None:
    """Return the place that the labels name, or the town that they put it in. Return None if in doubt.

    `labels` are one place's names in any languages. `larger_places` has the labels of each place above it.
    """
    heading = _read_labels(labels)
    # A heading may be filed under a vocabulary's concept for the same place, which says nothing new.
    parents = [names for each in larger_places if (names := _read_labels(each).names)]
    parents = [names for names in parents if names.isdisjoint(heading.names)]
    types = types_by_qualifier()
    qualifying_places = [_named({each}) for each in heading.qualifiers if each not in types]
    if not all(qualifying_places):
        # An unknown qualifier may say anything: "Mars (Planet)", "Eden (Imaginary place)".
        return None
    containers = [*qualifying_places, *filter(None, map(_named, parents))]

    def is_contained(site: Site) -> bool:
        return all(any(larger.contains(site) for larger in namesakes) for namesakes in containers)

    candidates = [
        site
        for site in _named(heading.names)
        if is_contained(site)
        and not _is_only_abbreviated(site, heading.names)
        and all(site.type in types[each] for each in heading.qualifiers & types.keys())
    ]
    if not candidates:
        towns = (_choose(list(filter(is_contained, namesakes))) for namesakes in qualifying_places)
        return next((town for town in towns if town and _is_surely_town(town, qualifying_places)), None)
    site = _choose(candidates)
    if site and site.type in TOWNS and not containers and (parents or not _is_well_known(site)):
        return None
    return site


def _read_labels(labels: Iterable[str]) -> Heading:
    """Read such forms as "Venice (Los Angeles, Calif.)", "Helsinki -- Kallio" and "Paris, Texas"."""
    heading = Heading(set(), set())
    for label in labels:
        *qualifiers, name = label[:MAX_LABEL_LENGTH].split("--")
        if qualified := _QUALIFIED.fullmatch(name.strip(" .")):
            name = qualified[1]
            qualifiers.append(qualified[2])
        if name_key(name) not in sites_by_name():
            name, *after_commas = name.split(",")
            qualifiers += after_commas
        heading.names.add(name_key(name))
        heading.qualifiers.update(name_key(part) for each in qualifiers for part in re.split("[,:()]", each))
    return Heading(heading.names - {""}, heading.qualifiers - {""})


def _named(keys: Iterable[str]) -> list[Site]:
    """Return the places that have the most of these names. Many a Venice is not also Venetsia."""
    counts = Counter(site for key in sorted(keys) for site in sites_by_name().get(key, ()))
    most = max(counts.values(), default=0)
    return [site for site, count in counts.items() if count == most]


def _is_only_abbreviated(site: Site, keys: set[str]) -> bool:
    """Return whether the names fit a state only as "Mo." fits Missouri, which holds in qualifiers alone."""
    full_names = (name_key(name) for name in site.names if not name.endswith("."))
    return site.type is SiteType.STATE and keys.isdisjoint(full_names)


def _is_surely_town(site: Site, qualifying_places: list[list[Site]]) -> bool:
    """Return whether a qualifier means this town, and not a state of the same name, as "(New York)" may."""
    if site.type not in TOWNS:
        return False
    namesakes = next(each for each in qualifying_places if site in each)
    is_only_qualifier = len(qualifying_places) == 1
    may_be_state = any(
        each.type is SiteType.STATE and site.distance_km(each) > MAX_TOWN_RADIUS_KM for each in namesakes
    )
    return not is_only_qualifier or (_is_well_known(site) and not may_be_state)


def _choose(namesakes: list[Site]) -> Site | None:
    """Return the one place that the name is sure to mean, if there is one."""
    countries = [site for site in namesakes if site.type is SiteType.COUNTRY]
    # The city of Mexico is not what "Mexico" means, but the city of Quebec will do for the province too.
    rest = [site for site in namesakes if not any(country.contains(site) for country in countries)]
    rest = [site for site in rest if not any(_stands_for(other, site) for other in rest)]
    sites = [*countries, *rest]
    winners = [site for site in sites if all(other is site or outranks(site, other) for other in sites)]
    return winners[0] if len(winners) == 1 else None


def _stands_for(town: Site, division: Site) -> bool:
    return (
        town.type in TOWNS and division.type in DIVISIONS and division.contains(town) and _is_well_known(town)
    )


def outranks(site: Site, namesake: Site) -> bool:
    """Return whether a name with no qualifier means `site`, although `namesake` has that name too."""
    if site.type not in TOWNS and site.type is not SiteType.COUNTY and namesake.type is SiteType.TOWN:
        # Catalogues give the bare name to the country or the state, and a qualifier to the town.
        return site.type is SiteType.COUNTRY or namesake.population < MIN_RIVAL_OF_STATE
    if namesake.type in (SiteType.RIVER, SiteType.FEATURE):
        return site.type is SiteType.COUNTRY
    if _is_nordic(site) and not _is_nordic(namesake):
        return namesake.population < MIN_FOREIGN_RIVAL_SHARE * site.population
    if namesake.population >= MIN_RIVAL_SHARE * site.population:
        return False
    is_famous = site.type is not SiteType.TOWN or site.population >= MIN_METROPOLIS_POPULATION
    return is_famous or namesake.population < MIN_RIVAL_POPULATION


def _is_nordic(site: Site) -> bool:
    return site.area.startswith(NORDIC_COUNTRIES)


def _is_well_known(town: Site) -> bool:
    return town.type is SiteType.CAPITAL or town.population >= MIN_KNOWN_POPULATION or _is_nordic(town)
