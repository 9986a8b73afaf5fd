"""`--complete`: withdraws what a source had before, and the input of this import lacks."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from graph import vocabulary as v
from graph.errors import BadInput
from graph.rdf.sparql import query
from ingest.marc.record_ids import AUTHORITY_KEY
from ingest.pipeline import Change
from ingest.readers import Skipped
from ingest.record_store.finder import Finder
from ingest.record_store.stored import StoredRecord, select, unpack
from ingest.statements.stage import graph_name

# The share of a source that may be withdrawn without asking.
MAX_SHARE = 0.1
# How many unreadable records are looked for among the stored ones.
MAX_DAMAGED = 100


@dataclass(frozen=True)
class Complete:
    """The operator's word that an import's input is all that its source has."""

    # Withdraw any share of the source without asking.
    is_confirmed: bool = False
    # Puts a question to the operator, and returns whether the answer is yes. None if nobody is there.
    ask: Callable[[str], bool] | None = None
    # Why the input may be less than everything after all, if there is such a sign.
    doubt: str = ""


class NeedsConfirmation(BadInput):
    """More than MAX_SHARE of a source would be withdrawn. `count` is the number of records and subjects."""

    def __init__(self, message: str, count: int) -> None:
        super().__init__(message)
        self.count = count


class Gaps:
    """The parts of an input that could not be read. What they hold must not be taken for missing."""

    def __init__(self, doubt: str = "") -> None:
        self.doubt = doubt
        self._identifiers: set[str] = set()
        # Where each record that has no identifier is, and its bytes.
        self._damaged: list[tuple[str, bytes]] = []

    def add(self, file: str, skipped: Skipped) -> None:
        """Note a record that could not be parsed."""
        if skipped.identifier:
            self._identifiers.add(skipped.identifier)
        elif len(self._damaged) < MAX_DAMAGED:
            self._damaged.append((f"record {skipped.position} of {file}", skipped.raw[:100_000]))
        else:
            self.add_doubt(f"over {MAX_DAMAGED} records are damaged")

    def add_doubt(self, doubt: str) -> None:
        """Note a sign that an unknown number of records were lost."""
        self.doubt = self.doubt or doubt

    def without_damaged(self, unseen: list[StoredRecord]) -> list[StoredRecord]:
        """Return the records that are not among the damaged ones, and note a doubt if that cannot be told."""
        unseen = [row for row in unseen if row.identifier not in self._identifiers]
        damaged = set()
        for place, raw in self._damaged if unseen else ():
            found = {row.edition for row in unseen if _shows_through(row, raw)}
            if not found:
                self.add_doubt(f"{place} is damaged, and could be any of them")
                break
            damaged |= found
        return [row for row in unseen if row.edition not in damaged]


def _shows_through(row: StoredRecord, raw: bytes) -> bool:
    """Return whether both the ID and the title of a stored record are legible in a damaged one."""
    record_id = row.id.encode()
    if record_id not in raw or not re.search(rb"(?<!\d)%b(?!\d)" % re.escape(record_id), raw):
        return False
    titles = (text for field in unpack(row.marc, only=("245",)).fields for text in field.get_subfields("a"))
    return any(re.search(re.escape(title.encode()) + rb"(?!\w| \w)", raw) for title in titles if title)


def withdraw_lacking(change: Change, finder: Finder, gaps: Gaps, allowed: float) -> None:
    """Withdraw the source's records and RDF that the import has not had.

    Raises NeedsConfirmation if that is over MAX_SHARE of either, and more than `allowed` in number.
    """
    report, feed = change.report, finder.origin.feed
    record_count, unseen = _unseen_records(change, finder)
    unseen = gaps.without_damaged(unseen)
    # A record that has left this set stays for as long as another set of the server has it.
    unlisted = [row for row in unseen if _is_in_another_set(row, finder)]
    records = [row for row in unseen if not _is_in_another_set(row, finder)]
    graphs = [] if feed else _rdf_graphs(change, finder.origin.source)
    subjects = _named_subjects(change, graphs)
    lacking_subjects = subjects.difference(*(staged.subjects for staged in change.stage.values()))
    shares = [(len(records), record_count, "records"), (len(lacking_subjects), len(subjects), "RDF subjects")]
    count = len(records) + len(lacking_subjects)
    lacking = " and ".join(
        f"{some:,} of the source's {total:,} {unit}" for some, total, unit in shares if some
    )

    if gaps.doubt:
        if count:
            report.warnings.append(
                f"The input lacks {lacking}, but they are not withdrawn: {gaps.doubt}. "
                "Run this again when the input is whole."
            )
        return
    if count > allowed and any(some > MAX_SHARE * total for some, total, _ in shares):
        message = f"This would withdraw {lacking}, which is more than a tenth."
        if not report.dry_run:
            raise NeedsConfirmation(message, count)
        report.warnings.append(f"{message} The import will ask first, unless you give --yes.")
    change.records.withdraw(*records)
    for row in unlisted:
        change.records.unlist(row, feed.set_spec if feed else "")
    for graph in graphs:
        change.stage[graph].replace_all(change.draft.store)
    report.withdrawn_subjects = len(lacking_subjects)


def _unseen_records(change: Change, finder: Finder) -> tuple[int, list[StoredRecord]]:
    """Return how many records the source had before the import, and those that the import has not had."""
    rows = change.database.execute(
        "SELECT edition FROM earlier WHERE import = ? AND marc ISNULL", [change.records.number]
    )
    new = {edition for (edition,) in rows}
    books: list[StoredRecord] = []
    authorities: list[StoredRecord] = []
    count, has_authorities = 0, False
    for row in select(change.database, "NOT is_withdrawn"):
        is_authority = row.key.startswith(AUTHORITY_KEY)
        if row.edition in change.records.present:
            count += row.edition not in new
            has_authorities |= is_authority
        elif _should_have_come(row, finder):
            (authorities if is_authority else books).append(row)
    # Libraries export their authority records apart, so a file of books says nothing about them.
    unseen = books + authorities if has_authorities else books
    return count + len(unseen), unseen


def _should_have_come(row: StoredRecord, finder: Finder) -> bool:
    source, feed = finder.origin.source, finder.origin.feed
    if not feed:
        return finder.owns(row)
    if row.server == feed.server:
        return feed.set_spec in row.set_specs or (not feed.set_spec and source in ("", row.source))
    if row.server:
        return row.source == source
    # A record from a file could belong to any of the sets that are harvested.
    return finder.owns(row) and bool(source or not feed.set_spec or not finder.has_other_feeds)


def _is_in_another_set(row: StoredRecord, finder: Finder) -> bool:
    feed = finder.origin.feed
    return bool(feed and feed.set_spec and row.server == feed.server and row.set_specs - {feed.set_spec})


def _rdf_graphs(change: Change, source: str) -> list[str]:
    """Return the graphs of the RDF files that have been imported under a source's name."""
    names = (str(name) for (name,) in change.draft.store.select(query("graph/graphs")))
    return [name for name in names if name.startswith(graph_name("rdf", source, ""))]


def _named_subjects(change: Change, graphs: list[str]) -> set[str]:
    rows = (
        row for name in graphs for row in change.draft.store.select(query("ingest/subjects", graph=[name]))
    )
    return {str(subject) for (subject,) in rows if not str(subject).startswith(v.BLANKS)}
