"""Tells the graph which identities have given way to others, so that it reads them as one thing."""

import sqlite3

from graph import vocabulary as v
from graph.rdf.terms import Statement, to_line
from graph.stores.base import Store
from ingest.register.decisions import Decisions
from ingest.register.pointers import Pointers
from ingest.statements.described import described
from ingest.statements.stage import Staged


def published_pointers(database: sqlite3.Connection, pointers: Pointers) -> dict[str, str]:
    """Map each identity that has given way, by the rules or by a merge, to the one that stands for it."""
    merged = Decisions(database, pointers).merged()
    resolved = {old: pointers.resolve(old) for old, _ in pointers}
    return {old: merged.get(new, new) for old, new in resolved.items()} | merged


def stage_pointers(store: Store, database: sqlite3.Connection, pointers: Pointers, staged: Staged) -> None:
    """Stage the whole graph of the register.

    An IRI of ours is the same as its successor for good. An authority's ID only redirects while no source
    describes it, since the record may have had another person's ID by mistake.
    """
    staged.is_exact = True
    staged.replace_all(store)
    in_use = described(store, [old for old, _ in pointers])
    statements: list[Statement] = []
    for old, new in published_pointers(database, pointers).items():
        if old.startswith(v.OWN):
            statements.append((old, v.IDENTICAL, new))
        if old not in in_use:
            statements.append((old, v.MERGED_INTO, new))
    staged.add(map(to_line, statements))
