"""What an import did, for people and as JSON."""

import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field

from ingest.readers.formats import Format

SHOWN_PROBLEMS = 10
SHOWN_PAIRS = 5


@dataclass
class Problem:
    """Something that was wrong with one record of a file."""

    position: int
    cause: str
    # False for a record that was mended and read.
    skipped: bool = False
    saved_as: str | None = None


@dataclass
class FileReport:
    """What an import read from one file."""

    file: str
    format: str = ""
    # Records, or statements for RDF. A deletion is a record that was read.
    read: int = 0
    skipped: int = 0
    # Sound records that were not wanted, such as Project Gutenberg's non-fiction.
    left_out: int = 0
    # Those of the left out that the library hides from the public.
    hidden: int = 0
    # Why a file in a folder or an archive was not read.
    passed_over: str = ""
    problems: list[Problem] = field(default_factory=list)

    def lines(self) -> Iterator[str]:
        """Yield the file's part of the report, as lines for a terminal."""
        if self.passed_over:
            yield f"{self.file}: passed over: {self.passed_over}"
            return
        unit = "statements" if self.format and Format(self.format).is_rdf else "records"
        skipped = f", {self.skipped:,} skipped" if self.skipped else ""
        unwanted = self.left_out - self.hidden
        left_out = f", {unwanted:,} left out (--everything takes them)" if unwanted else ""
        hidden = f", {self.hidden:,} left out as hidden from the public (942 $n)" if self.hidden else ""
        yield f"{self.file}: {self.format}, {self.read:,} {unit} read{skipped}{left_out}{hidden}"
        for problem in sorted(self.problems, key=lambda each: not each.skipped)[:SHOWN_PROBLEMS]:
            yield f"  record {problem.position}: {'skipped: ' * problem.skipped}{problem.cause}"
        if len(self.problems) > SHOWN_PROBLEMS:
            yield f"  and {len(self.problems) - SHOWN_PROBLEMS:,} more; --report FILE lists them all"


@dataclass
class RecordCounts:
    """How many records an import added, changed, withdrew and left as they were."""

    new: int = 0
    changed: int = 0
    withdrawn: int = 0
    unchanged: int = 0

    def __str__(self) -> str:
        return ", ".join(f"{count:,} {name}" for name, count in asdict(self).items())

    @property
    def differing(self) -> int:
        """The number of records that were added, changed or withdrawn."""
        return self.new + self.changed + self.withdrawn


@dataclass
class WorkCounts:
    """How many works an import made, merged into others and removed."""

    new: int = 0
    merged: int = 0
    gone: int = 0

    def __str__(self) -> str:
        return ", ".join(f"{count:,} {name}" for name, count in asdict(self).items())


@dataclass(frozen=True)
class Pair:
    """Two works that may be one, by the IDs in their addresses."""

    one: str
    other: str
    one_label: str
    other_label: str
    reason: str

    def __str__(self) -> str:
        return f"{self.one} {self.other}  {self.one_label} | {self.other_label}: {self.reason}"


@dataclass
class Report:
    """All that an import did. It is filled in while the import runs."""

    dry_run: bool = False
    # Its number in the journal, or that of the import that was undone. None if nothing changed.
    number: int | None = None
    files: list[FileReport] = field(default_factory=list)
    records: RecordCounts = field(default_factory=RecordCounts)
    works: WorkCounts = field(default_factory=WorkCounts)
    # The doubtful pairs that are new.
    pairs: list[Pair] = field(default_factory=list)
    skipped_folder: str | None = None
    # Why kept records could not be converted again.
    unconverted: list[str] = field(default_factory=list)
    # What the operator should know, though the import went through.
    warnings: list[str] = field(default_factory=list)
    # How many RDF subjects --complete withdrew.
    withdrawn_subjects: int = 0
    added: int = 0
    removed: int = 0
    replaced_demo: bool = False
    # How many things of each kind the catalogue has afterwards. Empty if nothing was published.
    catalogue: dict[str, int] = field(default_factory=dict)
    error: str | None = None

    def as_json(self) -> str:
        """Return the report as `--report FILE` writes it."""
        return json.dumps(asdict(self), indent=2) + "\n"

    def lines(self) -> Iterator[str]:
        """Yield the report as lines for a terminal."""
        for file in self.files:
            yield from file.lines()
        if self.skipped_folder:
            yield f"The skipped records are saved for mending in {self.skipped_folder}."
        yield from (f"Not converted: {cause}" for cause in self.unconverted[:SHOWN_PROBLEMS])
        yield from (f"Warning: {warning}" for warning in self.warnings)
        if self.withdrawn_subjects:
            yield f"RDF subjects: {self.withdrawn_subjects:,} withdrawn."
        if self.records != RecordCounts():
            yield f"Records: {self.records}."
        if self.records.differing or self.works != WorkCounts():
            yield f"Works: {self.works}."
        if self.pairs:
            yield f"New pairs of works that may be one: {len(self.pairs):,}. `tarinasto pairs` lists all."
            yield from (f"  {pair}" for pair in self.pairs[:SHOWN_PAIRS])
        if not (self.added or self.removed):
            was_there = any(file.read for file in self.files) and not self.records.differing
            yield f"Nothing changed{': all of this was already' if was_there else ''} in the catalogue."
        elif self.dry_run:
            yield f"Dry run: {self.added:,} statements would be added and {self.removed:,} removed."
        else:
            yield f"Statements: {self.added:,} added, {self.removed:,} removed."
        if self.replaced_demo:
            yield f"The demo catalogue {'would be' if self.dry_run else 'was'} replaced by this import."
        if self.catalogue:
            counts = ", ".join(f"{kind} {count:,}" for kind, count in self.catalogue.items())
            yield f"Now in the catalogue: {counts}."
        if self.number and self.files:
            yield f"This was import {self.number}. `tarinasto undo` takes it back."
