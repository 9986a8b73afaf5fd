import json

import pytest

from ingest.readers import Read, Skipped
from tests.ingest.readers.samples import aleph, book, field_lines, marcedit, titles

LEADER = "LDR   L ^^^^^nam^a22^^^^^^i^4500"


def aleph_lines(*texts):
    return "".join(f"000000007 {text}\n" for text in texts)


def test_aleph_joins_continued_fields_and_numbers_the_record(read):
    (event,) = read(
        aleph_lines(LEADER, "5050  L $$aEka -- ", "5050  L $$9^^$$aToka", "5050  L $$9^$$tKolmas")
    )
    assert field_lines(event, "001", "505") == ["001 000000007", "505 0_$aEka -- Toka$tKolmas"]


def test_aleph_marks_a_deletion(read):
    assert read(aleph_lines("DEL   L $$aY"))[0].record.leader[5] == "d"


def test_aleph_records_may_share_a_number(read):
    assert titles(read(aleph(book(0, "Eka")) + aleph(book(0, "Toka")))) == ["Eka", "Toka"]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("Y{uml}o", "Yö"),
        ("{Aring}{ostrok}{aelig}", "Åøæ"),
        ("{acute}{aelig}", "ǽ"),
        ("{U+0416}", "Ж"),
        ("{sic}{", "{sic}{"),
    ],
)
def test_marcedit_mnemonics(read, written, meant):
    assert titles(read(f"=245  10$a{written}")) == [meant]


def test_marcedit_needs_neither_blank_lines_nor_leaders(read):
    both = marcedit(book(1, "Eka")) + marcedit(book(2, "Toka"))
    for text in (
        both.replace(b"\r\n\r\n", b"\n"),
        both.replace(b"\r\n", b"\n\n"),
        "=245  10$aEka\n\n=245  10$aToka",
    ):
        assert titles(read(text)) == ["Eka", "Toka"]


@pytest.mark.parametrize(
    "document",
    [
        book(1).as_dict(),
        {"_id": {"$oid": "1"}, "n": 1, **book(1).as_dict()},
        {"total": 1, "records": [book(1).as_dict()]},
        dict(reversed(book(1).as_dict().items())),
        {
            "leader": "",
            "fields": [
                {"tag": "001", "value": 1},
                {"tag": "245", "subfields": [{"code": "a", "value": "Yö"}]},
            ],
        },
    ],
)
def test_shapes_of_json(read, document):
    found = read(json.dumps(document))
    assert len(found) == 1
    assert titles(found) == ["Yö"]


@pytest.mark.parametrize(
    "fields", ["null", "[1]", '[{"245": "x"}]', '[{"001": {}}]', '[{"ä": {}}]', "[]", "[" * 100_000]
)
def test_json_of_the_wrong_shape_is_skipped(read, fields):
    found = read(f'{{"leader": "", "fields": {fields}}}\n{book(1).as_json()}')
    assert [type(event) for event in found] == [Skipped, Read]
