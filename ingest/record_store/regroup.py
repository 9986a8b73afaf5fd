"""Groups again the records that an import touches, and describes the works that change."""

import sqlite3
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from graph.snapshots.sqlite import LIST, json_list
from ingest.grouping.mentions import Mention, Role
from ingest.grouping.work_statements import describe, spellings
from ingest.record_store import pairs
from ingest.record_store.conversions import Conversions, block_keys
from ingest.register.pointers import Pointers
from ingest.register.statements import published_pointers
from ingest.register.works import WorkRegister
from ingest.report import WorkCounts
from ingest.statements.stage import Staged


class Regrouped(NamedTuple):
    """What changed when records were grouped again."""

    counts: WorkCounts
    # The works that must be described again, with their mentions. One that has gone has none.
    works: dict[str, list[Mention]]


def regroup(
    database: sqlite3.Connection,
    conversions: Conversions,
    pointers: Pointers,
    staged: Staged,
    also: Iterable[str] = (),
    *,
    is_import: bool,
) -> Regrouped:
    """Group again the records that this change may affect, and stage the removal of what they said.

    `also` names editions to group though their records are unchanged. `is_import` says whether any record
    has changed, and not just the rules or librarians' decisions.
    """
    register = WorkRegister(database, pointers)
    seeds = {*conversions.editions, *also}
    if conversions.was_empty:
        mentions = conversions.mentions(seeds)
        before = dict(database.execute("SELECT mention, work FROM placement"))
    else:
        former = [mention for some in conversions.former.values() for mention in some]
        mentions = _affected(conversions, register, seeds, former)
        ids = json_list(mention.id for mention in (*mentions, *former))
        before = dict(database.execute(f"SELECT mention, work FROM placement WHERE mention IN {LIST}", [ids]))
    grouping = register.group(mentions, before, is_import=is_import)

    now = {member.id: work for work, members in grouping.works.items() for member in members}
    moved = {id for id in before.keys() | now.keys() if before.get(id) != now.get(id)}
    database.executemany("DELETE FROM placement WHERE mention = ?", ((id,) for id in moved & before.keys()))
    database.executemany(
        "INSERT INTO placement VALUES (?, ?)", ((id, now[id]) for id in sorted(moved & now.keys()))
    )

    touched = moved | {mention.id for mention in mentions if mention.edition in seeds}
    touched |= _with_related_titles(mentions, conversions, seeds)
    dirty = {places[id] for id in touched for places in (before, now) if id in places}
    staged.replaced |= dirty | (moved & before.keys()) | conversions.former_subjects
    database.executemany("DELETE FROM spelling WHERE work = ?", ((work,) for work in dirty))

    counts = _count(set(before.values()), set(grouping.works), published_pointers(database, pointers))
    editions = seeds | {mention.id for mention in mentions if mention.role == Role.BOOK}
    pairs.replace(database, editions, grouping.doubts, mentions)
    return Regrouped(counts, {work: grouping.works.get(work, []) for work in dirty})


def _affected(
    conversions: Conversions, register: WorkRegister, editions: set[str], former: list[Mention]
) -> list[Mention]:
    """Return the mentions of some editions, and all that a chain of blocks or identities leads to.

    `former` are the mentions that those editions had. Of any other record, only the mentions that are reached
    lead on: anthologies would otherwise join every author in the catalogue into one block.
    """
    found = conversions.mentions(editions)
    fetched = set(editions)
    seen_keys: set[int] = set()
    waiting: list[tuple[Mention, set[int]]] = []
    leads = found + former
    while leads:
        keys = block_keys(leads) - seen_keys
        seen_keys |= keys
        relatives = {member.id: member.traits.edition for member in register.relatives(leads)}
        new_editions = (conversions.in_blocks(keys) | set(relatives.values())) - fetched
        fetched |= new_editions
        waiting += ((mention, block_keys([mention])) for mention in conversions.mentions(new_editions))
        leads = [mention for mention, own in waiting if mention.id in relatives or own & keys]
        reached = {mention.id for mention in leads}
        waiting = [(mention, own) for mention, own in waiting if mention.id not in reached]
        found += leads
    return found


def _with_related_titles(mentions: list[Mention], conversions: Conversions, seeds: set[str]) -> set[str]:
    """Return the mentions that share a title with a changed record.

    Grouping corrects a record's titles by such others, so its work can change while it stays as it is.
    """
    changed = [mention for mention in mentions if mention.edition in seeds]
    changed += (mention for some in conversions.former.values() for mention in some)
    titles = {key for mention in changed for key in mention.title_keys}
    return {mention.id for mention in mentions if not titles.isdisjoint(mention.title_keys)}


def _count(before: set[str], now: set[str], pointers: Mapping[str, str]) -> WorkCounts:
    left = before - now
    merged = {work for work in left if pointers.get(work) in now}
    return WorkCounts(new=len(now - before), merged=len(merged), gone=len(left - merged))


def describe_work(
    database: sqlite3.Connection, conversions: Conversions, work: str, members: Sequence[Mention]
) -> Iterator[str]:
    """Yield the lines of a work that has been grouped again, and note the spellings of its author."""
    if members:
        owned = [conversions.owned(member.id) for member in members if member.role == Role.BOOK]
        yield from describe(work, members, owned)
    if len(members) > 1:
        database.executemany(
            "INSERT INTO spelling VALUES (?, ?, ?)", ((work, *pair) for pair in spellings(members))
        )
