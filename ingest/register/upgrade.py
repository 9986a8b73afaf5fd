"""Brings the redirects of format version 1 into the register."""

import sqlite3
from collections.abc import Iterable, Mapping

from graph.access.loader import Aliases, TripleLoader
from graph.directory.identity import find_aliases
from graph.models import Resource
from graph.stores.base import Store
from ingest.register.pointers import Pointers
from ingest.statements.described import described

_TASK = "redirects"


def adopt_redirects(database: sqlite3.Connection, store: Store) -> None:
    """Make a pointer of each address that redirected, once after the record store has been migrated.

    Version 1 kept these only in Django's database. Those that `owl:sameAs` explains need no pointer.
    """
    if not database.execute("DELETE FROM upgrade_task WHERE name = ?", [_TASK]).rowcount:
        return
    aliases = find_aliases(TripleLoader(store, Aliases({})))
    redirects: Iterable[tuple[str, str]] = Resource.objects.exclude(merged_into=None).values_list(
        "iri", "merged_into__iri"
    )
    moves = {old: new for old, new in redirects if old not in aliases.canonical}
    adopt_moves(database, store, moves)


def adopt_moves(database: sqlite3.Connection, store: Store, moves: Mapping[str, str]) -> None:
    """Make a pointer of each move from one IRI to another, unless the first has one or is in use again."""
    pointers, in_use = Pointers(database), described(store, moves)
    for old, new in sorted(moves.items()):
        if old not in pointers and old not in in_use:
            pointers.point(old, new)
