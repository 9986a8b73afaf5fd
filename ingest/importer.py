"""The import: read every file, work out what changes, and publish it all at once."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePath

import pymarc

from graph.errors import BadInput
from graph.snapshots import writer
from ingest.pipeline import Change, change_catalogue
from ingest.readers import (
    Deleted,
    Event,
    Input,
    LeftOut,
    Read,
    Skipped,
    inputs,
    read_records,
    skipped_records,
)
from ingest.readers.files import Progress
from ingest.readers.pictures import Pictures
from ingest.readers.rdf import read_rdf
from ingest.record_store.records import Records
from ingest.report import FileReport, Problem, Report
from ingest.statements.difference import difference
from ingest.statements.stage import Stage, graph_name

DEMO_FOLDER = Path(__file__).parent / "demo"
MAX_SOURCE_LENGTH = 100


class Observer:
    """Is file_report how an import is going. This base class ignores it; the commands' subclass prints it."""

    def say(self, message: str) -> None:
        """Report the step that is beginning."""

    def reading(self, file: Input) -> Progress:
        """Report that a file is being read, and return the callback that follows its progress."""
        return lambda position: None


def import_files(
    paths: Sequence[Path],
    report: Report,
    source: str = "",
    observer: Observer | None = None,
    *,
    bookmark: tuple[str, str] | None = None,
    everything: bool = False,
) -> None:
    """Import all of the files or, on an error, none. `report` is filled in, and may ask for a dry run.

    `bookmark` is a key and a value for `journal.bookmark`, which stand for as long as the import does.
    """
    observer = observer or Observer()
    if len(source) > MAX_SOURCE_LENGTH:
        raise BadInput(f"A source's name can have at most {MAX_SOURCE_LENGTH} characters.")

    def act(change: Change) -> None:
        reading = _FileImporter(change.stage, change.records, report, source, observer, everything)
        for path in paths:
            reading.read(path)
        # A harvest must get past a page that has only bad records.
        if not bookmark:
            _require_something_usable(report)
        if not report.dry_run:
            reading.pictures.copy()
        change.apply(undoably=True)
        if (change.draft.changed or report.records.differing) and not report.dry_run:
            change.journal.close_entry(report, source, bookmark)
            report.number, change.must_publish = change.journal.number, True
        else:
            change.journal.discard_entry()

    change_catalogue(report, observer.say, act, drop_demo=True)


def load_demo() -> None:
    """Load the demo catalogue, unless there is a catalogue already."""
    with writer.drafting() as draft:
        if draft.previous is None:  # An import may have got there first.
            stage, pictures = Stage(draft.scratch), Pictures()
            for path in sorted(DEMO_FOLDER.glob("*.ttl")):
                for file in inputs(path):
                    _stage_rdf(file, "demo", stage, pictures, lambda position: None)
            pictures.copy()
            found = [difference(draft.store, staged) for staged in stage.values()]
            draft.apply([each.change for each in found], set().union(*(each.subjects for each in found)))
            draft.manifest = replace(draft.manifest, demo=True)
            writer.publish(draft)


class _FileImporter:
    """Reads the files of one import into the stage and the record store, and fills in the report."""

    def __init__(
        self,
        stage: Stage,
        records: Records,
        report: Report,
        source: str,
        observer: Observer,
        everything: bool,
    ) -> None:
        self.stage = stage
        self.records = records
        self.report = report
        self.source = source
        self.observer = observer
        self.everything = everything
        self.pictures = Pictures()
        self.saved = 0

    def read(self, path: Path) -> None:
        name = str(path)
        try:
            for file in inputs(path):
                name = file.name
                self._read_file(file)
                name = str(path)
        except BadInput as error:
            raise BadInput(f"{name}: {str(error).rstrip('.')}. Nothing was imported.") from error

    def _read_file(self, file: Input) -> None:
        file_report = FileReport(file.name, file.format or "", passed_over=file.passed_over)
        self.report.files.append(file_report)
        if file.format is None:
            return
        progress, source = self.observer.reading(file), self.source or PurePath(file.file_name).stem
        if file.format.is_rdf:
            file_report.read = _stage_rdf(file, source, self.stage, self.pictures, progress)
            return
        for event in read_records(file, progress, self.everything):
            if isinstance(event, LeftOut):
                file_report.left_out += 1
            elif skipped := self._take(event, file_report, source):
                file_report.skipped += 1
                file_report.problems.append(
                    Problem(skipped.position, skipped.cause, True, self._save(skipped, source))
                )
            else:
                file_report.read += 1

    def _take(self, event: Event, file_report: FileReport, source: str) -> Skipped | None:
        """Apply one reader's event to the record store. Return it as Skipped if it cannot be used."""
        if isinstance(event, Deleted):
            self.records.withdraw(event.identifier, source)
        elif isinstance(event, Read):
            try:
                supplier = self.source or _supplier(event.record) or source
                is_first = self.records.put(supplier, event.record, event.identifier)
            except BadInput as error:
                raw = pymarc.record_to_xml(event.record)  # type: ignore[no-untyped-call]
                return Skipped(event.position, str(error), raw, ".xml")
            file_report.problems += (Problem(event.position, note) for note in event.notes)
            if not is_first:
                file_report.problems.append(
                    Problem(event.position, "it replaces an earlier record that has the same ID")
                )
        return event if isinstance(event, Skipped) else None

    def _save(self, skipped: Skipped, source: str) -> str | None:
        """Save a skipped record in a file for mending, and return the file's path."""
        if self.report.dry_run or not skipped.raw or self.saved >= skipped_records.MAX_SAVED:
            return None
        self.saved += 1
        self.report.skipped_folder = str(skipped_records.folder())
        return str(skipped_records.save(skipped, source))


def _stage_rdf(file: Input, source: str, stage: Stage, pictures: Pictures, progress: Progress) -> int:
    lines = read_rdf(file, progress, partial(pictures.rewrite_line, file.folder))
    if count := stage[graph_name("rdf", source, file.file_name)].add(lines):
        return count
    raise BadInput("it holds no RDF statements")


def _require_something_usable(report: Report) -> None:
    bad = [file for file in report.files if file.skipped]
    if bad and not any(file.read for file in report.files):
        total, first = sum(file.skipped for file in bad), bad[0].problems[0].cause.rstrip(".")
        raise BadInput(
            f"{bad[0].file}: none of the {total:,} records can be used. "
            f"The first: {first}. Nothing was imported."
        )


def _supplier(record: pymarc.Record) -> str:
    """Return the code of the library whose control number the record bears.

    It names the source, so that a renamed file still updates the same records.
    """
    for field in record.fields:
        if field.tag == "003" and (code := (field.data or "").strip()):
            return code[:MAX_SOURCE_LENGTH]
    codes = [code for field in record.get_fields("SID") for code in field.get_subfields("b")]
    return codes[0].strip()[:MAX_SOURCE_LENGTH] if codes else ""
