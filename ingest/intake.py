"""Takes the records and deletions that the readers find into the record store, and reports on each."""

from collections.abc import Iterator
from itertools import chain, islice
from urllib.parse import urlsplit

import pymarc

from graph.errors import BadInput
from ingest.complete import Gaps
from ingest.marc import koha
from ingest.pipeline import Change
from ingest.readers import Deleted, Event, Format, Input, LeftOut, Read, Skipped, marcxml, skipped_records
from ingest.readers.files import open_bytes
from ingest.record_store.finder import FILE_SYSTEM, SERVER_SYSTEM, Feed, Finder, Origin
from ingest.report import FileReport, Problem

MAX_SOURCE_LENGTH = 100
# How many records of a file are looked at before the first is stored, to recognise its library system.
PREVIEW_LENGTH = 100


class RecordIntake:
    """The records of one import on their way in. Call `take_file` for each file, and then `finish`."""

    def __init__(self, change: Change, gaps: Gaps, source: str, feed: Feed | None) -> None:
        self.gaps = gaps
        self.source = source
        self._feed = feed
        self._records = change.records
        self._report = change.report
        self._finders: dict[Origin, Finder] = {}
        self._unmatched_deletions: list[tuple[Finder, str]] = []
        self._saved_count = 0

    def finder(self, file: Input | None = None) -> Finder:
        """Return the finder for the records of a file, or without one for the harvest or the named source."""
        if self._finders and (self._feed or self.source):
            return next(iter(self._finders.values()))
        name = self.source or (file.stem if file else "")
        server = self._feed.server if self._feed else file and _server_of_saved_page(file)
        origin = Origin(
            self.source, name, SERVER_SYSTEM + server if server else FILE_SYSTEM + name, self._feed
        )
        if origin not in self._finders:
            self._finders[origin] = Finder(self._records.database, origin)
        return self._finders[origin]

    def take_file(self, file: Input, events: Iterator[Event], file_report: FileReport) -> None:
        """Apply a reader's events to the record store, and count them in the file's report."""
        finder = self.finder(file)
        preview = list(islice(events, PREVIEW_LENGTH))
        finder.recognise((event.record, event.identifier) for event in preview if isinstance(event, Read))
        event = None
        for event in chain(preview, events):
            if isinstance(event, Read):
                self._take_record(finder, event, file_report)
            elif isinstance(event, Deleted):
                file_report.read += 1
                self._take_deletion(finder, event.identifier)
            elif isinstance(event, LeftOut):
                file_report.left_out += 1
            else:
                self.gaps.add(file.name, event)
                self._skip(finder, event, file_report)
        if isinstance(event, Skipped) and not event.identifier:
            self.gaps.add_doubt(f"{file.name} ends in a damaged record, and may be cut short")

    def finish(self) -> None:
        """Try again the deletions that named no record, now that more is known of their systems.

        Koha lists its deletions before the records by which it is recognised.
        """
        doubtful = []
        for finder, identifier in self._unmatched_deletions:
            if rows := finder.deleted_by(identifier):
                self._records.withdraw(*(row for row in rows if row.edition not in self._records.present))
            elif finder.may_have_deleted(identifier):
                doubtful.append(identifier)
        if doubtful:
            self._report.warnings.append(
                f"Deletions that withdrew nothing, since the record with that number may be another "
                f"library's: {len(doubtful):,}, such as {doubtful[0][:200]}. If it is this library's, "
                "import all its records again with --source NAME --complete."
            )

    def _take_record(self, finder: Finder, event: Read, file_report: FileReport) -> None:
        record = event.record
        source = self.source or _supplier(record) or finder.origin.name
        try:
            is_first = self._records.put(finder, source, record, event.identifier, event.former)
        except BadInput as error:
            raw = pymarc.record_to_xml(record)  # type: ignore[no-untyped-call]
            self._skip(finder, Skipped(event.position, str(error), raw, ".xml"), file_report)
            return
        if koha.is_suppressed(record):
            file_report.left_out += 1
            file_report.hidden += 1
            return
        file_report.read += 1
        file_report.problems += (Problem(event.position, note) for note in event.notes)
        if not is_first:
            file_report.problems.append(
                Problem(event.position, "it replaces an earlier record that has the same ID")
            )

    def _take_deletion(self, finder: Finder, identifier: str) -> None:
        if rows := finder.deleted_by(identifier):
            self._records.withdraw(*rows)
        else:
            self._unmatched_deletions.append((finder, identifier))

    def _skip(self, finder: Finder, skipped: Skipped, file_report: FileReport) -> None:
        """Report a record that cannot be used, and save it in a file for mending."""
        saved_as = None
        if skipped.raw and not self._report.dry_run and self._saved_count < skipped_records.MAX_SAVED:
            self._saved_count += 1
            self._report.skipped_folder = str(skipped_records.folder())
            saved_as = str(skipped_records.save(skipped, finder.origin.name))
        file_report.skipped += 1
        file_report.problems.append(Problem(skipped.position, skipped.cause, True, saved_as))


def server_name(url: str) -> str:
    """Return the host and path of an OAI-PMH server, which stay when its scheme or its password changes."""
    try:
        parts = urlsplit(url)
        port = "" if parts.port in (None, 80, 443) else f":{parts.port}"
    except ValueError:
        return ""
    return f"{parts.hostname}{port}{parts.path.rstrip('/')}" if parts.hostname else ""


def _server_of_saved_page(file: Input) -> str:
    """Return the server that a saved OAI-PMH response names, or "" for any other file."""
    if file.format is not Format.MARCXML:
        return ""
    with open_bytes(file) as stream:
        return server_name(marcxml.element_text(b"request", stream.read(4096)))


def _supplier(record: pymarc.Record) -> str:
    """Return the code of the library whose control number the record bears.

    It names the source, so that a renamed file still updates the same records.
    """
    for field in record.fields:
        if field.tag == "003" and (code := (field.data or "").strip()):
            return code[:MAX_SOURCE_LENGTH]
    codes = [code for field in record.get_fields("SID") for code in field.get_subfields("b")]
    return codes[0].strip()[:MAX_SOURCE_LENGTH] if codes else ""
