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
    """The pending writes of a lone portal, which are noted in files in its data folder."""

    def __init__(self, previous: Path | None) -> None:
        # Named after the snapshot that was current, so that publishing the next one ends its meaning.
        self._path = folders.home() / f"intents-{previous.name if previous else ''}"
        for old in set(folders.home().glob("intents-*")) - {self._path}:
            old.unlink()

    def unindexed_subjects(self) -> set[str] | None:
        """Return the subjects that may have changed in the store without being indexed. None means any."""
        return None if unindexed_mark().exists() else set()

    def note_subjects(self, subjects: set[str]) -> None:
        """Note that the store is about to change. A lone portal does not record which subjects do."""
        unindexed_mark().touch()

    def notes(self) -> list[Any]:
        """Return the values that were given to `note` since the current snapshot was published."""
        if not self._path.exists():
            return []
        notes = []
        for line in self._path.read_text().splitlines():
            with suppress(ValueError):  # It was never written whole, so it was never acted on.
                notes.append(json.loads(line))
        return notes

    def note(self, value: Any) -> None:
        """Write a JSON value through to the disk, for a crash recovery to find."""
        with self._path.open("a", encoding="ascii") as stream:
            stream.write("\n" + json.dumps(value))
            stream.flush()
            os.fsync(stream.fileno())
        sync(folders.home())


class SharedPendingWrites:
    """The pending writes of a node, which are noted in the database since any node may write next."""

    def __init__(self) -> None:
        self._rows = list(Intent.objects.order_by("pk"))

    def unindexed_subjects(self) -> set[str] | None:
        """Return the subjects that may have changed in the store without being indexed. None means any."""
        lists = self._values(_SUBJECTS)
        return None if None in lists else set().union(*lists)

    def note_subjects(self, subjects: set[str]) -> None:
        """Note that the statements about these subjects are about to change."""
        self._add(_SUBJECTS, feed.subjects_as_json(subjects))

    def notes(self) -> list[Any]:
        """Return the values that were given to `note` since the last change was published."""
        return self._values(_NOTE)

    def note(self, value: Any) -> None:
        """Store a JSON value in the database, for a crash recovery to find."""
        self._add(_NOTE, value)

    def forget(self) -> None:
        """Delete the notes, in the transaction that publishes the change."""
        Intent.objects.filter(pk__in=[row.pk for row in self._rows]).delete()

    def _add(self, kind: str, value: Any) -> None:
        self._rows.append(Intent.objects.create(kind=kind, text=json.dumps(value)))

    def _values(self, kind: str) -> list[Any]:
        return [json.loads(row.text) for row in self._rows if row.kind == kind]
