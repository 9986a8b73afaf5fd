"""Keeps the joins of works up to date through one change, and describes the works that are joined."""

import sqlite3
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from graph import vocabulary as v
from graph.access.loader import Aliases, TripleLoader
from graph.rdf.terms import to_line
from graph.snapshots.sqlite import LIST, json_list
from graph.stores.base import Store
from ingest.curated import lead
from ingest.curated.choice import Chooser, Claim, Join, State, Verdicts
from ingest.curated.fit import RecordWork
from ingest.curated.graph import CuratedGraph
from ingest.curated.index import TitleIndex
from ingest.curated.names import NameJoins, namesakes
from ingest.curated.works import CuratedWork, load_works
from ingest.grouping.mentions import Mention
from ingest.record_store.conversions import Conversions
from ingest.register.members import Members
from ingest.register.pointers import WORKS, Pointers
from ingest.register.statements import published_pointers


class Joins:
    """The tables `joined_work` and `curated_fit`, for one change.

    Call `refresh` before grouping, `judge` with the works that were grouped, and then `settle`. New joins are
    noted under the import's `number`. `undone` is the import that this change takes back, if any.
    """

    def __init__(
        self,
        database: sqlite3.Connection,
        store: Store,
        conversions: Conversions,
        pointers: Pointers,
        number: int | None = None,
        undone: int | None = None,
    ) -> None:
        self._database = database
        self._conversions = conversions
        self._pointers = pointers
        self._number = number
        self._undone = undone
        self._graph = CuratedGraph(store)
        self.index = TitleIndex(database, self._graph)
        self.names = NameJoins(database, self._graph, pointers, number, undone)
        rows = database.execute("SELECT work, curated, state, import FROM joined_work")
        self._held = {work: Join(*rest) for work, *rest in rows}
        self._is_idle = True
        # The works to be settled. One that has no records any longer is None.
        self._works: dict[str, RecordWork | None] = {}
        self._curated: dict[str, CuratedWork] = {}
        self._claims: dict[str, Claim] = {}

    @cached_property
    def _verdicts(self) -> Verdicts:
        return Verdicts(self._database, self._graph, self._pointers)

    @cached_property
    def _chooser(self) -> Chooser:
        # A work that others have given way to inherits their join, if it has none.
        published = published_pointers(self._database, self._pointers)
        inherited = {published[work]: join for work, join in self._held.items() if work in published}
        return Chooser(self._graph, self._verdicts, inherited | self._held)

    @property
    def is_pending(self) -> bool:
        """Whether some joins must be settled again, even if no record is grouped."""
        return bool(self._works)

    def refresh(self, changed: Collection[str], *, is_outside: bool = False) -> set[str]:
        """Take note of what curators have changed, and return the editions whose works must be judged again.

        `changed` are the subjects that this import has changed in the RDF sources.
        """
        execute = self._database.execute
        if not (self._held or execute("SELECT 1 FROM conversion").fetchone()):
            self.index.clear()
            return set()
        touched = self.index.update_curated(changed, is_outside=is_outside)
        self.index.update_records(self._conversions)
        pairs = [(work, join.curated) for work, join in self._held.items()]
        self._is_idle = not self.index.has_curated_works and not pairs
        if self._is_idle:
            execute("DELETE FROM curated_fit")
            return set()
        if touched == set():
            return set()
        pairs += execute("SELECT work, curated FROM curated_fit")
        pairs += execute("SELECT other, one FROM decision WHERE one NOT LIKE ? || '%'", [WORKS])
        works = {work for work, curated in pairs if touched is None or {work, curated} & touched}
        works.update(iri for iri in (touched or self._graph.same) if iri.startswith(WORKS))
        self._works = dict.fromkeys(works & self._held.keys())
        published = published_pointers(self._database, self._pointers)
        return self.index.editions(touched) | self._editions_of(published.get(work, work) for work in works)

    def _editions_of(self, works: Iterable[str]) -> set[str]:
        rows = self._database.execute(
            f"SELECT mention FROM placement WHERE work IN {LIST}", [json_list(works)]
        )
        return {each.traits.edition for each in Members(self._database).by_id(id for (id,) in rows).values()}

    def judge(self, works: Mapping[str, Sequence[Mention]]) -> set[str]:
        """Find the claims of some works, and return the editions of others that have the same claims.

        Those must be judged too. A work that has gone is given with no mentions.
        """
        if self._is_idle or not (works or self._works):
            return set()
        self._works |= {iri: RecordWork(iri, members) if members else None for iri, members in works.items()}
        candidates = {iri: self.index.curated_works(members) for iri, members in works.items() if members}
        named = (each for iri in works for each in (*self._verdicts.linked(iri), *self._verdicts.chosen(iri)))
        former = {self._held[iri].curated for iri in self._works if iri in self._held}
        wanted = former.union(named, *candidates.values()) - self._curated.keys()
        self._curated |= load_works(self._graph, wanted)
        for iri in works:
            self._claims.pop(iri, None)
            work = self._works[iri]
            if work and (claim := self._chooser.claim(work, candidates[iri], self._curated)):
                self._claims[iri] = claim
        contested = json_list(former | {claim.curated.iri for claim in self._claims.values()})
        rows = self._database.execute(f"SELECT work FROM curated_fit WHERE curated IN {LIST}", [contested])
        return self._editions_of(work for (work,) in rows if work not in self._works)

    def settle(self) -> set[str]:
        """Decide and remember the joins of the works that were judged, and return all those works."""
        if not self._works:
            return set()
        joins = self._outliving_records()
        withdrawn = defaultdict(list)
        recorded = {work for (work,) in self._database.execute("SELECT work FROM curated_fit")}
        for work, join in self._held.items():
            if work in joins or not (work in self._works or work in recorded):
                withdrawn[join.curated].append(work)
        by_curated = defaultdict(list)
        for claim in self._claims.values():
            by_curated[claim.curated.iri].append(claim)
        for curated, claims in by_curated.items():
            for claim in self._chooser.settle(claims, withdrawn[curated]):
                joins[claim.work.iri] = self._join(claim)
        joins |= self._without_claims(joins)
        self._save(joins)
        return set(self._works)

    def _join(self, claim: Claim) -> Join:
        iris = self._verdicts.iris(claim.work.iri)
        is_linked = claim.curated.iri in self._verdicts.linked(claim.work.iri)
        is_merged = is_linked and not self._graph.merged_away.isdisjoint({*iris, claim.curated.iri})
        held = self._held.get(claim.work.iri)
        number = held.number if held and held.curated == claim.curated.iri else self._number
        return Join(claim.curated.iri, State.MERGED if is_merged else State.JOINED, number)

    def _lasting(self) -> Iterator[tuple[str, Join]]:
        """Yield the earlier joins of the judged works that neither a librarian nor an undo has ended."""
        published = published_pointers(self._database, self._pointers)
        for work in sorted((self._works.keys() & self._held.keys()) - published.keys()):
            join = self._held[work]
            is_undone = self._undone is not None and join.number == self._undone
            if not (is_undone or self._verdicts.are_apart(work, [join.curated])):
                yield work, join

    def _outliving_records(self) -> dict[str, Join]:
        """Return the joins of the works whose records are all withdrawn. Their addresses still lead on."""
        return {
            work: join
            for work, join in self._lasting()
            if not self._works[work] and join.state == State.JOINED
        }

    def _without_claims(self, joins: Mapping[str, Join]) -> dict[str, Join]:
        """Return the reverted merges, and the joins that lead on from withdrawn curated works."""
        kept = {}
        # Two works must not stay one through a curated work that has gone.
        taken = {join.curated for work, join in self._held.items() if work not in self._works}
        for work, join in self._lasting():
            if work in joins:
                continue
            if join.state != State.JOINED:
                kept[work] = join._replace(state=State.PARTED)
            elif join.curated not in self._curated and join.curated not in taken:
                kept[work] = join
                taken.add(join.curated)
        return kept

    def _save(self, joins: Mapping[str, Join]) -> None:
        for table in ("joined_work", "curated_fit"):
            self._database.execute(f"DELETE FROM {table} WHERE work IN {LIST}", [json_list(self._works)])
        self.names.forget_evidence(self._works)
        self._held = {work: join for work, join in self._held.items() if work not in self._works} | dict(
            joins
        )
        rows = ((work, *join) for work, join in joins.items())
        self._database.executemany("INSERT INTO joined_work VALUES (?, ?, ?, ?)", rows)
        for work in filter(None, self._works.values()):
            claim = self._claims.get(work.iri)
            reasons = ({claim.curated: ""} if claim else {}) | self._chooser.doubts[work.iri]
            fits = [(work.iri, each.iri, reason, work.label, each.label) for each, reason in reasons.items()]
            self._database.executemany("INSERT INTO curated_fit VALUES (?, ?, ?, ?, ?)", fits)

    def describe(self, iri: str, lines: Iterable[str]) -> Iterator[str]:
        """Yield the lines of a settled work as they are stored, with the curated work in the lead."""
        join, claim = self._held.get(iri), self._claims.get(iri)
        if not join or join.state == State.PARTED:
            yield from lines
        elif not claim or claim.curated.iri != join.curated:
            yield from lines
            yield from lead.links(iri, join.curated, leads=not self._works.get(iri))
        else:
            yield from self._behind(claim, list(lines), join)

    def _behind(self, claim: Claim, lines: list[str], join: Join) -> Iterator[str]:
        graph, work, curated = self._graph, claim.work, claim.curated
        shared = self._conversions.shared(member.edition for member in work.witnesses)
        records = TripleLoader(graph.store, Aliases({}))
        records.load_everything([*lines, *shared])
        matched = namesakes(graph, curated.iri, records)
        for (_, iri), namesake in matched.items():
            if namesake.is_curated:
                self.names.add_evidence(work.iri, iri, namesake.iri)
        printings = {
            edition: theirs
            for edition, theirs in lead.same_printings(work.books, curated).items()
            if not graph.are_apart(graph.iris(edition), graph.iris(theirs))
        }
        for edition, theirs in printings.items():
            yield from lead.links(edition, theirs)
        if join.state == State.JOINED:
            yield from lead.links(work.iri, curated.iri)
        # A librarian who merges two works may prefer the one of records.
        leads = join.state == State.JOINED or curated.iri not in graph.merged_away
        for line in lines:
            subject, predicate, value = lead.parse(line)
            named = matched.get((predicate, str(value)))
            term: str | None = predicate
            if subject in printings:
                term = lead.edition_behind(graph, printings[subject], predicate)
            elif subject == work.iri and named and named.iri:
                term = None if predicate == v.CREATOR else predicate
            elif subject == work.iri and leads:
                term = lead.work_behind(graph, curated, records, predicate, value)
            if term:
                yield line if term == predicate else to_line((subject, term, value))
