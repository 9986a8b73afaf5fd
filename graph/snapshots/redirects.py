"""Merges in Django's database, which must take effect with their snapshot and not before.

They wait in a file of the draft. The writer applies it after publishing or, if the writer died, whoever
opens the snapshot next.
"""

import json
import logging
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from django.apps import apps
from django.db import DatabaseError, transaction

logger = logging.getLogger(__name__)

FILE = "redirects.json"
_FEW = 500

# ID, IRI, kind, and the ID of what it was merged into.
ResourceRow = tuple[str, str, str, str | None]


def _resources() -> Any:
    # Snapshots are imported before the models can be.
    return apps.get_model("graph", "Resource").objects


def stage(draft: Path, rows: Sequence[ResourceRow]) -> None:
    """Rows that change no redirect are written now: an anchor for a thing that never comes does no harm."""
    merged = _resources().filter(merged_into__isnull=False)
    if len(rows) <= _FEW:
        merged = merged.filter(id__in=[row[0] for row in rows])
    heirs = dict(merged.values_list("id", "merged_into"))
    moved = {row[0] for row in rows if row[3] != heirs.get(row[0])}
    _resources().register(row for row in rows if row[0] not in moved)
    if moved:
        # With their heirs, so that the file suits a database that has been replaced meanwhile.
        needed = moved | {row[3] for row in rows if row[0] in moved}
        (draft / FILE).write_text(json.dumps([row for row in rows if row[0] in needed]))


def settle(snapshot: Path) -> None:
    """Doing this twice changes nothing."""
    path = snapshot / FILE
    if not path.exists():
        return
    with transaction.atomic():
        try:
            rows = json.loads(path.read_bytes())
        except FileNotFoundError:
            return  # Another process was quicker.
        except ValueError:
            logger.error("%s is damaged, so its merges were not noted. Run: tarinasto reindex", path)
            rows = []
        _resources().register(map(tuple, rows))
        transaction.on_commit(partial(path.unlink, missing_ok=True))


def try_to_settle(snapshot: Path) -> None:
    """The snapshot is published whatever the database says, and the next writer tries again."""
    try:
        settle(snapshot)
    except (DatabaseError, OSError) as error:
        logger.warning("Merges are not noted in the database yet: %s", error)
