"""Stages what the records say, with their works and names joined to the curated ones."""

import sqlite3
from collections.abc import Iterable

from graph import vocabulary as v
from graph.rdf.blank_nodes import split_line
from graph.text.labels import FORMS
from ingest.curated.joins import Joins
from ingest.record_store.conversions import Conversions
from ingest.record_store.regroup import describe_work, regroup
from ingest.register.pointers import Pointers
from ingest.report import WorkCounts
from ingest.statements.stage import Staged

_TERMS_OF_WORKS = frozenset(f"<{term}>" for term in (*FORMS, v.CREATOR, v.HAS_EDITION, v.HAS_PART))


def may_hold_works(staged: Staged) -> bool:
    """Return whether staged RDF may describe works, and not just a vocabulary or places."""
    with staged.lines() as lines:
        return any(not _TERMS_OF_WORKS.isdisjoint(split_line(line)) for line in lines)


def stage_works(
    database: sqlite3.Connection,
    conversions: Conversions,
    pointers: Pointers,
    joins: Joins,
    staged: Staged,
    editions: Iterable[str] = (),
    *,
    is_import: bool,
) -> WorkCounts:
    """Group the changed records and some other editions again, join their works, and stage those."""
    seeds = set(editions)
    counts, works = regroup(database, conversions, pointers, staged, seeds, is_import=is_import)
    rivals = joins.judge(works)
    while rivals := rivals - seeds:
        seeds |= rivals
        _, others = regroup(database, conversions, pointers, staged, rivals, is_import=False)
        works |= others
        rivals = joins.judge(others)
    settled = sorted(works.keys() | joins.settle())
    staged.replaced.update(settled)
    staged.add(
        line
        for work in settled
        for line in joins.describe(work, describe_work(database, conversions, work, works.get(work, ())))
    )
    return counts
