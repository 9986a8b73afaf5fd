"""Following several links in a row, from many things at once."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from graph.directory.hierarchy import Matrix, matrix
from graph.directory.layout import Numbers
from graph.directory.read import Directory
from graph.fields import Field


@dataclass(frozen=True)
class Hop:
    fields: tuple[Field, ...]
    backwards: bool = False


def hop(*fields: Field) -> Hop:
    return Hop(fields)


def back(*fields: Field) -> Hop:
    return Hop(fields, backwards=True)


@dataclass(frozen=True)
class Route:
    hops: tuple[Hop, ...]
    # Whether it goes on to all that is broader than where it ends.
    upwards: bool = False


def step(directory: Directory, starts: Numbers, hop: Hop, *, reverse: bool = False) -> tuple[Any, Any, Any]:
    """The start, the end and the role of each link that the hop takes from the starts."""
    if hop.backwards != reverse:
        links = directory.links_to(starts, *hop.fields)
        return links["target"], links["source"], links["role"]
    links = directory.links_from(starts, *hop.fields)
    return links["source"], links["target"], links["role"]


def reach(directory: Directory, starts: Numbers, route: Route) -> Matrix:
    """Row i marks what the route reaches from `starts[i]`."""
    size = len(directory.kinds)
    found, ends = None, starts
    for each in route.hops:
        froms, tos, _ = step(directory, ends, each)
        taken = matrix(froms, tos, size)
        found, ends = taken[starts] if found is None else found @ taken, np.unique(tos)
    return found @ directory.ancestors if route.upwards else found


def dependants(directory: Directory, changed: Numbers, route: Route) -> Numbers:
    """The things whose route passes through one of the changed things."""
    found = directory.with_narrower(changed) if route.upwards else changed
    for each in reversed(route.hops):
        found = np.union1d(step(directory, found, each, reverse=True)[1], changed)
    return found
