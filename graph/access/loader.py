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
from graph.text import values
from graph.text.labels import choose_label

LABELS: Step = (v.NAME, v.LABEL)
DATE_TERMS: Step = (*LABELS, v.EARLIEST_START, v.LATEST_START, v.EARLIEST_END, v.LATEST_END)

Column = dict[str, list[Term]]


class Aliases:
    """IRIs that `owl:sameAs` makes one thing, and which of them names it."""

    def __init__(self, canonical: Mapping[str, str]) -> None:
        self.canonical = canonical
        self.others: dict[str, list[str]] = {}
        for alias, iri in canonical.items():
            self.others.setdefault(iri, []).append(alias)

    def resolve(self, iri: str) -> str:
        return self.canonical.get(iri, iri)

    def expand(self, iris: Iterable[str]) -> list[str]:
        return [alias for iri in iris for alias in (iri, *self.others.get(iri, ()))]


class TripleLoader:
    """Remembers what it has loaded, under canonical IRIs. `load` first, then ask.

    With `whole`, a field is loaded for the entire catalogue at once, which suits a full rebuild.
    """

    def __init__(self, store: Store, aliases: Aliases, *, whole: bool = False) -> None:
        self.store = store
        self.aliases = aliases
        self.whole = whole
        self._columns: dict[str, Column] = defaultdict(dict)
        self._complete: set[str] = set()
        self._has_everything = False
        self._described: set[str] = set()
        # For what several indexes work out from the same statements.
        self.notes: dict[str, Any] = {}
        self._asked: dict[Step, set[str]] = defaultdict(set)

    def describe(self, subjects: Iterable[str]) -> None:
        """Load every field of the subjects."""
        wanted = set(subjects) - self._described
        self._described |= wanted
        for batch in batches(self.aliases.expand(wanted)):
            self._keep(self._select("describe", subjects=batch))

    def load(self, subjects: Iterable[str], predicates: Step) -> None:
        if self.whole:
            self.load_columns(predicates)
            return
        wanted = set(subjects) - self._described
        for earlier, asked in self._asked.items():
            if set(predicates).issubset(earlier):
                wanted -= asked
        self._asked[predicates] |= wanted
        for batch in batches(self.aliases.expand(wanted)):
            self._keep(self._select("values", subjects=batch, predicates=predicates))

    def adopt(self, subject: str, predicates: Step, statements: Iterable[Statement]) -> None:
        """Take what an earlier reader of the same snapshot loaded, in place of loading it."""
        self._asked[predicates].add(subject)
        self._keep(statements)

    def load_columns(self, predicates: Step) -> None:
        for predicate in () if self._has_everything else set(predicates) - self._complete:
            self._complete.add(predicate)
            rows = self._rows("column", predicate=[predicate])
            # One string for each IRI, however often it comes, halves the memory of a large catalogue.
            self._keep((intern(cast(str, s)), predicate, intern(o) if type(o) is str else o) for s, o in rows)

    def load_everything(self, lines: Iterable[str]) -> None:
        """Take the whole store as N-Triples, at a fifth of the cost of asking for it. Needs no aliases."""
        columns: dict[str, Column] = defaultdict(dict)
        named: dict[str, str] = {}
        latest = subject = ""
        value: Term
        for line in lines:
            written, predicate, rest = line.split(" ", 2)
            if written != latest:
                latest, subject = written, intern(written[1:-1])
            if rest[0] == "<":
                value = named.get(rest) or named.setdefault(rest, intern(rest[1:-4]))
            else:
                value = as_stored(rest[:-3])
            column = columns[predicate]
            if subject in column:
                column[subject].append(value)
            else:
                column[subject] = [value]
        self._columns.update((predicate[1:-1], column) for predicate, column in columns.items())
        for column in columns.values():
            column.update({s: list(dict.fromkeys(found)) for s, found in column.items() if len(found) > 1})
        self.whole = self._has_everything = True

    def rename(self, aliases: Aliases) -> None:
        """Move what was loaded without aliases under the canonical IRIs."""
        self.aliases, known = aliases, aliases.canonical.keys()
        for predicate, column in self._columns.items() if known else ():
            moving = [s for s, found in column.items() if s in known or not known.isdisjoint(found)]
            self._keep([(subject, predicate, value) for subject in moving for value in column.pop(subject)])

    def walk(self, subjects: Iterable[str], way: Sequence[Step]) -> set[str]:
        """Load each step of a way from the subjects, and return the nodes at its end."""
        nodes = set(subjects)
        for step in way:
            self.load(nodes, step)
            nodes = {value for _, value in self.pairs(nodes, step) if isinstance(value, str)}
        return nodes

    def referrers(self, objects: Iterable[str], predicates: Step) -> dict[str, set[str]]:
        """For each of the objects, what links to it. Needs no `load`."""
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

    def bearers(self, values: Iterable[Term], predicates: Step) -> set[str]:
        """What has exactly one of the values. Needs no `load`."""
        rows = self._select("referrers", objects=values, predicates=predicates)
        return {self.aliases.resolve(subject) for subject, _, _ in rows}

    def column(self, predicate: str) -> Column:
        """All that has been loaded of one field."""
        return self._columns[predicate]

    def pairs(self, subjects: Collection[str], predicates: Step) -> list[tuple[str, Term]]:
        found = []
        for predicate in predicates:
            column = self._columns[predicate]
            fewer, more = (subjects, column) if len(subjects) < len(column) else (column, subjects)
            found += [(s, value) for s in filter(more.__contains__, fewer) for value in column[s]]
        return found

    def values(self, subject: str, *predicates: str) -> list[Term]:
        if len(predicates) == 1:
            return self._columns[predicates[0]].get(subject, [])
        return list(dict.fromkeys(value for p in predicates for value in self._columns[p].get(subject, ())))

    def links(self, subject: str, *predicates: str) -> list[str]:
        return [value for value in self.values(subject, *predicates) if isinstance(value, str)]

    def texts(self, subject: str, *predicates: str) -> list[Text]:
        return [value for value in self.values(subject, *predicates) if isinstance(value, Text)]

    def statements(self, subject: str) -> Iterator[Statement]:
        for predicate, column in self._columns.items():
            for value in column.get(subject, ()):
                yield subject, predicate, value

    def label(self, iri: str, language: str) -> Text:
        """Needs `LABELS` loaded."""
        return choose_label(iri, self.texts(iri, v.NAME), self.texts(iri, v.LABEL), language)

    def year(self, date: Term) -> int | None:
        """The year of a date, which may be text or a resource. Needs `DATE_TERMS` loaded."""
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
        stages = Text(str(self.store.stages).lower(), datatype=v.XSD + "boolean")
        return self.store.select(query(f"graph/{name}", staging=[STAGING], stages=[stages], **terms))

    def _keep(self, statements: Iterable[Statement]) -> None:
        canonical = self.aliases.canonical
        for subject, predicate, value in statements:
            if canonical:
                subject = canonical.get(subject, subject)
                if isinstance(value, str):
                    value = canonical.get(value, value)
            known = self._columns[predicate].setdefault(subject, [])
            if value not in known:
                known.append(value)
