"""Reads the store without the graphs that are made from records, which leaves what curators have said."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import product

from graph import vocabulary as v
from graph.access.loader import DATE_TERMS, LABELS, Aliases, TripleLoader
from graph.directory.identity import find_forms
from graph.fields import Step
from graph.rdf.sparql import query
from graph.rdf.terms import Term, Text
from graph.runtime.batches import batches
from graph.stores.base import STAGING, ResultRow, Store
from ingest.register.pointers import WORKS

_DERIVED_GRAPHS = (v.RECORDS_GRAPH, v.MATCHES_GRAPH, v.REGISTER_GRAPH)


class CuratedGraph:
    """A cache of curated statements. Call `load` first, and then read with `values`, `links` and `texts`.

    A thing is read under all the IRIs that curators have made one with it.
    """

    def __init__(self, store: Store) -> None:
        self.store = store
        self._values: dict[str, dict[str, list[Term]]] = defaultdict(dict)
        # The predicates that each subject has in a source, as opposed to librarians' edits.
        self._sourced: dict[str, set[str]] = defaultdict(set)
        self._loaded: dict[Step, set[str]] = defaultdict(set)
        self._loaded_for_all: set[Step] = set()
        self._dates = TripleLoader(store, Aliases({}))

    @cached_property
    def forms(self) -> set[str]:
        """The classes that works have."""
        return find_forms(TripleLoader(self.store, Aliases({})))

    @cached_property
    def apart(self) -> dict[str, set[str]]:
        """For each IRI, those that `owl:differentFrom` says it is not."""
        return _both_ways(self.column(v.DIFFERENT))

    @cached_property
    def merged_away(self) -> set[str]:
        """The IRIs that a librarian has merged into another."""
        return {iri for iri, _ in self.column(v.MERGED_INTO)}

    @cached_property
    def same(self) -> dict[str, set[str]]:
        """For each IRI that curators have made one with another, all the IRIs of its thing."""
        links = (*self.column(v.IDENTICAL), *self.column(v.MERGED_INTO))
        # An import also sees the links that a librarian's split has hidden.
        neighbours = _both_ways(pair for pair in links if pair[1] not in self.apart.get(pair[0], ()))
        groups: dict[str, set[str]] = {}
        for iri in neighbours:
            if iri not in groups:
                group = new = {iri}
                while new := set().union(*(neighbours[each] for each in new)) - group:
                    group = group | new
                groups |= dict.fromkeys(group, group)
        return groups

    def iris(self, *iris: str) -> set[str]:
        """Return the IRIs together with all those that curators have made one with them."""
        return set(iris).union(*(self.same.get(iri, ()) for iri in iris))

    def are_apart(self, ones: Iterable[str], others: Iterable[str]) -> bool:
        """Return whether `owl:differentFrom` links any of some IRIs to any of some others."""
        different = set[str]().union(*(self.apart.get(iri, ()) for iri in ones))
        return not different.isdisjoint(others)

    def column(self, predicate: str) -> Iterator[tuple[str, str]]:
        """Yield every link that has one predicate. This needs no `load`."""
        rows = self._select("column", predicate=[predicate])
        return ((str(subject), value) for _, subject, value in rows if isinstance(value, str))

    def linking_to(self, iris: Iterable[str], predicates: Step) -> Iterator[tuple[str, str]]:
        """Yield the links that lead to some things by any of the predicates. This needs no `load`."""
        for batch in batches(iris):
            rows = self._select("linking_to", nodes=batch, predicates=predicates)
            yield from ((str(subject), str(value)) for subject, value in rows)

    def load(self, iris: Iterable[str], predicates: Step) -> None:
        """Load some fields of some things."""
        if predicates in self._loaded_for_all:
            return
        wanted = self.iris(*iris) - self._loaded[predicates]
        self._loaded[predicates] |= wanted
        for batch in batches(wanted):
            for row in self._select("about", nodes=batch, predicates=predicates):
                self._remember(*row)

    def load_for_all(self, predicates: Step) -> None:
        """Load some fields of every thing, which is quicker than asking for most things one by one."""
        self._loaded_for_all.add(predicates)
        for predicate in predicates:
            for graph, subject, value in self._select("column", predicate=[predicate]):
                self._remember(graph, subject, predicate, value)

    def _remember(self, graph: Term, subject: Term, predicate: Term, value: Term) -> None:
        self._values[str(subject)].setdefault(str(predicate), []).append(value)
        if graph != v.EDITS_GRAPH:
            self._sourced[str(subject)].add(str(predicate))

    def loaded(self) -> list[str]:
        """Return every IRI that has loaded values."""
        return list(self._values)

    def borrow(self, iris: Iterable[str]) -> None:
        """Load the names and years of birth that records give, for the people whom librarians link to."""
        loader, wanted, terms = (
            TripleLoader(self.store, Aliases({})),
            set(iris),
            (*LABELS, v.OTHER_NAME, v.BORN),
        )
        # A heading that has been corrected since leads to the one that has the name.
        loader.load(loader.walk(wanted, [(v.IDENTICAL,)]) | wanted, terms)
        for iri, term in product(wanted, terms):
            found = [
                each for node in (iri, *loader.links(iri, v.IDENTICAL)) for each in loader.values(node, term)
            ]
            self._values[iri].setdefault(term, []).extend(found)

    def is_curated(self, iri: str) -> bool:
        """Return whether a source names a loaded thing under this very IRI, or a librarian has made it."""
        return iri.startswith(v.MADE) or not self._sourced.get(iri, set()).isdisjoint(LABELS)

    def load_dates(self, dates: Iterable[str]) -> None:
        """Load what `year` needs for these dates."""
        self._dates.load(dates, DATE_TERMS)

    def values(self, iri: str, *predicates: str) -> list[Term]:
        """Return a thing's loaded values, each once."""
        described = [self._values[each] for each in self.same.get(iri, (iri,)) if each in self._values]
        found = {value for own in described for term in predicates for value in own.get(term, ())}
        return sorted(found, key=repr)

    def links(self, iri: str, *predicates: str) -> list[str]:
        """Return those of a thing's loaded values that are IRIs."""
        return [value for value in self.values(iri, *predicates) if isinstance(value, str)]

    def texts(self, iri: str, *predicates: str) -> list[Text]:
        """Return those of a thing's loaded values that are literals."""
        return [value for value in self.values(iri, *predicates) if isinstance(value, Text)]

    def year(self, iri: str, predicate: str) -> int | None:
        """Return the earliest year of a thing's dates in one field."""
        return min(filter(None, map(self._dates.year, self.values(iri, predicate))), default=None)

    def filled(self, iri: str) -> set[str]:
        """Return the loaded predicates for which a thing's source, or the librarian who made it, has values.

        What a librarian adds to a source's thing does not count: it was added to what the page showed.
        """
        iris = self.iris(iri)
        sourced = set[str]().union(*(self._sourced.get(each, ()) for each in iris))
        return sourced or set[str]().union(*(self._values.get(each, ()) for each in iris))

    def main_iri(self, iri: str) -> str:
        """Return the IRI under which curators describe a loaded thing, whichever of its IRIs is given."""

        def rank(each: str) -> tuple[object, ...]:
            is_typed = v.TYPE in self._values.get(each, ())
            return (
                not is_typed,
                each.startswith(WORKS),
                each in self.merged_away,
                each.startswith(v.OWN),
                each,
            )

        return min(self.same[iri], key=rank) if iri in self.same else iri

    def _select(self, name: str, **terms: Iterable[Term]) -> Iterable[ResultRow]:
        return self.store.select(
            query(f"ingest.curated/{name}", derived=_DERIVED_GRAPHS, staging=[STAGING], **terms)
        )


def _both_ways(links: Iterable[tuple[str, str]]) -> dict[str, set[str]]:
    neighbours: dict[str, set[str]] = {}
    for one, other in links:
        neighbours.setdefault(one, set()).add(other)
        neighbours.setdefault(other, set()).add(one)
    return neighbours
