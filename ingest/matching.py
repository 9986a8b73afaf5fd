"""Links that no single record states: subjects to loaded vocabularies, and names to each other.

They are worked out again after every import, so it does not matter whether records or vocabularies
come first.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import cast

from graph import vocabulary as v
from graph.languages import PORTAL_LANGUAGES
from graph.reader import Aliases, Reader, batches
from graph.sparql import query
from graph.stores.base import Store
from graph.terms import Statement, Text, to_line
from ingest.marc.convert import Heading
from ingest.marc.identity import same_things
from ingest.records import Records
from ingest.staging import Staged

GRAPH = v.GRAPHS + "matches"


def stage_matches(store: Store, records: Records, staged: Staged) -> None:
    staged.replaced.update(str(row[0]) for row in store.select(query("ingest/subjects", graph=[GRAPH])))
    statements: set[Statement] = {(one, v.IDENTICAL, other) for one, other in same_things(records.names())}
    statements.update(_match_headings(store, records.headings()))
    staged.add(map(to_line, statements))


def _match_headings(store: Store, headings: Sequence[Heading]) -> Iterator[Statement]:
    """KAUNO's "noidat" is not loaded, but YSO's is: borrow its Swedish and English, and its place in YSO."""
    spellings: dict[str, set[Text]] = defaultdict(set)
    for iri, label in headings:
        languages = [label.language] if label.language else PORTAL_LANGUAGES
        spellings[iri].update(Text(label.text, language) for language in languages)

    bearers: dict[Text, set[str]] = defaultdict(set)
    labels: dict[str, set[Text]] = defaultdict(set)
    for batch in batches(set().union(*spellings.values())):
        asked = query("ingest/concepts", names=batch, name_term=[v.NAME], concept_class=[v.CONCEPT])
        for name, concept, label in cast(Iterator[tuple[Text, str, Text]], store.select(asked)):
            bearers[name].add(concept)
            labels[concept].add(label)

    reader = Reader(store, Aliases({}))
    reader.load(spellings, (v.TYPE, v.NAME))
    for iri, names in spellings.items():
        candidates = {concept for name in names for concept in bearers.get(name, ())} - {iri}
        richest = max((len(labels[concept]) for concept in candidates), default=0)
        best = [concept for concept in candidates if len(labels[concept]) == richest]
        if len(best) != 1:
            continue
        own = {text.language for text in reader.texts(iri, v.NAME)}
        yield from ((iri, v.LABEL, label) for label in labels[best[0]] if label.language not in own)
        # A concept of a loaded vocabulary has a hierarchy of its own.
        if v.CONCEPT not in reader.values(iri, v.TYPE):
            yield iri, v.MATCHES, best[0]
