"""Chooses the curated work that each work of records joins, from the fits and from librarians' word."""

import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Mapping
from enum import StrEnum
from typing import NamedTuple

from graph import vocabulary as v
from ingest.curated.fit import Fit, RecordWork, are_unlike, fit
from ingest.curated.graph import CuratedGraph
from ingest.curated.works import CuratedWork
from ingest.grouping.mentions import Mode
from ingest.register.decisions import Decisions
from ingest.register.pointers import WORKS, Pointers
from ingest.register.statements import published_pointers

# A curated work wins over another that fits if this many times as many records point to it.
MIN_MAJORITY = 3


class State(StrEnum):
    """How a work of records stands to a curated work."""

    JOINED = "joined"
    # A librarian has merged the two in the editor. That edit links them, so the import does not.
    MERGED = "merged"
    # The merge has been reverted, so the rules must not join them again.
    PARTED = "parted"


class Join(NamedTuple):
    """A row of `joined_work`. `number` is that of the import that made it, if one did."""

    curated: str
    state: str = State.JOINED
    number: int | None = None


class Claim(NamedTuple):
    """A work of records, and the one curated work that it seems to be. No fit means a librarian's word."""

    work: RecordWork
    curated: CuratedWork
    fit: Fit | None


class Verdicts:
    """All that librarians have said of which works are the same, in the editor or with `tarinasto pairs`."""

    def __init__(self, database: sqlite3.Connection, graph: CuratedGraph, pointers: Pointers) -> None:
        self._graph = graph
        published = published_pointers(database, pointers)
        self._earlier: dict[str, set[str]] = defaultdict(set)
        for old, new in published.items():
            self._earlier[new].add(old)
        decisions = Decisions(database, pointers)
        works = decisions.works_of({iri for pair in decisions.verdicts for iri in pair})
        self._decided: dict[str, dict[str, bool]] = defaultdict(dict)
        for pair, same in decisions.verdicts.items():
            one, other = (published.get(work, work) for work in (works.get(iri, iri) for iri in pair))
            self._decided[one][other] = self._decided[other][one] = same

    def iris(self, work: str) -> set[str]:
        """Return a work's IRI together with those that it has had."""
        return {work, *self._earlier.get(work, ())}

    def linked(self, work: str) -> set[str]:
        """Return what curators' `owl:sameAs` makes one with a work of records, but no other such work."""
        return {iri for iri in self._graph.iris(*self.iris(work)) if not iri.startswith(WORKS)}

    def chosen(self, work: str) -> list[str]:
        """Return the curated works that `tarinasto pairs --same` has named for a work, the latest first."""
        decided = reversed(self._decided.get(work, {}).items())
        return [iri for iri, same in decided if same and not iri.startswith(WORKS)]

    def are_apart(self, work: str, others: Iterable[str]) -> bool:
        """Return whether a librarian has said that a work is not one of some others."""
        theirs = {iri for other in others for iri in self._graph.iris(*self.iris(other))}
        decided = self._decided.get(work, {})
        ours = self._graph.iris(*self.iris(work))
        return self._graph.are_apart(ours - theirs, theirs) or any(decided.get(i) is False for i in theirs)


class Chooser:
    """Judges works of records one at a time, and then settles their claims on each curated work.

    `held` are the joins that stood until now. `doubts` collects the pairs that are left to a librarian.
    """

    def __init__(self, graph: CuratedGraph, verdicts: Verdicts, held: Mapping[str, Join]) -> None:
        self._graph = graph
        self._verdicts = verdicts
        self._held = held
        self.doubts: dict[str, dict[CuratedWork, str]] = defaultdict(dict)

    def claim(
        self, work: RecordWork, candidates: Iterable[str], loaded: Mapping[str, CuratedWork]
    ) -> Claim | None:
        """Return a work's claim on one curated work, if it has one. `loaded` has the curated works by IRI."""
        verdicts, doubts = self._verdicts, self.doubts[work.iri]
        doubts.clear()
        chosen = [iri for iri in verdicts.chosen(work.iri) if not verdicts.are_apart(work.iri, [iri])]
        if named := [iri for iri in (*sorted(verdicts.linked(work.iri)), *chosen) if iri in loaded]:
            return Claim(work, loaded[named[0]], None)

        found = ((each, fit(work, each)) for each in {loaded[iri] for iri in candidates if iri in loaded})
        fits = {each: evidence for each, evidence in found if evidence and not self._is_barred(work, each)}
        sure = {each: evidence for each, evidence in fits.items() if not evidence.doubt}
        # An ISBN tells one curated work from another of the same title.
        sure = {each: evidence for each, evidence in sure.items() if evidence.by_isbn} or sure
        most = max((evidence.votes for evidence in sure.values()), default=0)
        best = [each for each, evidence in sure.items() if evidence.votes * MIN_MAJORITY > most]
        held = self._held.get(work.iri)
        if len(best) == 1 and held and held.state != State.JOINED and loaded.get(held.curated) == best[0]:
            doubts[best[0]] = "a librarian has reverted their merge"
        elif len(best) == 1:
            return Claim(work, best[0], sure[best[0]])
        else:
            doubts.update((each, found.doubt or "several curated works fit") for each, found in fits.items())
        return None

    def _is_barred(self, work: RecordWork, curated: CuratedWork) -> bool:
        graph, held = self._graph, self._held.get(work.iri)
        # A work that a librarian has split off the joined one has its author and title, and is no rival.
        is_split_off = (
            held
            and curated.iri.startswith(v.MADE)
            and graph.are_apart(graph.iris(curated.iri), graph.iris(held.curated) - {curated.iri})
        )
        return bool(is_split_off) or self._verdicts.are_apart(work.iri, [curated.iri])

    def settle(self, claims: list[Claim], withdrawn: Iterable[str]) -> list[Claim]:
        """Return those of the claims on one curated work that can stand together.

        `withdrawn` are the works without records that are still joined to it.
        """
        accepted: list[Claim] = []
        members = list(withdrawn)
        for claim in sorted(claims, key=self._rank):
            work = claim.work
            if claim.fit and self._verdicts.are_apart(work.iri, members):
                continue
            if claim.fit and (doubt := _rivalry(claim, accepted, claims)):
                self.doubts[work.iri][claim.curated] = doubt
            else:
                accepted.append(claim)
                members.append(work.iri)
        return accepted

    def _rank(self, claim: Claim) -> tuple[object, ...]:
        work, held = claim.work, self._held.get(claim.work.iri)
        return (
            claim.fit is not None,
            not work.books,
            # Of a novel and its stage version, a curated work that has no form is the novel.
            work.mode not in ("", Mode.PROSE) and not (claim.fit and claim.fit.by_isbn),
            not held or held.curated != claim.curated.iri,
            not (claim.fit and claim.fit.by_isbn),
            -len(work.members),
            work.iri,
        )


def _rivalry(claim: Claim, accepted: list[Claim], claims: list[Claim]) -> str:
    """Return the doubt that other claims on the same curated work cast on one, or ""."""
    work = claim.work
    if claim.fit and claim.fit.by_isbn:
        return ""
    if len({each.work.born for each in claims} - {""}) > 1:
        return "the same title, by namesakes with different years of birth"
    if any(are_unlike(work, each.work, claim.curated) for each in accepted):
        return "the same title, but one may be an adaptation"
    holders = {member.edition for member in work.members}
    if not work.books and any(book.id in holders for each in accepted for book in each.work.books):
        return "the same title, but one may be a collection and the other a story in it"
    return ""
