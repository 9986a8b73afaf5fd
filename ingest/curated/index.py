"""Files curated works and records under their titles and ISBNs, so that an import need not read all."""

import sqlite3
from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import chain

from graph import fields
from graph import vocabulary as v
from graph.rdf.sparql import query
from graph.rdf.terms import digest
from graph.runtime.batches import batches
from graph.snapshots.sqlite import LIST, json_list
from graph.stores.base import Store
from ingest.curated.fit import record_keys, with_beginnings
from ingest.curated.graph import CuratedGraph
from ingest.curated.works import JOINED_TERMS, KEY_TERMS, isbns_of, only_works, titles_of, with_editions
from ingest.grouping.mentions import Mention
from ingest.record_store.conversions import Conversions
from ingest.register.pointers import WORKS

# Past this many changed subjects, filing every work again is quicker than finding the works that they touch.
MAX_CHANGES = 20_000
# How many records are in memory at a time while all are filed.
_BATCH = 10_000
# The row of `curated_state` that stands for all sources. The index has been made if it exists.
_SOURCES = ""
# The links that lead from a work to all that its joins depend on.
_DEPENDENCIES = (*fields.EDITIONS, *JOINED_TERMS, v.PART_SERIES, v.BORN)


class TitleIndex:
    """The tables `curated_key`, `record_key` and `curated_state`.

    Nothing is filed until the catalogue has records, and no record until it has curated works too.
    """

    def __init__(self, database: sqlite3.Connection, graph: CuratedGraph) -> None:
        self._database = database
        self._graph = graph

    @property
    def has_curated_works(self) -> bool:
        """Whether any curated work is filed."""
        return bool(self._database.execute("SELECT 1 FROM curated_key").fetchone())

    def clear(self) -> None:
        """Forget everything, so that the next `update_curated` files every work."""
        for table in ("curated_key", "record_key", "curated_state"):
            self._database.execute(f"DELETE FROM {table}")

    def update_curated(self, changed: Collection[str], *, is_outside: bool) -> set[str] | None:
        """File the curated works that have changed, and return all the IRIs that the changes touch.

        `changed` are the subjects that this import changed in the RDF sources. Librarians' edits since the
        last time are found here. Returns None if all works were filed again.
        """
        graph = self._graph
        before = dict(self._database.execute("SELECT subject, digest FROM curated_state"))
        now = _edit_digests(graph.store) | {_SOURCES: _foreign_digest(graph.store) if is_outside else ""}
        edited = {subject for subject, _ in before.items() ^ now.items()}
        self._database.execute(f"DELETE FROM curated_state WHERE subject IN {LIST}", [json_list(edited)])
        rows = [(subject, now[subject]) for subject in edited & now.keys()]
        self._database.executemany("INSERT INTO curated_state VALUES (?, ?)", rows)
        if _SOURCES in edited or len(changed) > MAX_CHANGES:
            self._file_all_curated()
            return None
        touched = new = {*changed, *edited}
        while new := {subject for subject, _ in graph.linking_to(new, _DEPENDENCIES)} - touched:
            touched = touched | new
        if touched:
            touched = graph.iris(*touched)
            self._database.execute(f"DELETE FROM curated_key WHERE iri IN {LIST}", [json_list(touched)])
            self._file_curated(graph, touched)
        return touched

    def _file_all_curated(self) -> None:
        self._database.execute("DELETE FROM curated_key")
        # A graph of its own, so that all this leaves the memory afterwards.
        graph = CuratedGraph(self._graph.store)
        signs = chain(graph.linking_to(graph.forms, (v.TYPE,)), *map(graph.column, fields.EDITIONS))
        if any(not work.startswith(WORKS) for work, _ in signs):
            graph.load_for_all(KEY_TERMS)
            self._file_curated(graph, graph.loaded())

    def _file_curated(self, graph: CuratedGraph, iris: Iterable[str]) -> None:
        rows = []
        for work in only_works(graph, iris):
            keys = with_beginnings(
                {key for title in titles_of(graph, work) for key in (title.main, title.whole)}
            )
            # Under its own IRI too, so that even a work with no title is filed.
            rows += [(key, work) for key in {work, *keys, *isbns_of(graph, *with_editions(graph, work))}]
        self._database.executemany("INSERT INTO curated_key VALUES (?, ?)", rows)

    def update_records(self, conversions: Conversions) -> None:
        """File the records that this change has converted, or all of them if none is filed yet."""
        execute = self._database.execute
        if not self.has_curated_works:
            execute("DELETE FROM record_key")
            return
        editions = list(conversions.editions)
        if not execute("SELECT 1 FROM record_key").fetchone():
            editions = [edition for (edition,) in execute("SELECT edition FROM conversion")]
        execute(f"DELETE FROM record_key WHERE edition IN {LIST}", [json_list(editions)])
        for batch in batches(editions, _BATCH):
            rows = {(key, each.edition) for each in conversions.mentions(batch) for key in record_keys(each)}
            self._database.executemany("INSERT INTO record_key VALUES (?, ?)", sorted(rows))

    def curated_works(self, mentions: Iterable[Mention]) -> set[str]:
        """Return the curated works that share a title or an ISBN with any of the mentions."""
        keys = {key for mention in mentions for key in record_keys(mention)}
        rows = self._database.execute(f"SELECT iri FROM curated_key WHERE key IN {LIST}", [json_list(keys)])
        return {iri for (iri,) in rows}

    def editions(self, curated: Iterable[str] | None) -> set[str]:
        """Return the editions that share a title or an ISBN with some curated works, or with any."""
        statement = "SELECT edition FROM curated_key JOIN record_key USING (key)"
        if curated is None:
            rows = self._database.execute(statement)
        else:
            rows = self._database.execute(f"{statement} WHERE iri IN {LIST}", [json_list(curated)])
        return {edition for (edition,) in rows}


def _edit_digests(store: Store) -> dict[str, str]:
    """Return a digest of what librarians have added to each subject."""
    added = defaultdict(list)
    for subject, *statement in store.select(query("ingest.curated/edits", graph=[v.EDITS_GRAPH])):
        added[str(subject)].append(repr(statement))
    return {subject: digest("".join(sorted(statements))) for subject, statements in added.items()}


def _foreign_digest(store: Store) -> str:
    """Return a text that changes when others add works to an outside store, or take them out."""
    terms = (v.NAME, v.CREATOR, v.HAS_EDITION, v.ISBN)
    queries = (query("ingest.curated/foreign_size", predicate=[term], ours=[v.GRAPHS]) for term in terms)
    return " ".join(str(size) for each in queries for (size,) in store.select(each))
