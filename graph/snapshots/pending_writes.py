"""What a writer is about to do to an outside store, noted where the next writer finds it after a crash."""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from graph.cluster import feed
from graph.cluster.models import Intent
from graph.runtime.datafolder import sync
from graph.snapshots import folders
from graph.snapshots.freshness import unindexed_mark

_SUBJECTS, _NOTE = "subjects", "note"


class LocalPendingWrites:
    """In the data folder."""

    def __init__(self, previous: Path | None) -> None:
        # Named after the snapshot that was current, so that publishing the next one ends its meaning.
        self._path = folders.home() / f"intents-{previous.name if previous else ''}"
        for old in set(folders.home().glob("intents-*")) - {self._path}:
            old.unlink()

    def unindexed_subjects(self) -> set[str] | None:
        """The subjects that may have changed with no snapshot to show for it. None if any may have."""
        return None if unindexed_mark().exists() else set()

    def note_subjects(self, subjects: set[str]) -> None:
        unindexed_mark().touch()

    def notes(self) -> list[Any]:
        found = []
        for line in self._path.read_text().splitlines() if self._path.exists() else ():
            with suppress(ValueError):  # It was never written whole, so it was never acted on.
                found.append(json.loads(line))
        return found

    def note(self, value: Any) -> None:
        with self._path.open("a", encoding="ascii") as stream:
            stream.write("\n" + json.dumps(value))
            stream.flush()
            os.fsync(stream.fileno())
        sync(folders.home())


class SharedPendingWrites:
    """In the database, since the next writer may be another node."""

    def __init__(self) -> None:
        self._rows = list(Intent.objects.order_by("pk"))

    def unindexed_subjects(self) -> set[str] | None:
        lists = self._values(_SUBJECTS)
        return None if None in lists else set().union(*lists)

    def note_subjects(self, subjects: set[str]) -> None:
        self._add(_SUBJECTS, feed.listed(subjects))

    def notes(self) -> list[Any]:
        return self._values(_NOTE)

    def note(self, value: Any) -> None:
        self._add(_NOTE, value)

    def forget(self) -> None:
        Intent.objects.filter(pk__in=[row.pk for row in self._rows]).delete()

    def _add(self, kind: str, value: Any) -> None:
        self._rows.append(Intent.objects.create(kind=kind, text=json.dumps(value)))

    def _values(self, kind: str) -> list[Any]:
        return [json.loads(row.text) for row in self._rows if row.kind == kind]
