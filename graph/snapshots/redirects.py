"""Recording merges in Django's database, so that old URLs redirect once their snapshot is published.

Until then the merges wait in a file of the draft. The writer applies that file after publishing. If the
writer dies first, whoever opens the snapshot next does.
"""

import json
import logging
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from django.apps import apps
from django.db import DatabaseError, transaction

from graph.rdf.terms import digest
from graph.runtime.batches import batches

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


def of_withdrawn(canonical: Mapping[str, str]) -> list[ResourceRow]:
    """Return the rows of things that have been merged or parted while they have no page.

    `canonical` maps each of their IRIs to the one that names its thing now.
    """
    rows = []
    for batch in batches(map(digest, canonical), _MAX_IDS_IN_QUERY):
        for id, iri, kind in _resources().filter(id__in=batch).values_list("id", "iri", "kind"):
            target = ResourceRow(digest(canonical[iri]), canonical[iri], kind, None)
            rows += [target] if target.id == id else [target, ResourceRow(id, iri, kind, target.id)]
    return rows


def note_last_names(names: Mapping[str, str]) -> None:
    """Remember what withdrawn things were called, by their IRIs, so that their addresses can say so."""
    for batch in batches(names, _MAX_IDS_IN_QUERY):
        resources = list(_resources().filter(id__in=[digest(iri) for iri in batch]))
        for resource in resources:
            resource.last_name = names[resource.iri]
        _resources().bulk_update(resources, ["last_name"])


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
