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

NIGHT = 200
_NAMES, _TITLES = ("100", "600", "700", "800"), ("130", "240", "245", "246", "490", "505", "740", "830")
_WORD = re.compile(r"[^\W\d_]{4,}")


def real_records(paths: Sequence[Path]) -> list[pymarc.Record]:
    from ingest.readers import Read, inputs, read_records

    files = (file for path in paths for file in inputs(path) if file.format and not file.format.is_rdf)
    events = (event for file in files for event in read_records(file, lambda position: None))
    return [event.record for event in events if isinstance(event, Read)]


def varied(records: Sequence[pymarc.Record], first_round: int = 0) -> Iterator[pymarc.Record]:
    for round in count(first_round):
        mark = "".join(chr(ord("a") + int(digit)) * 2 for digit in f"{round:02}")
        for number, record in enumerate(records):
            made = pymarc.Record(force_utf8=True)
            made.leader = record.leader
            made.fields.append(pymarc.Field("001", data=f"{round}-{number}"))
            made.fields += (_varied(field, round, mark) for field in record.fields if field.tag != "001")
            yield made


def _varied(field: pymarc.Field, round: int, mark: str) -> pymarc.Field:
    if field.control_field:
        return field
    subfields = []
    for code, value in field.subfields:
        if field.tag == "020" and code == "a":
            digits = f"978{round % 1000:03}{re.sub(r'[^0-9]', '', value)[-7:-1]:0>6}"
            value = digits + ean.calc_check_digit(digits)
        elif field.tag in _NAMES and code == "0":
            value += str(round)
        elif field.tag in _NAMES + _TITLES and code in "at":
            value = _WORD.sub(lambda word: word[0][0] + mark + word[0][1:], value, count=1)
        subfields.append(pymarc.Subfield(code, value))
    return pymarc.Field(field.tag, field.indicators, subfields)


def write(path: Path, records: Iterator[pymarc.Record], size: int) -> Path:
    with path.open("wb") as stream:
        stream.writelines(record.as_marc() for record in islice(records, size))
    return path


def parse_seconds(path: Path) -> float:
    started = time.process_time()
    with path.open("rb") as stream:
        for _ in pymarc.MARCReader(stream):
            pass
    return time.process_time() - started


def import_here(path: Path) -> None:
    """Prints the processor seconds at which each step began."""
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
        some = max(len(records) * 2 // NIGHT, 1)
        night = write(folder / "night.mrc", _night(records, some), NIGHT)
        if options.records:
            path = write(folder / "records.mrc", varied(records), options.records)
            measure(f"{options.records:,} records", path, folder / "data", parse_seconds(path))
            measure(f"{NIGHT} more", night, folder / "data")
        if options.beside:
            shutil.copytree(options.beside, folder / "copy")
            measure(f"{NIGHT} records beside {options.beside}", night, folder / "copy")


def _night(records: Sequence[pymarc.Record], step: int) -> Iterator[pymarc.Record]:
    changed, new = (islice(varied(records, round), 0, None, step) for round in (0, 900))
    for old, other in zip(changed, new, strict=True):
        old.fields.append(pymarc.Field("650", pymarc.Indicators(" ", "4"), [pymarc.Subfield("a", "muutos")]))
        yield from (old, other)


if __name__ == "__main__":
    main()
