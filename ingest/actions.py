"""Changes that read no file: undoing an import, converting again, and a librarian's decision."""

from graph.errors import BadInput
from graph.snapshots.draft import Say, say_nothing
from ingest.pipeline import Change, change_catalogue
from ingest.record_store import pairs
from ingest.register.pointers import drop_pointers_of_import
from ingest.report import Report


def undo(report: Report, say: Say = say_nothing) -> None:
    """Take back the latest import that stands. Librarians' decisions stay."""

    def act(change: Change) -> None:
        report.number = number = change.journal.latest()
        change.records.restore(number)
        drop_pointers_of_import(change.database, number)
        change.journal.stage_reversal(number, change.draft.store, change.stage)
        change.apply(undone=number)
        change.journal.discard_entry()
        change.journal.mark_undone(number)
        change.must_publish = True

    change_catalogue(report, say, act)


def reconvert(report: Report, say: Say = say_nothing) -> None:
    """Convert every kept record again with today's rules, and publish what changes."""

    def act(change: Change) -> None:
        change.reconvert()
        change.apply()

    change_catalogue(report, say, act)


def decide(one: str, other: str, report: Report, say: Say = say_nothing, *, same: bool) -> None:
    """Record that two works or editions are one work, or are not, and group their records again."""

    def act(change: Change) -> None:
        # A work that a librarian has made since the last import must be known before it can be named.
        change.apply()
        change.apply(editions=pairs.decide(change.database, one, other, same=same), rematch=True)
        if pairs.is_overruled(change.database):
            raise BadInput("A librarian has decided otherwise in the editor. Revert that change first.")
        change.must_publish = True

    change_catalogue(report, say, act)
