"""Reads things under all their IRIs, so that a rule on one IRI holds for the whole thing."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from editor.overrides.database import Key, Ledger, Quad, Rule
from graph import vocabulary as v
from graph.access.loader import LABELS
from graph.rdf.sparql import query
from graph.rdf.terms import as_stored, serialise
from graph.runtime.batches import batches
from graph.stores.base import STAGING, Store
from graph.subjects.vocabularies import EQUIVALENT

# The terms that a merge writes.
MERGED = (v.IDENTICAL, v.MERGED_INTO)
# The terms that make two IRIs one thing, and those together with the one that keeps two apart.
SAME = (*MERGED, *EQUIVALENT)
IDENTITY = (*SAME, v.DIFFERENT)


def stored_quads(store: Store, subjects: Iterable[str]) -> set[Quad]:
    """Return all that the store says of some subjects, with the graph of each statement."""
    quads = {
        Quad(str(graph), str(subject), str(predicate), serialise(value))
        for batch in batches(subjects)
        for graph, subject, predicate, value in store.select(
            query("editor/quads", subjects=batch, staging=[STAGING])
        )
    }
    # Many endpoints show their named graphs in the default graph too.
    named = {quad.key for quad in quads if quad.graph}
    return {quad for quad in quads if quad.graph or quad.key not in named}


def iri_in(value: str) -> str:
    """Return the IRI that a rule's or a quad's value is, or "" if it is a text."""
    return value[1:-1] if value.startswith("<") else ""


@dataclass(eq=False)
class Thing:
    """One thing, with its statements and rules under all its IRIs. Those that join IRIs are left out."""

    iris: set[str]
    stored: set[Quad] = field(default_factory=set)
    hidden: set[Quad] = field(default_factory=set)
    rules: dict[Key, Rule] = field(default_factory=dict)

    @property
    def from_sources(self) -> set[Quad]:
        """What imports have said of it, whether or not a rule hides it."""
        return {quad for quad in self.stored if quad.graph != v.EDITS_GRAPH} | self.hidden

    @property
    def is_described(self) -> bool:
        """Whether a source describes it."""
        return any(quad.graph != v.MATCHES_GRAPH for quad in self.from_sources)

    @property
    def exists(self) -> bool:
        """Whether a source describes it, or a librarian has made it."""
        made = (rule.adds and not rule.sourced for key, rule in self.rules.items() if key.predicate == v.TYPE)
        return self.is_described or any(made)

    def values(self, *predicates: str) -> set[str]:
        """Return the values that it has or had in some fields, written as in N-Triples."""
        return {quad.value for quad in self.stored | self.hidden if quad.predicate in predicates}


class Things:
    """The things that have been loaded from a store and its ledger, by any of their IRIs."""

    def __init__(self, store: Store, ledger: Ledger) -> None:
        self._store = store
        self._ledger = ledger
        self._by_iri: dict[str, Thing] = {}

    def __getitem__(self, iri: str) -> Thing:
        return self._by_iri[iri]

    def load(self, iris: Iterable[str]) -> set[Thing]:
        """Load the things that have these IRIs, and return them."""
        wanted = set(iris) - {""}
        stored, same = self._follow_links(wanted - self._by_iri.keys())
        for iri in same:
            if iri not in self._by_iri:
                thing = Thing(_reachable(iri, same))
                self._by_iri.update(dict.fromkeys(thing.iris, thing))
        for quad in stored:
            if quad.predicate not in IDENTITY:
                self[quad.subject].stored.add(quad)
        for quad in self._ledger.hidden(same):
            if quad.predicate not in IDENTITY:
                self[quad.subject].hidden.add(quad)
        for key, rule in self._ledger.rules(same).items():
            if key.predicate not in IDENTITY:
                self[key.subject].rules[key] = rule
        return {self[iri] for iri in wanted}

    def load_values(self, values: Iterable[str]) -> None:
        """Load what `headings` needs for these values."""
        things = self.load(map(iri_in, values))
        self.load(iri_in(series) for thing in things for series in thing.values(v.PART_SERIES))

    def headings(self, value: str) -> list[str]:
        """Return the names of a linked thing. A numbered part goes by the name of its series."""
        if not iri_in(value):
            return []
        thing = self[iri_in(value)]
        named = [thing, *(self[iri] for each in thing.values(v.PART_SERIES) if (iri := iri_in(each)))]
        return sorted({str(as_stored(name)) for each in named for name in each.values(*LABELS)})

    def _follow_links(self, iris: set[str]) -> tuple[set[Quad], dict[str, set[str]]]:
        """Return the quads of the IRIs and of all that are the same, and for each IRI those next to it."""
        stored: set[Quad] = set()
        same: dict[str, set[str]] = defaultdict(set)
        seen: set[str] = set()
        while iris:
            seen |= iris
            quads = stored_quads(self._store, iris)
            stored |= quads
            links = [(quad.subject, iri_in(quad.value)) for quad in quads if quad.predicate in SAME]
            for one, other in (*zip(iris, iris, strict=True), *links, *self._links_to(iris)):
                if other:
                    same[one].add(other)
                    same[other].add(one)
            iris = same.keys() - seen
        return stored, same

    def _links_to(self, iris: set[str]) -> list[tuple[str, str]]:
        return [
            (str(one), str(other))
            for batch in batches(iris)
            for term in SAME
            for one, other in self._store.select(
                query("editor/linked_from", objects=batch, predicate=[term], staging=[STAGING])
            )
            if not str(one).startswith("_:")
        ]


def _reachable(iri: str, same: dict[str, set[str]]) -> set[str]:
    found = new = {iri}
    while new := {other for each in new for other in same[each]} - found:
        found = found | new
    return found
