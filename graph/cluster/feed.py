"""The numbered changes of the catalogue, and how far each snapshot has come in them."""

import json
import secrets
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from django.db import IntegrityError, connection, transaction

from graph.cluster import files
from graph.cluster.files import Digests
from graph.cluster.models import Change
from graph.errors import StoreUnavailable
from graph.runtime.datafolder import write_atomically
from graph.snapshots import folders

POSITION = "feed.json"
# A node that has missed more changes than this reads everything again.
KEPT_CHANGES = 1000
# So does every node after a change of more subjects than this, since that is quicker.
MAX_SUBJECTS = 40_000


class Position(NamedTuple):
    number: int = 0
    token: str = ""
    files: Digests = {}

    @classmethod
    def read(cls, folder: Path | None) -> "Position":
        try:
            return cls(*json.loads((folder / POSITION).read_text())) if folder else cls()
        except (FileNotFoundError, ValueError, TypeError):
            return cls()

    def write(self, folder: Path) -> None:
        write_atomically(folder / POSITION, json.dumps(self))


class News(NamedTuple):
    # None if everything must be read again.
    subjects: set[str] | None
    size: int
    hurry: bool


def _latest() -> tuple[int, str] | None:
    return Change.objects.order_by("number").values_list("number", "token").last()


def has_begun() -> bool:
    return _latest() is not None


def is_behind(folder: Path | None) -> bool:
    return _latest() not in (None, Position.read(folder)[:2])


def is_ahead(folder: Path | None) -> bool:
    """Whether the snapshot has something that the database lacks, as when one machine becomes a node."""
    if not folder or not has_begun():
        return True
    return bool(files.kept(folder) - Position.read(folder).files.keys())


def receive(folder: Path) -> News:
    """Bring a draft's files to the latest change, and say what has changed in the store on the way."""
    position = Position.read(folder)
    is_outermost = not connection.in_atomic_block
    with transaction.atomic():
        if is_outermost:
            # One view of the database throughout, while writers go on and delete old blocks.
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        latest, oldest = Change.objects.latest("number"), Change.objects.earliest("number")
        is_known = Change.objects.filter(number=position.number, token=position.token).exists()
        had = position.files if is_known or position.number < oldest.number else {}
        aside = folders.home() / f"set-aside-{folder.name.removeprefix('snapshot-')}"
        Position(latest.number, latest.token, files.receive(folder, had, aside)).write(folder)
        subjects: set[str] = set()
        hurry = True
        for change in Change.objects.filter(number__gt=position.number).iterator(50) if is_known else ():
            if change.subjects is None or len(subjects) > MAX_SUBJECTS:
                return News(None, latest.size, hurry=False)
            subjects.update(change.subjects)
            hurry &= change.hurry
        return News(subjects if is_known else None, latest.size, hurry)


def append(folder: Path, previous: Path | None, news: News) -> None:
    """Publish a draft to the other nodes. Needs the write lock and a transaction."""
    position = Position.read(previous) if has_begun() else Position()
    digests = files.send(folder, previous, position.files)
    if position.number and news.subjects == set() and digests == position.files:
        return
    subjects = listed(news.subjects) if position.number else None
    change = Change(position.number + 1, secrets.token_hex(8), subjects, news.size, news.hurry)
    try:
        change.save(force_insert=True)
    except IntegrityError:
        raise StoreUnavailable(
            "This node lost its turn to write, and another has written since. Try again."
        ) from None
    Change.objects.filter(number__lte=change.number - KEPT_CHANGES).delete()
    Position(change.number, change.token, digests).write(folder)


def listed(subjects: Collection[str] | None) -> list[str] | None:
    return None if subjects is None or len(subjects) > MAX_SUBJECTS else sorted(subjects)
