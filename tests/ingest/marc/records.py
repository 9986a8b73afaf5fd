"""Small records for tests, written a field to a line: `245 10 $aTitle`, with `_` for a blank indicator."""

from pymarc import Field, Indicators, Leader, Record, Subfield

from graph import vocabulary as v
from ingest.marc.convert import convert, identify
from ingest.marc.identity import same_things
from ingest.readers import Read, inputs, read_records
from tests.shared import shared_file

TITLE = "245 10 $aKirja"


def record(*lines, kind="a", form=" ", language="fin", level="m"):
    """Build a record. `kind` is leader/06, `level` is leader/07, and `form` is 008/33."""
    marc_record = Record()
    marc_record.leader = Leader(f"00000n{kind}{level} a2200000 i 4500")
    marc_record.add_field(Field("008", data=" " * 33 + f"{form} {language}  "))
    for line in lines:
        if line.startswith("00"):
            marc_record.add_field(Field(line[:3], data=line[4:]))
        else:
            subfields = [Subfield(part[0], part[1:]) for part in line.split("$")[1:]]
            marc_record.add_field(Field(line[:3], Indicators(*line[4:6].replace("_", " ")), subfields))
    return marc_record


def convert_record(marc_record, source="test"):
    """Convert a record, as an import from the source would."""
    return convert(marc_record, *identify(marc_record, source))


def book(*lines, **options):
    """The conversion of a record, which gets a title if it has none."""
    title = [] if any(line.startswith("245") for line in lines) else [TITLE]
    return convert_record(record(*lines, *title, **options))


def convert_shared_file(name):
    """Convert the records in a file of the shared real data."""
    events = (
        event for file in inputs(shared_file(name)) for event in read_records(file, lambda position: None)
    )
    return [convert_record(event.record, name) for event in events if isinstance(event, Read)]


def values(conversion, predicate, subject=None):
    """The objects of the statements that have the predicate, and the subject if one is given."""
    statements = conversion.owned + conversion.shared
    return [o for s, p, o in statements if p == predicate and subject in (None, s)]


def texts(conversion, predicate, subject=None):
    """The same values, as plain strings."""
    return [value.text for value in values(conversion, predicate, subject)]


def linked_names(conversion, predicate):
    """The names of the things that the predicate points to."""
    return [name for iri in values(conversion, predicate) for name in texts(conversion, v.NAME, iri)]


def count_things(kind, *conversions):
    """How many things of a class there are once `same_things` has joined them."""
    same = dict(same_things(name for one in conversions for name in one.names))
    return len({same.get(s, s) for one in conversions for s, p, o in one.shared if (p, o) == (v.TYPE, kind)})
