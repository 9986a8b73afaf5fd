"""Times an import of MARC records against pymarc's bare parse, and then a night's 200 records.

    python -m benchmarks.marc FOLDER_OF_MARC_FILES [--records 100000] [--beside DATA_FOLDER]

The records are made from real ones. Each round gives every name, title and number a new spelling, so that
works have as many editions as they do in the real files, and caches help no more than they would there.
"""

import argparse
import json
import logging
import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Iterator, Sequence
from itertools import count, islice
from pathlib import Path

import django
import pymarc
from stdnum import ean

NIGHTLY_RECORDS = 200
_NAME_TAGS = ("100", "600", "700", "800")
_TITLE_TAGS = ("130", "240", "245", "246", "490", "505", "740", "830")
_WORD = re.compile(r"[^\W\d_]{4,}")


def real_records(paths: Sequence[Path]) -> list[pymarc.Record]:
    """Read all the MARC records in these files and folders."""
    from ingest.readers import Read, inputs, read_records

    files = (file for path in paths for file in inputs(path) if file.format and not file.format.is_rdf)
    events = (event for file in files for event in read_records(file, lambda position: None))
    return [event.record for event in events if isinstance(event, Read)]


def varied(records: Sequence[pymarc.Record], first_round: int = 0) -> Iterator[pymarc.Record]:
    """Yield copies of the records without end, with new names, titles and numbers in each round."""
    for round_number in count(first_round):
        mark = "".join(chr(ord("a") + int(digit)) * 2 for digit in f"{round_number:02}")
        for number, record in enumerate(records):
            made = pymarc.Record(force_utf8=True)
            made.leader = record.leader
            made.fields.append(pymarc.Field("001", data=f"{round_number}-{number}"))
            made.fields += (
                _varied(field, round_number, mark) for field in record.fields if field.tag != "001"
            )
            yield made


def _varied(field: pymarc.Field, round_number: int, mark: str) -> pymarc.Field:
    if field.control_field:
        return field
    subfields = []
    for code, value in field.subfields:
        if field.tag == "020" and code == "a":
            digits = f"978{round_number % 1000:03}{re.sub(r'[^0-9]', '', value)[-7:-1]:0>6}"
            value = digits + ean.calc_check_digit(digits)
        elif field.tag in _NAME_TAGS and code == "0":
            value += str(round_number)
        elif field.tag in _NAME_TAGS + _TITLE_TAGS and code in "at":
            value = _WORD.sub(lambda word: word[0][0] + mark + word[0][1:], value, count=1)
        subfields.append(pymarc.Subfield(code, value))
    return pymarc.Field(field.tag, field.indicators, subfields)


def write(path: Path, records: Iterator[pymarc.Record], size: int) -> Path:
    """Write the first `size` records to an ISO 2709 file, and return its path."""
    with path.open("wb") as stream:
        stream.writelines(record.as_marc() for record in islice(records, size))
    return path


def parse_seconds(path: Path) -> float:
    """Return the processor time that pymarc alone takes to parse a file."""
    started = time.process_time()
    with path.open("rb") as stream:
        for _ in pymarc.MARCReader(stream):
            pass
    return time.process_time() - started


def import_here(path: Path) -> None:
    """Import a file in this process, and print as JSON when each step began and what it all took."""
    from graph.runtime.database import migrate
    from ingest.importer import Observer, import_files
    from ingest.report import Report

    steps: dict[str, float] = {}

    class Clock(Observer):
        def say(self, message: str) -> None:
            steps.setdefault(message, time.process_time())

    migrate()
    clock, report, started = Clock(), Report(), time.monotonic()
    clock.say("Reading and converting")
    import_files([path], report, "benchmark", clock)
    clock.say("end")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    print(json.dumps([steps, time.monotonic() - started, peak, report.catalogue.get("works", 0)]))


def measure(name: str, path: Path, data: Path, parse: float = 0) -> None:
    """Import a file in a new process, and print a table of its steps. `parse` is pymarc's time for it."""
    command = [sys.executable, "-m", "benchmarks.marc", "--import", str(path)]
    done = subprocess.run(
        command, env=os.environ | {"TARINASTO_DATA": str(data)}, stdout=subprocess.PIPE, check=True
    )
    steps, wall, peak, works = json.loads(done.stdout)
    print(f"\n{name}: {wall:.1f} s by the clock, {peak:.2f} GB at most, {works:,} works afterwards\n")
    print("| step | processor seconds |\n|---|---|")
    times = list(steps.values())
    for step, start, end in zip(steps, times, times[1:], strict=False):
        print(f"| {step} | {end - start:.1f} |")
    total = times[-1] - times[0]
    print(f"| all | {total:.1f} |", flush=True)
    if parse:
        stored = steps["Linking and ordering"] - times[0]
        print(f"\npymarc alone: {parse:.1f} s. To the store: {stored / parse:.1f} times that; ", end="")
        print(f"to searchable: {total / parse:.1f} times.", flush=True)


def main() -> None:
    """Run the measurements that the command line asks for."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, help="real records to vary")
    parser.add_argument("--records", type=int, default=100_000)
    parser.add_argument("--beside", type=Path, help="a data folder, to a copy of which a night is added too")
    parser.add_argument("--import", dest="is_child", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore")
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
    if options.is_child:
        django.setup()
        import_here(options.paths[0])
        return
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["TARINASTO_DATA"] = str(folder / "data")
        django.setup()
        records = real_records(options.paths)
        # A night's records are spread over many authors. Half of them change records, and half are new.
        step = max(len(records) * 2 // NIGHTLY_RECORDS, 1)
        night = write(folder / "night.mrc", _nightly_records(records, step), NIGHTLY_RECORDS)
        if options.records:
            path = write(folder / "records.mrc", varied(records), options.records)
            measure(f"{options.records:,} records", path, folder / "data", parse_seconds(path))
            measure(f"{NIGHTLY_RECORDS} more", night, folder / "data")
        if options.beside:
            shutil.copytree(options.beside, folder / "copy")
            measure(f"{NIGHTLY_RECORDS} records beside {options.beside}", night, folder / "copy")


def _nightly_records(records: Sequence[pymarc.Record], step: int) -> Iterator[pymarc.Record]:
    """Yield by turns a changed record and a new one, taking every `step`th of the real records."""
    changed, new = (islice(varied(records, round_number), 0, None, step) for round_number in (0, 900))
    for old, other in zip(changed, new, strict=True):
        old.fields.append(pymarc.Field("650", pymarc.Indicators(" ", "4"), [pymarc.Subfield("a", "muutos")]))
        yield from (old, other)


if __name__ == "__main__":
    main()
