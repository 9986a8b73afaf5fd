"""What an import did, for people and as JSON."""

import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field

SHOWN_PROBLEMS = 10


@dataclass
class Problem:
    position: int
    cause: str


@dataclass
class FileReport:
    file: str
    format: str = ""
    # Records for MARC, statements for RDF.
    read: int = 0
    skipped: int = 0
    problems: list[Problem] = field(default_factory=list)


@dataclass
class Report:
    dry_run: bool = False
    files: list[FileReport] = field(default_factory=list)
    added: int = 0
    removed: int = 0
    replaced_demo: bool = False
    # How many things of each kind the catalogue has afterwards. Empty if nothing was published.
    catalogue: dict[str, int] = field(default_factory=dict)
    error: str | None = None

    def as_json(self) -> str:
        return json.dumps(asdict(self), indent=2) + "\n"

    def lines(self) -> Iterator[str]:
        for file in self.files:
            unit = "records" if file.format.startswith("MARC") else "statements"
            skipped = f", {file.skipped:,} skipped" if file.skipped else ""
            yield f"{file.file}: {file.format}, {file.read:,} {unit} read{skipped}"
            yield from (f"  record {p.position}: {p.cause}" for p in file.problems[:SHOWN_PROBLEMS])
            if len(file.problems) > SHOWN_PROBLEMS:
                yield f"  and {len(file.problems) - SHOWN_PROBLEMS:,} more; --report FILE lists them all"
        if not (self.added or self.removed):
            yield "Nothing changed: all of this was already in the catalogue."
        elif self.dry_run:
            yield f"Dry run: {self.added:,} statements would be added and {self.removed:,} removed."
        else:
            yield f"Statements: {self.added:,} added, {self.removed:,} removed."
        if self.replaced_demo:
            yield f"The demo catalogue {'would be' if self.dry_run else 'was'} replaced by this import."
        if self.catalogue:
            yield (
                "Now in the catalogue: "
                + ", ".join(f"{kind} {n:,}" for kind, n in self.catalogue.items())
                + "."
            )
