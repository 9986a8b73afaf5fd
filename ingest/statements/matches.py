"""Links that no single record states: subjects to loaded vocabularies, and names to each other.

They are worked out again after every import, so it does not matter whether records, authority records or
vocabularies come first.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from graph import vocabulary as v
from graph.rdf.sparql import query
from graph.rdf.terms import Statement, Text, to_line
from graph.stores.base import Store
from ingest.curated.names import NameJoins
from ingest.marc.authorities import bearers_of
from ingest.marc.identity import Name, same_things
from ingest.record_store.conversions import Conversions
from ingest.statements.concepts import match_headings
from ingest.statements.stage import Staged


def matched_names(store: Store) -> dict[str, str]:
    """Map each name that the store's matches join to others to the IRI that stands for them all."""
    rows = store.select(query("ingest/links", graph=[v.MATCHES_GRAPH], predicate=[v.IDENTICAL]))
    return {str(one): str(other) for one, other in rows}


class NameMatches(NamedTuple):
    """The lines that make names one, and the names that have just joined a curated thing or left one."""

    lines: list[str]
    rejoined: set[str]


def match_names(
    conversions: Conversions,
    names: Sequence[Name],
    apart: Iterable[tuple[Collection[str], Collection[str]]],
    joined: NameJoins,
) -> NameMatches:
    """Match the records' names to each other, and update `joined`. `apart` is as for `same_things`."""
    known = conversions.spellings()
    statements: set[Statement] = set()
    for authority, bearers in bearers_of(conversions.authorities(), names):
        first = bearers[0]
        known += ((first.iri, other.iri) for other in bearers[1:])
        forms = (name for key, name in authority.forms if key != first.key)
        statements.update((first.iri, v.PERSON_OTHER_NAME, Text(name)) for name in forms)
    same = dict(same_things(names, known, joined.with_curators_aliases(apart), conversions.uses_of_names()))
    rejoined = joined.update(names, same)
    statements.update((one, v.IDENTICAL, other) for one, other in same.items() if one not in joined.joins)
    return NameMatches([*map(to_line, statements), *joined.lines()], rejoined)


def stage_matches(store: Store, conversions: Conversions, name_lines: Iterable[str], staged: Staged) -> None:
    """Stage the whole graph of matches: the lines that `match_names` gave, and the matches of subjects."""
    staged.is_exact = True
    staged.replace_all(store)
    staged.add(name_lines)
    staged.add(map(to_line, set(match_headings(store, conversions.headings()))))
