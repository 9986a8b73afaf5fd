"""When two records describe one printing."""

import pytest

from ingest.grouping.printings import same_printings
from tests.ingest.grouping.books import ISBNS, by_author, convert_books, printed

WITH_ISBN = printed(2000, 300, 0)


def count_duplicates(*records):
    return len(list(same_printings([one.mentions[0] for one in convert_books(*by_author(*records))])))


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (WITH_ISBN, printed(2000, 302, 0, "Kuu-kirjat")),
        (WITH_ISBN, [*printed(2000, isbn=0), "245 10 $aKirja :$bromaani"]),
        (WITH_ISBN, printed(2000, 300)),
        (printed(1950, 300), printed(1950, 300, publisher="Kuu Oy")),
    ],
)
def test_one_printing(one, other):
    assert count_duplicates(one, other) == 1


@pytest.mark.parametrize(
    ("one", "other"),
    [
        (WITH_ISBN, printed(2001, 300, 0)),
        (WITH_ISBN, printed(2000, 300, 1)),
        (WITH_ISBN, printed(2000, 350, 0)),
        (WITH_ISBN, [*WITH_ISBN, {"language": "swe"}]),
        (WITH_ISBN, [*WITH_ISBN, {"kind": "i"}]),
        (WITH_ISBN, [*WITH_ISBN, "007 cr"]),
        (WITH_ISBN, [*WITH_ISBN, "338 __ $bcr"]),
        ([*WITH_ISBN, "250 __ $a2. p."], [*WITH_ISBN, "250 __ $aThird edition"]),
        ([*WITH_ISBN, "245 10 $aKirja.$n1"], [*WITH_ISBN, "245 10 $aKirja.$n2"]),
        ([*WITH_ISBN, f"020 __ $a{ISBNS[1]}"], [*WITH_ISBN, f"020 __ $a{ISBNS[2]}"]),
        ([*WITH_ISBN, "490 0_ $aKootut ;$v1"], [*WITH_ISBN, "490 0_ $aKootut ;$v2"]),
        ([*printed(2000, isbn=0), "300 __ $a237p."], [*printed(2000, isbn=0), "300 __ $a221p."]),
        ([*WITH_ISBN, "260 __ $g(2002 printing)"], [*WITH_ISBN, "260 __ $g(2006 printing)"]),
        (printed(1950), printed(1950)),
        (printed(1950, 300), printed(1950, 300, publisher="Maa")),
        (printed(1950, 300), [*printed(1950, 300), "250 __ $a2. p."]),
    ],
)
def test_two_printings(one, other):
    assert count_duplicates(one, other) == 0


def test_a_brief_record_does_not_chain_two_printings():
    assert count_duplicates(printed(2000, isbn=0), WITH_ISBN, printed(2000, 350, 0)) == 1
