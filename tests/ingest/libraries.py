"""Koha records, files and servers for tests, and ways to see what they have left in the catalogue."""

import io
from contextlib import contextmanager
from pathlib import Path

import pymarc
from django.core.management import call_command

from graph import vocabulary as v
from tests.graph.contents import statements
from tests.ingest.marc.records import record
from tests.ingest.oai import serving

CASES = Path(__file__).parent.parent / "data" / "cases" / "import"


def koha(number, title, *lines):
    """Return a record as Koha exports it."""
    return record(*lines, f"245 10 $a{title}", f"999 __ $c{number}$d{number}")


def write(path, *records):
    path.write_bytes(b"<collection>" + b"".join(map(pymarc.record_to_xml, records)) + b"</collection>")
    return path


def command(*arguments):
    """Run a management command, and return what it printed."""
    output = io.StringIO()
    call_command(*map(str, arguments), stdout=output)
    return output.getvalue()


@contextmanager
def koha_server(*records):
    """Run a Koha that has its default archive ID, and yield its Repository."""
    with serving() as server:
        server.archive = "KOHA-OAI-TEST:"
        for each in records:
            server.put(int(each["999"]["c"]), each)
        server.now = "2024-05-02T12:00:00Z"
        yield server


def editions():
    """Map the title of each edition to its IRI. Two editions may not have one title."""
    found = statements()
    numbered = {subject for subject, predicate, _ in found if predicate == v.RECORD_ID}
    by_title = {o.text: s for s, p, o in found if p == v.NAME and s in numbered}
    assert len(by_title) == len(numbered)
    return by_title


def record_ids():
    return sorted(value.text for _, predicate, value in statements() if predicate == v.RECORD_ID)
