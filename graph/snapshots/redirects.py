"""Recording merges in Django's database, so that old URLs redirect once their snapshot is published.

Until then the merges wait in a file of the draft. The writer applies that file after publishing. If the
writer dies first, whoever opens the snapshot next does.
"""

import json
import logging
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from django.apps import apps
from django.db import DatabaseError, transaction

logger = logging.getLogger(__name__)

FILE = "redirects.json"
# For more rows than this, it is quicker to read all merges than to ask for them by ID.
_MAX_IDS_IN_QUERY = 500


class ResourceRow(NamedTuple):
    """The values of one `graph.models.Resource`."""

    id: str
    iri: str
    kind: str
    merged_into: str | None


def _resources() -> Any:
    # Snapshots are imported before the models can be.
    return apps.get_model("graph", "Resource").objects


def stage(draft: Path, rows: Sequence[ResourceRow]) -> None:
    """Put the rows that change a redirect into the draft's file, and write the others to the database now.

    The row of a thing that is never published does no harm.
    """
    merged = _resources().filter(merged_into__isnull=False)
    if len(rows) <= _MAX_IDS_IN_QUERY:
        merged = merged.filter(id__in=[row.id for row in rows])
    successors = dict(merged.values_list("id", "merged_into"))
    redirected = {row.id for row in rows if row.merged_into != successors.get(row.id)}
    _resources().register(row for row in rows if row.id not in redirected)
    if redirected:
        # With their successors, so that the file suits a database that has been replaced meanwhile.
        needed = redirected | {row.merged_into for row in rows if row.id in redirected}
        (draft / FILE).write_text(json.dumps([row for row in rows if row.id in needed]))


def apply(snapshot: Path) -> None:
    """Write a published snapshot's waiting merges to the database. Doing so twice changes nothing."""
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


def try_to_apply(snapshot: Path) -> None:
    """Call `apply`, but only log a failure: the snapshot is published anyway, and the next writer retries."""
    try:
        apply(snapshot)
    except (DatabaseError, OSError) as error:
        logger.warning("Merges are not noted in the database yet: %s", error)
