"""Allows for works that were published in several volumes, each of which is an edition with a number."""

from collections import Counter, defaultdict

from graph import fields
from graph import vocabulary as v
from graph.access.loader import TripleLoader
from graph.directory.extract import Extract, Links

# A part that has been published more often than this, as the first part of a play may be, stands alone.
MAX_LONE_EDITIONS = 2


def allow_for_volumes(loader: TripleLoader, extracted: Extract) -> None:
    """Count each set of volumes as one edition, and mark as derived a work that is only one volume."""
    editions = {edition for work in extracted.editions for edition in loader.links(work, v.HAS_EDITION)}
    loader.load(editions, (v.PART_NUMBER,))
    if not (numbered := {edition for edition, _ in loader.pairs(editions, (v.PART_NUMBER,))}):
        return
    stated = extracted.links[fields.DERIVATION]
    lone_volumes = set()
    for work, count in list(extracted.editions.items()):
        if volumes := numbered.intersection(loader.links(work, v.HAS_EDITION)):
            copies = _copies_by_language(loader, volumes)
            extracted.editions[work] += sum(max(each.values()) for each in copies) - len(volumes)
            if len(volumes) == count <= MAX_LONE_EDITIONS and len(set().union(*copies)) == 1:
                lone_volumes.add(work)
    lone_volumes.difference_update(stated.sources)
    extracted.links[fields.DERIVATION] = Links(
        [*stated.sources, *lone_volumes], [*stated.targets, *[v.VOLUME] * len(lone_volumes)]
    )


def _copies_by_language(loader: TripleLoader, volumes: set[str]) -> list[Counter[str]]:
    """Return, for each language, how many editions there are of each volume, by its number."""
    copies: dict[frozenset[str], Counter[str]] = defaultdict(Counter)
    for volume in volumes:
        languages = frozenset(loader.links(volume, v.LANGUAGE))
        copies[languages][min(map(str, loader.values(volume, v.PART_NUMBER)))] += 1
    return list(copies.values())
