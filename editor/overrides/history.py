"""Who changed what and when, and what it takes to revert it."""

import json
import zlib
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import TextChoices
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from editor.overrides.database import Ledger
from graph.rdf.terms import digest
from graph.snapshots.sqlite import LIST, json_list


class Action(TextChoices):
    """The kinds of change that the history tells apart."""

    CREATE = "create", _("Created")
    EDIT = "edit", _("Edited")
    VERIFY = "verify", _("Marked as checked")
    MERGE = "merge", _("Merged")
    APART = "apart", _("Kept apart")
    SPLIT = "split", _("Split in two")
    LINK = "link", _("Decided on a link")
    LEAVE = "leave", _("Left withdrawn")
    REVERT = "revert", _("Reverted")


class Line(NamedTuple):
    """One line of a diff: a value that came or went. The labels are kept for things that are later gone."""

    thing: str
    thing_label: str
    field: str
    came: bool
    link: str
    link_label: str
    text: str = ""
    language: str = ""


# What was changed, its state before, and its state after; all as JSON has them.
Step = tuple[Any, Any, Any]


@dataclass
class Body:
    """The details of a change: its diff, and the steps that a revert takes back."""

    lines: list[Line] = field(default_factory=list)
    rules: list[Step] = field(default_factory=list)
    decisions: list[Step] = field(default_factory=list)
    links: list[Step] = field(default_factory=list)
    # The things that the change brought into being.
    made: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Change:
    """One entry of the history."""

    number: int
    time: datetime
    author: str
    action: Action
    subject: str
    label: str
    comment: str
    reverts: int | None
    reverted_by: int | None
    body: Body


def _change(row: Any) -> Change:
    number, time, author, action, subject, label, comment, reverts, reverted_by, packed = row
    body = Body(**json.loads(zlib.decompress(packed)))
    body.lines = list(map(Line._make, body.lines))
    when = datetime.fromisoformat(time)
    return Change(number, when, author, Action(action), subject, label, comment, reverts, reverted_by, body)


class History:
    """The numbered changes that librarians have made."""

    def __init__(self, ledger: Ledger) -> None:
        self._execute = ledger.execute

    def next_number(self) -> int:
        """Return the number that the next change will get."""
        return int(self._execute("SELECT coalesce(max(number), 0) + 1 FROM change").fetchone()[0])

    def add(
        self,
        author: str,
        action: Action,
        subject: str,
        label: str,
        comment: str,
        body: Body,
        reverts: int | None,
    ) -> None:
        """Append a change. `reverts` is the number of the change that it takes back, if any."""
        number, time = self.next_number(), timezone.now().isoformat(timespec="seconds")
        packed = zlib.compress(json.dumps(asdict(body)).encode())
        row = number, time, author, action.value, subject, label, comment, reverts, packed
        self._execute("INSERT INTO change VALUES (?,?,?,?,?,?,?,?,NULL,?)", row)
        for iri in {subject, *(line.thing for line in body.lines)}:
            self._execute("INSERT INTO touched VALUES (?, ?)", (digest(iri), number))
        # Reverting a revert brings its change back, and so on down.
        by: int | None = number
        while reverts and (earlier := self.get(reverts)):
            self._execute("UPDATE change SET reverted_by = ? WHERE number = ?", (by, reverts))
            by, reverts = None if by else reverts, earlier.reverts

    def get(self, number: int) -> Change | None:
        """Return the change with this number, if there is one."""
        return next(iter(self.load([number])), None)

    def load(self, numbers: Iterable[int]) -> list[Change]:
        """Return the changes with these numbers, the latest first."""
        statement = f"SELECT * FROM change WHERE number IN {LIST} ORDER BY number DESC"
        return list(map(_change, self._execute(statement, [json_list(numbers)])))

    def numbers(self, ids: Iterable[str] | None = None, author: str = "") -> list[int]:
        """Return the numbers of changes, the latest first: all, or those of some things or of one author."""
        statement, values = "SELECT number FROM change WHERE ? IN ('', author)", [author]
        if ids is not None:
            statement += f" AND number IN (SELECT change FROM touched WHERE id IN {LIST})"
            values.append(json_list(ids))
        return [number for (number,) in self._execute(statement + " ORDER BY number DESC", values)]
