"""Reading the graph in batches: one query for each step outwards, however many nodes it reaches."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from sys import intern
from typing import Any, cast

from graph import vocabulary as v
from graph.fields import Step
from graph.rdf.sparql import query
from graph.rdf.terms import Statement, Term, Text, as_stored
from graph.runtime.batches import batches
from graph.stores.base import STAGING, ResultRow, Store
from graph.subjects.vocabularies import HEADINGS, NAMESPACES
from graph.text import values
from graph.text.labels import choose_label

LABELS: Step = (v.NAME, v.LABEL)
DATE_TERMS: Step = (*LABELS, v.EARLIEST_START, v.LATEST_START, v.EARLIEST_END, v.LATEST_END)

# When a heading or a vocabulary's concept is joined to another, its names no longer count as preferred ones.
_SUBJECT_IRIS = (*HEADINGS, *NAMESPACES)

# The values of one predicate, by subject.
Column = dict[str, list[Term]]


class Aliases:
    """The groups of IRIs that `owl:sameAs` makes one thing. Each group has one canonical IRI."""

    def __init__(self, canonical: Mapping[str, str]) -> None:
        self.canonical = canonical
        self.others: dict[str, list[str]] = {}
        for alias, iri in canonical.items():
            self.others.setdefault(iri, []).append(alias)

    def resolve(self, iri: str) -> str:
        """Return the canonical IRI of a thing. An IRI that is nobody's alias is returned as it is."""
        return self.canonical.get(iri, iri)

    def expand(self, iris: Iterable[str]) -> list[str]:
        """Return the canonical IRIs together with all their aliases."""
        return [alias for iri in iris for alias in (iri, *self.others.get(iri, ()))]


class TripleLoader:
    """A cache of statements that is filled from a store in batches, and keyed by canonical IRIs.

    First call `describe`, `load` or `walk`, which query the store. Then read with `values`, `links`, `texts`
    and the like, which do not. With `whole`, a predicate is loaded for the entire catalogue at once, which
    suits a full rebuild.
    """

    def __init__(self, store: Store, aliases: Aliases, *, whole: bool = False) -> None:
        self.store = store
        self.aliases = aliases
        self.whole = whole
        self._columns: dict[str, Column] = defaultdict(dict)
        self._loaded_columns: set[str] = set()
        self._has_everything = False
        self._described: set[str] = set()
        # Indexes leave here what they have worked out from the statements, for other indexes to use.
        self.notes: dict[str, Any] = {}
        self._loaded_subjects: dict[Step, set[str]] = defaultdict(set)

    def describe(self, subjects: Iterable[str]) -> None:
        """Load every statement about the subjects."""
        wanted = set(subjects) - self._described
        self._described |= wanted
        for batch in batches(self.aliases.expand(wanted)):
            self._remember(self._select("describe", subjects=batch))

    def load(self, subjects: Iterable[str], predicates: Step) -> None:
        """Load the subjects' values for these predicates, skipping what is loaded already."""
        if self.whole:
            self.load_columns(predicates)
            return
        wanted = set(subjects) - self._described
        for earlier_predicates, earlier_subjects in self._loaded_subjects.items():
            if set(predicates).issubset(earlier_predicates):
                wanted -= earlier_subjects
        self._loaded_subjects[predicates] |= wanted
        for batch in batches(self.aliases.expand(wanted)):
            self._remember(self._select("values", subjects=batch, predicates=predicates))

    def adopt(self, subject: str, predicates: Step, statements: Iterable[Statement]) -> None:
        """Mark a subject's predicates as loaded, with statements that another loader has read.

        They must come from the same snapshot.
        """
        self._loaded_subjects[predicates].add(subject)
        self._remember(statements)

    def load_columns(self, predicates: Step) -> None:
        """Load these predicates for every subject in the catalogue."""
        if self._has_everything:
            return
        for predicate in set(predicates) - self._loaded_columns:
            self._loaded_columns.add(predicate)
            rows = self._rows("column", predicate=[predicate])
            # One string for each IRI, however often it comes, halves the memory of a large catalogue.
            self._remember(
                (intern(cast(str, subject)), predicate, intern(value) if type(value) is str else value)
                for subject, value in rows
            )

    def load_everything(self, lines: Iterable[str]) -> None:
        """Load the whole store from lines of N-Triples, at a fifth of the cost of querying it.

        Aliases are not resolved. Call `rename` once they are known.
        """
        columns: dict[str, Column] = defaultdict(dict)
        parsed_iris: dict[str, str] = {}
        previous_subject = subject = ""
        value: Term
        for line in lines:
            # A line is `<subject> <predicate> value .\n`. The slices cut off the brackets and its ending.
            raw_subject, predicate, rest = line.split(" ", 2)
            if raw_subject != previous_subject:
                previous_subject = raw_subject
                subject = intern(raw_subject[1:-1])
            if rest[0] == "<":
                value = parsed_iris.get(rest) or parsed_iris.setdefault(rest, intern(rest[1:-4]))
            else:
                value = as_stored(rest[:-3])
            column = columns[predicate]
            if subject in column:
                column[subject].append(value)
            else:
                column[subject] = [value]
        self._columns.update((predicate[1:-1], column) for predicate, column in columns.items())
        # The same statement may be in several graphs.
        for column in columns.values():
            column.update({s: list(dict.fromkeys(found)) for s, found in column.items() if len(found) > 1})
        self.whole = self._has_everything = True

    def rename(self, aliases: Aliases) -> None:
        """Start using these aliases, and move the statements loaded so far to the canonical IRIs."""
        self.aliases = aliases
        alias_iris = aliases.canonical.keys()
        if not alias_iris:
            return
        for predicate, column in list(self._columns.items()):
            affected = [
                subject
                for subject, objects in column.items()
                if subject in alias_iris or not alias_iris.isdisjoint(objects)
            ]
            self._remember(
                [(subject, predicate, value) for subject in affected for value in column.pop(subject)]
            )

    def walk(self, subjects: Iterable[str], path: Sequence[Step]) -> set[str]:
        """Follow a path from the subjects, loading each step, and return the IRIs at its end."""
        nodes = set(subjects)
        for step in path:
            self.load(nodes, step)
            nodes = {value for _, value in self.pairs(nodes, step) if isinstance(value, str)}
        return nodes

    def referrers(self, objects: Iterable[str], predicates: Step) -> dict[str, set[str]]:
        """Map each of the objects to the subjects that link to it by one of the predicates.

        This queries the store, so it needs no `load` first.
        """
        wanted = set(objects)
        pairs: Iterable[tuple[str, Term]]
        if self.whole:
            self.load_columns(predicates)
            pairs = ((s, o) for p in predicates for s, found in self._columns[p].items() for o in found)
        else:
            resolve = self.aliases.resolve
            pairs = (
                (resolve(subject), resolve(str(value)))
                for batch in batches(self.aliases.expand(wanted))
                for subject, _, value in self._select("referrers", objects=batch, predicates=predicates)
            )
        referrers = defaultdict(set)
        for subject, value in pairs:
            if value in wanted:
                referrers[str(value)].add(subject)
        return referrers

    def subjects_with_value(self, values: Iterable[Term], predicates: Step) -> set[str]:
        """Return the subjects that have one of these exact values for one of the predicates.

        This queries the store, so it needs no `load` first.
        """
        rows = self._select("referrers", objects=values, predicates=predicates)
        return {self.aliases.resolve(subject) for subject, _, _ in rows}

    def column(self, predicate: str) -> Column:
        """Return all the loaded values of one predicate, by subject."""
        return self._columns[predicate]

    def pairs(self, subjects: Collection[str], predicates: Step) -> list[tuple[str, Term]]:
        """Return (subject, value) for each loaded value that the subjects have for the predicates."""
        found = []
        for predicate in predicates:
            column = self._columns[predicate]
            # Go through the smaller collection, and look its members up in the larger.
            fewer, more = (subjects, column) if len(subjects) < len(column) else (column, subjects)
            found += [(s, value) for s in filter(more.__contains__, fewer) for value in column[s]]
        return found

    def values(self, subject: str, *predicates: str) -> list[Term]:
        """Return a subject's loaded values, both IRIs and literals, without duplicates."""
        if len(predicates) == 1:
            return self._columns[predicates[0]].get(subject, [])
        return list(dict.fromkeys(value for p in predicates for value in self._columns[p].get(subject, ())))

    def links(self, subject: str, *predicates: str) -> list[str]:
        """Return those of a subject's loaded values that are IRIs."""
        return [value for value in self.values(subject, *predicates) if isinstance(value, str)]

    def texts(self, subject: str, *predicates: str) -> list[Text]:
        """Return those of a subject's loaded values that are literals."""
        return [value for value in self.values(subject, *predicates) if isinstance(value, Text)]

    def statements(self, subject: str) -> Iterator[Statement]:
        """Yield every loaded statement about a subject."""
        for predicate, column in self._columns.items():
            for value in column.get(subject, ()):
                yield subject, predicate, value

    def label(self, iri: str, language: str) -> Text:
        """Return a thing's best label for a reader of the language. `LABELS` must have been loaded."""
        return choose_label(iri, self.texts(iri, v.NAME), self.texts(iri, v.LABEL), language)

    def year(self, date: Term) -> int | None:
        """Return the year of a date, which may be a literal or a resource.

        `DATE_TERMS` must have been loaded.
        """
        if isinstance(date, Text):
            return values.year(date.text)
        if date.startswith(v.YEARS):
            return values.year(date.removeprefix(v.YEARS))
        # Labels come first: a start stored in UTC can fall on the last day of the year before.
        for term in DATE_TERMS:
            if years := [year for text in self.texts(date, term) if (year := values.year(text.text))]:
                return min(years)
        return None

    def _select(self, name: str, **terms: Iterable[Term]) -> Iterable[Statement]:
        return cast(Iterable[Statement], self._rows(name, **terms))

    def _rows(self, name: str, **terms: Iterable[Term]) -> Iterable[ResultRow]:
        stages = Text(str(self.store.has_staging_graphs).lower(), datatype=v.XSD + "boolean")
        return self.store.select(query(f"graph/{name}", staging=[STAGING], stages=[stages], **terms))

    def _remember(self, statements: Iterable[Statement]) -> None:
        """Add statements to the cache, under canonical IRIs and without duplicates."""
        canonical = self.aliases.canonical
        for subject, predicate, value in statements:
            if canonical:
                if predicate == v.NAME and subject in canonical and subject.startswith(_SUBJECT_IRIS):
                    predicate = v.LABEL
                subject = canonical.get(subject, subject)
                if isinstance(value, str):
                    value = canonical.get(value, value)
            known = self._columns[predicate].setdefault(subject, [])
            if value not in known:
                known.append(value)
