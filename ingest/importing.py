"""The import: read every file, work out what changes, and publish it all at once."""

from collections.abc import Callable, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

import pymarc
from django.conf import settings

from graph import catalogue, publishing, snapshots
from graph.errors import BadInput, StoreError
from graph.kinds import Kind
from graph.publishing import Draft
from ingest import matching, records
from ingest.difference import difference
from ingest.files import Format, Progress, detect, open_bytes
from ingest.marc.xml import read_marcxml
from ingest.pictures import Pictures
from ingest.rdf import read_rdf
from ingest.records import Records
from ingest.report import FileReport, Problem, Report
from ingest.staging import Stage, Staged, graph_name

DEMO_FOLDER = Path(__file__).parent / "demo"
MOST_SOURCE_LENGTH = 100
_COUNTED = (Kind.WORK, Kind.AUTHOR, Kind.CHARACTER, Kind.SERIES, Kind.CONCEPT, Kind.PLACE)


class Observer:
    """Hears how an import goes. This one keeps quiet."""

    def say(self, message: str) -> None:
        pass

    def reading(self, path: Path) -> Progress:
        return lambda position: None


def import_files(
    paths: Sequence[Path], report: Report, source: str = "", observer: Observer | None = None
) -> None:
    """Import all of the files or, on an error, none. `report` is filled in, and may ask for a dry run."""
    observer = observer or Observer()
    if len(source) > MOST_SOURCE_LENGTH:
        raise BadInput(f"A source's name can have at most {MOST_SOURCE_LENGTH} characters.")
    if settings.SPARQL_URL and not (settings.SPARQL_UPDATE_URL or report.dry_run):
        raise StoreError("The outside triple store is read-only: TARINASTO_SPARQL_UPDATE_URL is not set.")
    if settings.SPARQL_URL:
        catalogue.outside_store(settings.SPARQL_TIMEOUT).ping()
    with publishing.drafting(observer.say, drop_demo=True) as draft:
        replaces_demo = draft.previous is None and snapshots.current_folder() is not None
        changed = _import(draft, paths, report, source, observer)
        publishes = not report.dry_run and (changed or draft.stale)
        if publishes:
            draft.publish()
    report.replaced_demo = replaces_demo
    if not publishes:
        return
    directory = catalogue.current().directory
    report.catalogue = {kind.path: len(directory.all(kind)) for kind in _COUNTED}


def load_demo() -> None:
    with publishing.drafting() as draft:
        if draft.previous is None:  # An import may have got there first.
            _import(draft, sorted(DEMO_FOLDER.glob("*.ttl")), Report(), "demo", Observer())
            draft.manifest = replace(draft.manifest, demo=True)
            draft.publish()


def _import(draft: Draft, paths: Sequence[Path], report: Report, source: str, observer: Observer) -> bool:
    """Returns whether anything changed."""
    stage, pictures = Stage(draft.scratch), Pictures()
    with ExitStack() as stack:
        kept = cache(lambda: stack.enter_context(closing(Records(draft.folder))))
        for path in paths:
            file = FileReport(str(path))
            report.files.append(file)
            try:
                file.format = format = detect(path)
                progress = observer.reading(path)
                if format is Format.MARCXML:
                    _read_marc(path, source, kept(), file, progress)
                else:
                    name = path.name.removesuffix(".gz")
                    lines = read_rdf(path, format, progress, partial(pictures.adopt, path.parent))
                    file.read = stage[graph_name("rdf", source or _stem(path), name)].add(lines)
                    if not file.read:
                        raise BadInput("it holds no RDF statements")
            except BadInput as error:
                raise BadInput(f"{path}: {str(error).rstrip('.')}. Nothing was imported.") from error

        has_records = (draft.folder / records.FILE).exists()
        if has_records:
            kept().stage(stage)
        if not report.dry_run:
            pictures.copy()
        _apply(draft, list(stage.values()), report, observer.say)
        if has_records and not report.dry_run:
            matching.stage_matches(draft.store, kept(), stage[matching.GRAPH])
            _apply(draft, [stage[matching.GRAPH]], report, Observer().say)
        return bool(draft.changed) or (has_records and kept().changed)


def _apply(draft: Draft, graphs: Sequence[Staged], report: Report, say: Callable[[str], None]) -> None:
    say("Comparing with the catalogue")
    found = [each for staged in graphs if (each := difference(draft.store, staged)).subjects]
    report.added += sum(each.added for each in found)
    report.removed += sum(each.removed for each in found)
    if found and not report.dry_run:
        say("Storing")
        draft.apply([each.change for each in found], set().union(*(each.subjects for each in found)))


def _read_marc(path: Path, source: str, kept: Records, file: FileReport, progress: Progress) -> None:
    with open_bytes(path, progress) as stream:
        for position, record in enumerate(read_marcxml(stream), 1):
            try:
                if not kept.put(source or _supplier(record) or _stem(path), record):
                    file.problems.append(
                        Problem(position, "it replaces an earlier record that has the same ID")
                    )
                file.read += 1
            except BadInput as error:
                file.skipped += 1
                file.problems.append(Problem(position, str(error)))
    if file.skipped and not file.read:
        raise BadInput(
            f"none of its {file.skipped:,} records can be used. The first: {file.problems[0].cause}"
        )
    if not file.read:
        raise BadInput("it is XML, but holds neither MARC records nor RDF")


def _supplier(record: pymarc.Record) -> str:
    """Whose control number the record bears, so that a renamed file still updates the same records."""
    codes = [field.data or "" for field in record.get_fields("003")]
    codes += [code for field in record.get_fields("SID") for code in field.get_subfields("b")]
    return codes[0].strip()[:MOST_SOURCE_LENGTH] if codes else ""


def _stem(path: Path) -> str:
    return Path(path.name.removesuffix(".gz")).stem
