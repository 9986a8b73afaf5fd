"""Helpers that group small records. A record is a list of lines, which may end in a dict of options."""

from ingest.grouping.clusters import Decision
from ingest.grouping.works import group
from tests.ingest.marc.records import book

AUTHOR = "100 1_ $aAho, Anna."
FROM_ENGLISH = "041 1_ $afin$heng"
IN_ENGLISH = {"language": "eng"}
ISBNS = ["9788205000001", "9788205000018", "9788205000025", "9788205000032"]


def by_author(*records):
    """Give all the records the same author."""
    return [(AUTHOR, *lines) for lines in records]


def printed(year, pages=None, isbn=None, publisher="Kuu"):
    """The lines that describe a printing. `isbn` is an index into ISBNS."""
    lines = [f"260 __ $b{publisher},$c{year}"]
    if pages:
        lines.append(f"300 __ $a{pages} s.")
    if isbn is not None:
        lines.append(f"020 __ $a{ISBNS[isbn]}")
    return lines


def convert_books(*records):
    """Convert the records, numbering them from 0."""
    conversions = []
    for number, record in enumerate(records):
        lines = [line for line in record if isinstance(line, str)]
        options = next((line for line in record if isinstance(line, dict)), {})
        conversions.append(book(f"001 {number}", *lines, **options))
    return conversions


def group_conversions(conversions, decisions=()):
    """Group the mentions of converted records."""
    return group((mention for one in conversions for mention in one.mentions), decisions)


def numbers_by_work(*records, decisions=()):
    """The records' numbers, in a list for each work. A decision is two numbers and whether they are one."""
    conversions = convert_books(*records)
    editions = [one.edition for one in conversions]
    decided = [Decision(editions[one], editions[other], same) for one, other, same in decisions]
    works = group_conversions(conversions, decided).works.values()
    numbers = (
        sorted(editions.index(each.id) for each in members if each.id in editions) for members in works
    )
    return sorted(filter(None, numbers))


def doubt_reasons(*records):
    """The reasons for the doubtful pairs among the records."""
    return [doubt.reason for doubt in group_conversions(convert_books(*records)).doubts]
