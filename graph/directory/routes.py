"""Follows several of the directory's links in a row, from many things at once."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from graph.directory.hierarchy import Matrix, matrix
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from graph.fields import Field


@dataclass(frozen=True)
class Hop:
    """One step along the links of any of some fields, from source to target or backwards."""

    fields: tuple[Field, ...]
    backwards: bool = False


def hop(*fields: Field) -> Hop:
    """Return a step from things to their values in any of the fields."""
    return Hop(fields)


def back(*fields: Field) -> Hop:
    """Return a step from values to the things that have them in any of the fields."""
    return Hop(fields, backwards=True)


@dataclass(frozen=True)
class Route:
    """Steps that are taken one after another, such as from a work to its authors to their nationality."""

    hops: tuple[Hop, ...]
    # Whether it also reaches everything that is broader than the things where it ends.
    upwards: bool = False


def step(directory: Directory, starts: Numbers, hop: Hop, *, reverse: bool = False) -> tuple[Any, Any, Any]:
    """Return three parallel arrays: the start, end and role of each link that the hop takes from `starts`."""
    if hop.backwards != reverse:
        links = directory.links_to(starts, *hop.fields)
        return links["target"], links["source"], links["role"]
    links = directory.links_from(starts, *hop.fields)
    return links["source"], links["target"], links["role"]


def reach(directory: Directory, starts: Numbers, route: Route) -> Matrix:
    """Return a matrix whose row i marks the things that the route reaches from `starts[i]`."""
    size = len(directory.kinds)
    found = None
    ends = starts
    for each in route.hops:
        sources, targets, _ = step(directory, ends, each)
        taken = matrix(sources, targets, size)
        found = taken[starts] if found is None else found @ taken
        ends = np.unique(targets)
    return found @ directory.ancestors if route.upwards else found


def dependants(directory: Directory, changed: Numbers, route: Route) -> Numbers:
    """Return the changed things, and the things whose route passes through one of them."""
    found = directory.with_narrower(changed) if route.upwards else changed
    for each in reversed(route.hops):
        _, earlier, _ = step(directory, found, each, reverse=True)
        found = np.union1d(earlier, changed)
    return found
