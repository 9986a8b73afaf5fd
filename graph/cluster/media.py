"""Covers and portraits on every node. Their names follow from their content, so a file never changes."""

from collections.abc import Iterable
from pathlib import Path

from django.conf import settings
from django.db import transaction

from graph import cluster
from graph.cluster import locks
from graph.cluster.files import inside
from graph.cluster.models import Picture
from graph.runtime.datafolder import write_atomically
from graph.snapshots import folders


def share(names: Iterable[str]) -> None:
    for name in names if cluster.enabled() else ():
        content = (Path(settings.MEDIA_ROOT) / name).read_bytes()
        with transaction.atomic():
            # Rows must appear in the order of their numbers, or a node that is reading would miss one.
            locks.hold_until_commit(locks.Lock.MEDIA)
            Picture.objects.bulk_create([Picture(name=name, content=content)], ignore_conflicts=True)


def share_all() -> None:
    folder = Path(settings.MEDIA_ROOT)
    here = {path.relative_to(folder).as_posix() for path in folder.rglob("[!.]*") if path.is_file()}
    share(sorted(here.difference(Picture.objects.values_list("name", flat=True))))


def fetch(*, again: bool = False) -> None:
    """Get those that have come since the last time or, `again`, all that are missing."""
    mark = folders.home() / "latest-picture"
    rows = Picture.objects.order_by("pk").values_list("pk", "name")
    latest = rows.filter(name=mark.read_text(encoding="utf-8")).first() if mark.exists() else None
    new = list(rows.filter(pk__gt=latest[0]) if latest and not again else rows)
    for pk, name in new:
        if not (path := inside(Path(settings.MEDIA_ROOT), name)).exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, bytes(Picture.objects.get(pk=pk).content))
    if new:
        mark.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(mark, new[-1][1])
