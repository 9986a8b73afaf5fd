"""What an import, an undo, a reconversion and a decision share: from changed records to a new snapshot."""

import gc
import sqlite3
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from graph import catalogue, extensions
from graph import vocabulary as v
from graph.errors import StoreError
from graph.kinds import Kind
from graph.snapshots import folders, writer
from graph.snapshots.draft import Draft, Say, say_nothing
from graph.stores.outside import is_read_only, outside_store
from ingest.curated.joins import Joins
from ingest.curated.staging import may_hold_works, stage_works
from ingest.linking import place_resolver
from ingest.record_store import pairs
from ingest.record_store.database import open_for_writing
from ingest.record_store.journal import Journal
from ingest.record_store.records import Records
from ingest.register.headings import HeadingRegister
from ingest.register.pointers import Pointers
from ingest.register.statements import published_pointers, stage_pointers
from ingest.register.upgrade import adopt_redirects
from ingest.report import Report
from ingest.statements.described import told_apart
from ingest.statements.difference import Difference, difference
from ingest.statements.matches import match_names, matched_names, stage_matches
from ingest.statements.stage import RDF_GRAPHS, Stage, Staged

_COUNTED = (Kind.WORK, Kind.AUTHOR, Kind.CHARACTER, Kind.SERIES, Kind.CONCEPT, Kind.PLACE)


class Change:
    """One change of the imported data, in a draft: its records, its staged statements and its journal."""

    def __init__(self, draft: Draft, database: sqlite3.Connection, report: Report) -> None:
        self.draft = draft
        self.database = database
        self.report = report
        self.stage = self._new_stage()
        self.journal = Journal(database, draft.folder)
        self.records = Records(database, self.journal.number)
        # Whether to publish though no statement changed.
        self.must_publish = False
        self._is_reconverted = False
        adopt_redirects(database, draft.store)
        if self.records.lacks_conversions:
            self.reconvert()

    def reconvert(self) -> None:
        """Convert every kept record again, once in this change."""
        if not self._is_reconverted:
            self.draft.say("Converting the kept records")
            self.report.unconverted = self.records.reconvert()
            self._is_reconverted = self.must_publish = True

    def apply(
        self,
        *,
        editions: Iterable[str] = (),
        undoably: bool = False,
        rematch: bool = False,
        undone: int | None = None,
    ) -> None:
        """Bring the store in line with the records and the stage.

        `editions` are grouped again even if their records are unchanged. With `rematch`, so are all names.
        `undone` is the number of the import that this change takes back.
        """
        draft, conversions = self.draft, self.records.conversions
        self.report.records = self.records.counts()
        number = self.journal.number if undoably else None
        pointers = Pointers(self.database, number)
        # A first import is loaded in the background, all at once, and asking the store would wait for that.
        is_first = not (draft.previous or draft.outside)
        changed: set[str] = set()
        if self.stage and (
            not is_first or (conversions.editions and any(map(may_hold_works, self.stage.values())))
        ):
            # Records are joined to the curated works as this change leaves them.
            changed = changed.union(*(each.subjects for each in self._store_stage(undoably=undoably)))
        joins = Joins(self.database, draft.store, conversions, pointers, number, undone)
        if self._is_reconverted:
            joins.index.clear()
        editions = {*editions, *joins.refresh(changed, is_outside=bool(draft.outside))}
        went = (
            self._stage_records(editions, pointers, joins)
            if editions or conversions.editions or joins.is_pending
            else []
        )
        changes = [each.change for each in self._store_stage(undoably=undoably)]
        if self.report.dry_run:
            return
        has_changed = draft.changed and (not is_first or conversions.authorities())
        if conversions.editions or has_changed or rematch:
            removed = (line for each in changes if each.graph == v.RECORDS_GRAPH for line in each.removed)
            self._link([*removed, *went], pointers, joins)

    def _new_stage(self) -> Stage:
        # A folder of its own, since one draft may stage a graph more than once.
        return Stage(Path(tempfile.mkdtemp(dir=self.draft.scratch)))

    def _store_stage(self, *, undoably: bool) -> list[Difference]:
        """Store all that has been staged so far, and begin a new stage."""
        graphs, self.stage = list(self.stage.values()), self._new_stage()
        if graphs:
            self.draft.say("Comparing with the catalogue")
        return self._store(graphs, self.draft.say, undoably=undoably)

    def _stage_records(self, editions: set[str], pointers: Pointers, joins: Joins) -> list[str]:
        """Stage the works that have changed, and what the records now say of people and subjects.

        Returns the lines that records no longer give.
        """
        self.draft.say("Grouping into works")
        conversions, report = self.records.conversions, self.report
        came, went = conversions.settle()
        staged = self.stage[v.RECORDS_GRAPH]
        staged.is_exact = True
        earlier_pairs = pairs.by_doubt(self.database)
        is_import = bool(report.records.differing)
        report.works = stage_works(
            self.database, conversions, pointers, joins, staged, editions, is_import=is_import
        )
        report.pairs = [
            pair for key, pair in pairs.by_doubt(self.database).items() if key not in earlier_pairs
        ]
        staged.add(joins.names.behind(conversions.lines() if self._is_reconverted else came), replace=False)
        staged.retracted = set(joins.names.behind(went))
        if self._is_reconverted:
            staged.replace_all(self.draft.store)
        return went

    def _link(self, removed_lines: list[str], pointers: Pointers, joins: Joins) -> None:
        """Make again the links that no single record states: the register's, the matches and the places."""
        draft, conversions = self.draft, self.records.conversions
        names, apart = conversions.names(), told_apart(draft.store)
        headings = HeadingRegister(self.database, pointers, draft.store)
        headings.retire(removed_lines)
        published = published_pointers(self.database, pointers)
        headings.find_successors(draft.changed, published, names, matched_names(draft.store), apart)

        stage = self._new_stage()
        stage_pointers(draft.store, self.database, pointers, stage[v.REGISTER_GRAPH])
        spellings = pointers.groups()
        sides = [(spellings.get(one, [one]), spellings.get(other, [other])) for one, other in apart]
        matched = match_names(conversions, names, sides, joins.names)
        stage_matches(draft.store, conversions, matched.lines, stage[v.MATCHES_GRAPH])
        if matched.rejoined:
            stage[v.RECORDS_GRAPH].is_exact = True
            stage[v.RECORDS_GRAPH].add(joins.names.behind(conversions.lines_about(matched.rejoined)))
        self._store(list(stage.values()))
        places = stage[place_resolver.GRAPH]
        place_resolver.stage_places(draft.store, v.RECORDS_GRAPH, places)
        self._store([places])

    def _store(
        self, graphs: Sequence[Staged], say: Say = say_nothing, *, undoably: bool = False
    ) -> list[Difference]:
        """Make the store's graphs agree with the staged ones, and return how they differed."""
        draft, report = self.draft, self.report
        found = [each for staged in graphs if (each := difference(draft.store, staged)).subjects]
        report.added += sum(each.added for each in found)
        report.removed += sum(each.removed for each in found)
        if found and not report.dry_run:
            say("Storing")
            for each in found:
                if undoably and each.change.graph.startswith(RDF_GRAPHS):
                    self.journal.note_graph(draft.store, each.change)
            draft.apply([each.change for each in found], set().union(*(each.subjects for each in found)))
        return found


def change_catalogue(
    report: Report, say: Say, act: Callable[[Change], None], *, drop_demo: bool = False
) -> None:
    """Publish all that `act` does or, on an error or in a dry run, none of it."""
    if is_read_only() and not report.dry_run:
        raise StoreError("The outside triple store is read-only: TARINASTO_SPARQL_UPDATE_URL is not set.")
    if outside := outside_store():
        outside.ping()
    with writer.drafting(say, drop_demo=drop_demo) as draft:
        replaces_demo = draft.previous is None and folders.current_folder() is not None
        must_publish = _run(draft, report, act)
        publishes = not report.dry_run and bool(must_publish or draft.changed or draft.stale)
        if publishes:
            writer.publish(draft)
    report.replaced_demo = replaces_demo
    if publishes:
        directory = catalogue.current().directory
        report.catalogue = {kind.path: len(directory.all(kind)) for kind in _COUNTED}


def _run(draft: Draft, report: Report, act: Callable[[Change], None]) -> bool:
    """Run `act` inside the import hooks, and return whether it wants publishing in any case.

    This is a function of its own so that what the change holds in memory is freed before indexing.
    """
    with ExitStack() as stack:
        for hook in extensions.import_hooks:
            stack.enter_context(hook(draft))
        database = stack.enter_context(open_for_writing(draft.folder))
        stack.enter_context(_rare_cycle_collection())
        change = Change(draft, database, report)
        act(change)
        return change.must_publish


@contextmanager
def _rare_cycle_collection() -> Iterator[None]:
    """Conversion keeps millions of small objects, and the collector would walk them again and again."""
    thresholds = gc.get_threshold()
    gc.set_threshold(50_000, 20, 100)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
