"""Sharing covers and portraits between nodes. A file is named after its content, so it never changes."""

from collections.abc import Iterable
from pathlib import Path

from django.conf import settings
from django.db import transaction

from graph import cluster
from graph.cluster import locks
from graph.cluster.files import path_inside
from graph.cluster.models import Picture
from graph.runtime.datafolder import write_atomically
from graph.snapshots import folders


def share(names: Iterable[str]) -> None:
    """Copy these files of the media folder into the database. On a lone portal, do nothing."""
    if not cluster.enabled():
        return
    for name in names:
        content = (Path(settings.MEDIA_ROOT) / name).read_bytes()
        with transaction.atomic():
            # Rows must appear in the order of their numbers, or a node that is reading would miss one.
            locks.hold_until_commit(locks.Lock.MEDIA)
            Picture.objects.bulk_create([Picture(name=name, content=content)], ignore_conflicts=True)


def share_all() -> None:
    """Copy into the database every file of the media folder that is not there yet."""
    folder = Path(settings.MEDIA_ROOT)
    local_names = {path.relative_to(folder).as_posix() for path in folder.rglob("[!.]*") if path.is_file()}
    share(sorted(local_names.difference(Picture.objects.values_list("name", flat=True))))


def fetch(*, check_all: bool = False) -> None:
    """Download the pictures shared since the last call or, with `check_all`, all that are missing."""
    bookmark = folders.home() / "latest-picture"
    rows = Picture.objects.order_by("pk").values_list("pk", "name")
    latest = rows.filter(name=bookmark.read_text(encoding="utf-8")).first() if bookmark.exists() else None
    new = list(rows.filter(pk__gt=latest[0]) if latest and not check_all else rows)
    for pk, name in new:
        if not (path := path_inside(Path(settings.MEDIA_ROOT), name)).exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(path, bytes(Picture.objects.get(pk=pk).content))
    if new:
        bookmark.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(bookmark, new[-1][1])
