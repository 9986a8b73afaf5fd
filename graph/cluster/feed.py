"""The change feed: a numbered log of the catalogue's changes, which each node follows."""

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
MAX_CHANGES = 1000
# After a change of more subjects than this, every node reads everything again, since that is quicker.
MAX_SUBJECTS = 40_000


class Position(NamedTuple):
    """The last change that a snapshot includes, and the digests that the mirrored files had then."""

    number: int = 0
    token: str = ""
    files: Digests = {}

    @classmethod
    def read(cls, folder: Path | None) -> "Position":
        """Read a snapshot's position. One that has none is at the start of the feed."""
        try:
            return cls(*json.loads((folder / POSITION).read_text())) if folder else cls()
        except (FileNotFoundError, ValueError, TypeError):
            return cls()

    def write(self, folder: Path) -> None:
        """Write the position into a draft's folder."""
        write_atomically(folder / POSITION, json.dumps(self))


class Changes(NamedTuple):
    """What one or more changes did to the store, which decides what a node must index again."""

    # None if everything must be read again.
    subjects: set[str] | None
    # How many statements the store had afterwards.
    size: int
    # Whether the slow indexes may be put off.
    hurry: bool


def _latest() -> tuple[int, str] | None:
    return Change.objects.order_by("number").values_list("number", "token").last()


def has_begun() -> bool:
    """Tell whether any node has published a change yet."""
    return _latest() is not None


def is_behind(folder: Path | None) -> bool:
    """Tell whether the feed has a change that the snapshot lacks."""
    latest = _latest()
    position = Position.read(folder)
    return latest is not None and latest != (position.number, position.token)


def is_ahead(folder: Path | None) -> bool:
    """Tell whether the snapshot has something that the database lacks, as when a portal becomes a node."""
    if not folder or not has_begun():
        return True
    return bool(files.mirrored_paths(folder) - Position.read(folder).files.keys())


def receive(folder: Path) -> Changes:
    """Bring a draft's mirrored files up to the latest change, and return what has changed in the store."""
    position = Position.read(folder)
    is_outermost = not connection.in_atomic_block
    with transaction.atomic():
        if is_outermost:
            # One view of the database throughout, while writers go on and delete old blocks.
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
        latest = Change.objects.latest("number")
        oldest = Change.objects.earliest("number")
        is_known = Change.objects.filter(number=position.number, token=position.token).exists()
        # A position that is neither in the feed nor before it comes from another database.
        known_digests = position.files if is_known or position.number < oldest.number else {}
        set_aside_folder = folders.home() / f"set-aside-{folder.name.removeprefix('snapshot-')}"
        digests = files.receive(folder, known_digests, set_aside_folder)
        Position(latest.number, latest.token, digests).write(folder)
        if not is_known:
            return Changes(None, latest.size, hurry=True)
        return _changes_after(position.number, latest.size)


def _changes_after(number: int, size: int) -> Changes:
    """Combine all the changes that came after the one with this number."""
    subjects: set[str] = set()
    hurry = True
    for change in Change.objects.filter(number__gt=number).iterator(50):
        if change.subjects is None or len(subjects) > MAX_SUBJECTS:
            return Changes(None, size, hurry=False)
        subjects.update(change.subjects)
        hurry &= change.hurry
    return Changes(subjects, size, hurry)


def append(folder: Path, previous: Path | None, changes: Changes) -> None:
    """Publish a draft to the other nodes. The caller must hold the write lock and be in a transaction."""
    position = Position.read(previous) if has_begun() else Position()
    digests = files.send(folder, previous, position.files)
    if position.number and changes.subjects == set() and digests == position.files:
        return
    subjects = subjects_as_json(changes.subjects) if position.number else None
    change = Change(position.number + 1, secrets.token_hex(8), subjects, changes.size, changes.hurry)
    try:
        change.save(force_insert=True)
    except IntegrityError:
        raise StoreUnavailable(
            "This node lost its turn to write, and another has written since. Try again."
        ) from None
    Change.objects.filter(number__lte=change.number - MAX_CHANGES).delete()
    Position(change.number, change.token, digests).write(folder)


def subjects_as_json(subjects: Collection[str] | None) -> list[str] | None:
    """Return the subjects as they are stored: a sorted list, or None if they are unknown or too many."""
    return None if subjects is None or len(subjects) > MAX_SUBJECTS else sorted(subjects)
