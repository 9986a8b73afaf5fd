"""The import: read every file, work out what changes, and publish it all at once."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from graph.errors import BadInput
from graph.snapshots import writer
from ingest.complete import Complete, Gaps, NeedsConfirmation, withdraw_lacking
from ingest.intake import MAX_SOURCE_LENGTH, RecordIntake
from ingest.pipeline import Change, change_catalogue
from ingest.readers import Input, inputs, read_records
from ingest.readers.files import Progress
from ingest.readers.pictures import Pictures
from ingest.readers.rdf import read_rdf
from ingest.readers.rdf_survey import Survey
from ingest.record_store.finder import Feed
from ingest.report import FileReport, Report
from ingest.statements.difference import difference
from ingest.statements.stage import Stage, graph_name

DEMO_FOLDER = Path(__file__).parent / "demo"


class Observer:
    """Is told how an import is going. This base class ignores it; the commands' subclass prints it."""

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
    feed: Feed | None = None,
    complete: Complete | None = None,
) -> None:
    """Import all of the files or, on an error, none. `report` is filled in, and may ask for a dry run.

    `bookmark` is a key and a value for `journal.bookmark`, which stand for as long as the import does.
    `feed` says what was harvested, if the files are the pages of a harvest.
    """
    observer = observer or Observer()
    if len(source) > MAX_SOURCE_LENGTH:
        raise BadInput(f"A source's name can have at most {MAX_SOURCE_LENGTH} characters.")
    if complete and not (source or feed):
        raise BadInput("--complete needs --source NAME, to know whose records the files replace.")
    allowed = math.inf if complete and complete.is_confirmed else 0

    def act(change: Change) -> None:
        gaps = Gaps(complete.doubt if complete else "")
        intake = RecordIntake(change, gaps, source, feed)
        pictures = Pictures()
        for path in paths:
            _read(path, change, intake, pictures, observer, everything)
        intake.finish()
        # A nightly harvest must get past a page that has only bad records.
        if not (bookmark and intake.finder().was_harvested):
            _require_something_usable(report)
        if complete:
            withdraw_lacking(change, intake.finder(), gaps, allowed)
        if not report.dry_run:
            pictures.copy()
        change.apply(undoably=True)
        is_changed = change.draft.changed or report.records.differing or change.records.have_moved
        if is_changed and not report.dry_run:
            change.journal.close_entry(report, source, bookmark)
            report.number, change.must_publish = change.journal.number, True
        else:
            change.journal.discard_entry()

    # The question is put between two attempts, so that librarians can edit while it waits for an answer.
    while True:
        try:
            return change_catalogue(report, observer.say, act, drop_demo=True)
        except NeedsConfirmation as question:
            _confirm(question, complete.ask if complete else None)
            allowed, report.files, report.warnings = question.count, [], []


def _confirm(question: NeedsConfirmation, ask: Callable[[str], bool] | None) -> None:
    if not ask:
        raise BadInput(
            f"{question} Nothing was changed. If the input really is all that the source has, "
            "run this again with --yes. --dry-run shows what would change."
        )
    if not ask(f"{question} Go on?"):
        raise BadInput("The withdrawal was not confirmed. Nothing was changed.")


def load_demo() -> None:
    """Load the demo catalogue, unless there is a catalogue already."""
    with writer.drafting() as draft:
        if draft.previous is None:  # An import may have got there first.
            stage, pictures = Stage(draft.scratch), Pictures()
            for path in sorted(DEMO_FOLDER.glob("*.ttl")):
                for file in inputs(path):
                    _stage_rdf(file, "demo", stage, pictures, lambda position: None, Survey())
            pictures.copy()
            found = [difference(draft.store, staged) for staged in stage.values()]
            draft.apply([each.change for each in found], set().union(*(each.subjects for each in found)))
            draft.manifest = replace(draft.manifest, demo=True)
            writer.publish(draft)


def _read(
    path: Path, change: Change, intake: RecordIntake, pictures: Pictures, observer: Observer, everything: bool
) -> None:
    """Read the files at or under a path into the stage and the record store, and fill in the report."""
    name = str(path)
    try:
        for file in inputs(path):
            name = file.name
            file_report = FileReport(file.name, file.format or "", passed_over=file.passed_over)
            change.report.files.append(file_report)
            if file.may_hold_records:
                intake.gaps.add_doubt(f"{file.name} could not be read")
            elif file.format and file.format.is_rdf:
                source, survey = intake.source or file.stem, Survey()
                file_report.read = _stage_rdf(
                    file, source, change.stage, pictures, observer.reading(file), survey
                )
                if warning := survey.warning():
                    change.report.warnings.append(f"{file.name}: {warning}")
            elif file.format:
                intake.take_file(file, read_records(file, observer.reading(file), everything), file_report)
            name = str(path)
    except BadInput as error:
        raise BadInput(f"{name}: {str(error).rstrip('.')}. Nothing was imported.") from error


def _stage_rdf(
    file: Input, source: str, stage: Stage, pictures: Pictures, progress: Progress, survey: Survey
) -> int:
    lines = survey.watch(read_rdf(file, progress, partial(pictures.rewrite_line, file.folder)))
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
