"""Links that no single record states: subjects to loaded vocabularies, and names to each other.

They are worked out again after every import, so it does not matter whether records, authority records or
vocabularies come first.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple, cast

from graph import vocabulary as v
from graph.access.loader import Aliases, TripleLoader
from graph.rdf.sparql import query
from graph.rdf.terms import Statement, Text, to_line
from graph.runtime.batches import batches
from graph.stores.base import Store
from graph.text.languages import PORTAL_LANGUAGES
from ingest.curated.names import NameJoins
from ingest.marc.authorities import bearers_of
from ingest.marc.convert import Heading
from ingest.marc.identity import Name, same_things
from ingest.record_store.conversions import Conversions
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
    same = dict(same_things(names, known, joined.with_curators_aliases(apart)))
    rejoined = joined.update(names, same)
    statements.update((one, v.IDENTICAL, other) for one, other in same.items() if one not in joined.joins)
    return NameMatches([*map(to_line, statements), *joined.lines()], rejoined)


def stage_matches(store: Store, conversions: Conversions, name_lines: Iterable[str], staged: Staged) -> None:
    """Stage the whole graph of matches: the lines that `match_names` gave, and the matches of subjects."""
    staged.is_exact = True
    staged.replace_all(store)
    staged.add(name_lines)
    staged.add(map(to_line, set(_match_headings(store, conversions.headings()))))


def _match_headings(store: Store, headings: Sequence[Heading]) -> Iterator[Statement]:
    """Yield the statements that match subject headings to the concepts of loaded vocabularies.

    For example, KAUNO's "noidat" may not be loaded while YSO's is. The heading then borrows YSO's Swedish and
    English names, and its place in the hierarchy.
    """
    if not headings or not list(store.select(query("ingest/vocabulary", concept_class=[v.CONCEPT]))):
        return
    spellings: dict[str, set[Text]] = defaultdict(set)
    for iri, label in headings:
        languages = [label.language] if label.language else PORTAL_LANGUAGES
        # Cataloguers begin a heading with a capital, and Finto's vocabularies do not.
        texts = {label.text, label.text[0].lower() + label.text[1:]}
        spellings[iri].update(Text(text, language) for text in texts for language in languages)

    labels: dict[str, set[Text]] = defaultdict(set)

    def bearers_by(term: str, names: set[Text]) -> dict[Text, set[str]]:
        bearers = defaultdict(set)
        for batch in batches(names):
            asked = query(
                "ingest/concepts", names=batch, term=[term], name_term=[v.NAME], concept_class=[v.CONCEPT]
            )
            for name, concept, label in cast(Iterator[tuple[Text, str, Text]], store.select(asked)):
                bearers[name].add(concept)
                labels[concept].add(label)
        return bearers

    wanted = set().union(*spellings.values())
    preferred = bearers_by(v.NAME, wanted)
    alternative = bearers_by(v.OTHER_NAME, wanted - preferred.keys())
    matches = {}
    for iri, names in spellings.items():
        bearers = alternative if names.isdisjoint(preferred) else preferred
        candidates = {concept for name in names for concept in bearers.get(name, ())} - {iri}
        richest = max((len(labels[concept]) for concept in candidates), default=0)
        best = [concept for concept in candidates if len(labels[concept]) == richest]
        if len(best) == 1:
            matches[iri] = best[0]

    loader = TripleLoader(store, Aliases({}))
    loader.load(matches, (v.TYPE, v.NAME))
    for iri, concept in matches.items():
        own = {text.language for text in loader.texts(iri, v.NAME)}
        yield from ((iri, v.LABEL, label) for label in labels[concept] if label.language not in own)
        # A concept of a loaded vocabulary has a hierarchy of its own.
        if v.CONCEPT not in loader.values(iri, v.TYPE):
            yield iri, v.MATCHES, concept
