"""What the editor must know of the works that an import has joined to curated ones: see ingest.curated."""

from collections.abc import Collection

from graph.snapshots.sqlite import LIST, json_list
from ingest.curated.choice import State
from ingest.record_store.database import open_for_reading
from ingest.register.pointers import Pointers
from ingest.register.statements import published_pointers

_CONCERNED = f"""
    SELECT 1 FROM joined_work WHERE work IN {LIST} OR curated IN {LIST}
    UNION ALL SELECT 1 FROM curated_fit WHERE work IN {LIST} OR curated IN {LIST}
"""


def concerns(iris: Collection[str]) -> bool:
    """Return whether any of the IRIs is a side of a join, or of a doubtful one."""
    with open_for_reading() as database:
        return bool(database.execute(_CONCERNED, [json_list(iris)] * 4).fetchone())


def joined_by_import(iris: Collection[str]) -> dict[str, set[str]]:
    """Map those of a work's IRIs that an import has joined to it to all the IRIs that each stands for."""
    statement = f"SELECT work FROM joined_work WHERE work IN {LIST} AND state = ?"
    with open_for_reading() as database:
        works = {work: {work} for (work,) in database.execute(statement, (json_list(iris), State.JOINED))}
        for old, new in published_pointers(database, Pointers(database)).items() if works else ():
            if new in works:
                works[new].add(old)
    return works


def editions_by_work(works: Collection[str]) -> dict[str, set[str]]:
    """Return the editions that records give to each of some works."""
    statement = f"SELECT work, mention FROM placement JOIN record ON edition = mention WHERE work IN {LIST}"
    editions: dict[str, set[str]] = {}
    with open_for_reading() as database:
        for work, edition in database.execute(statement, [json_list(works)]):
            editions.setdefault(work, set()).add(edition)
    return editions
