"""Grouping again the blocks of records that an import touches, and staging the works that change."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from graph.snapshots.sqlite import LIST
from ingest.grouping.clusters import Decision
from ingest.grouping.mentions import Mention, Role
from ingest.grouping.work_statements import describe, spellings
from ingest.grouping.works import Grouping, commonest, group
from ingest.record_store import pairs
from ingest.record_store.conversions import Conversions, block_keys
from ingest.report import Pair, WorkCounts
from ingest.statements.stage import Staged


class Regrouped(NamedTuple):
    """What changed when records were grouped again."""

    counts: WorkCounts
    # From each work that is no more to the one that has most of its editions.
    merged: dict[str, str]
    new_doubts: list[Pair]


def regroup(
    database: sqlite3.Connection, conversions: Conversions, staged: Staged, also: Iterable[str] = ()
) -> Regrouped:
    """Group again the records that this change may affect, and stage the works that differ.

    `also` names editions to group though their records are unchanged.
    """
    decisions = [Decision(*row) for row in database.execute("SELECT one, other, same FROM decision")]
    editions, mentions = _connected(conversions, {*conversions.editions, *also}, decisions)
    grouping = group(mentions, decisions)

    if conversions.was_empty:
        before = dict(database.execute("SELECT mention, work FROM placement"))
    else:
        ids = [mention.id for some in (mentions, *conversions.former.values()) for mention in some]
        before = dict(database.execute(f"SELECT * FROM placement WHERE mention IN {LIST}", [json.dumps(ids)]))
    now = {member.id: work for work, members in grouping.works.items() for member in members}
    moved = {id for id in before.keys() | now.keys() if before.get(id) != now.get(id)}
    touched = moved | {mention.id for mention in mentions if mention.edition in conversions.editions}
    dirty = {places[id] for id in touched for places in (before, now) if id in places}
    database.executemany("DELETE FROM placement WHERE mention = ?", ((id,) for id in moved & before.keys()))
    database.executemany(
        "INSERT INTO placement VALUES (?, ?)", ((id, now[id]) for id in sorted(moved & now.keys()))
    )

    staged.replaced |= dirty | (moved & before.keys()) | conversions.former_subjects
    database.executemany("DELETE FROM spelling WHERE work = ?", ((work,) for work in dirty))
    staged.add(_lines(database, conversions, grouping, dirty))

    heirs = defaultdict(list)
    for id, work in before.items():
        if work not in grouping.works:
            heirs[work].append(now.get(id, ""))
    merged = {work: heir for work, found in heirs.items() if (heir := commonest(found))}
    new = grouping.works.keys() - before.values()
    # A work that only has a new address is neither new nor merged.
    renamed = new & set(merged.values())
    counts = WorkCounts(len(new - renamed), len(merged) - len(renamed), len(heirs) - len(merged))
    return Regrouped(counts, merged, pairs.replace(database, editions, grouping.doubts, mentions))


def _connected(
    conversions: Conversions, seeds: set[str], decisions: list[Decision]
) -> tuple[set[str], list[Mention]]:
    """Return all the editions, and their mentions, that a chain of blocks or decisions leads to."""
    if conversions.was_empty:
        return seeds, conversions.mentions(seeds)
    partners = defaultdict(set)
    for one, other, _ in decisions:
        partners[one].add(other)
        partners[other].add(one)
    editions: set[str] = set()
    found: list[Mention] = []
    former = [mention for mentions in conversions.former.values() for mention in mentions]
    # Of a record that is only passed through, just the mentions in reached blocks lead on. Anthologies
    # would otherwise join every author in the catalogue into one block.
    keys = block_keys(former)
    waiting: dict[str, tuple[Mention, set[int]]] = {}
    done: set[int] = set()
    wholes, books = set(seeds), set(seeds)
    while keys or books:
        done |= keys
        fetched = (books | conversions.in_blocks(keys)) - editions
        editions |= fetched
        waiting.update(
            (mention.id, (mention, block_keys([mention]))) for mention in conversions.mentions(fetched)
        )
        reached = [
            id for id, (mention, own) in waiting.items()
            if mention.edition in wholes or id in books or not done.isdisjoint(own)
        ]  # fmt: skip
        keys = set()
        for id in reached:
            mention, own = waiting.pop(id)
            found.append(mention)
            keys |= own - done
        seen = {mention.id for mention in found}
        books = {other for id in (*reached, *books) for other in partners.pop(id, ())} - seen
    return seeds | {mention.id for mention in found if mention.role == Role.BOOK}, found


def _lines(
    database: sqlite3.Connection, conversions: Conversions, grouping: Grouping, dirty: set[str]
) -> Iterator[str]:
    for work in sorted(dirty & grouping.works.keys()):
        members = grouping.works[work]
        said = [conversions.owned(member.id) for member in members if member.role == Role.BOOK]
        yield from describe(work, members, said)
        if len(members) > 1:
            database.executemany(
                "INSERT INTO spelling VALUES (?, ?, ?)", ((work, *pair) for pair in spellings(members))
            )
