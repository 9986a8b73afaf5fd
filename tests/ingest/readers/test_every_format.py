import gzip
import random
import unicodedata

import pymarc
import pytest

from ingest.readers import Read, Skipped, splitter
from tests.ingest.readers.samples import (
    FORMATS,
    book,
    books,
    read_events,
    record_content,
    titles,
    write_file,
    zipped,
)
from tests.shared import shared_file

JUNK = [
    b"",
    b"\n",
    b"\x00",
    b"\x1d",
    b"\x1e",
    b"\x1f",
    b"\x1b",
    b"\xff",
    b"<",
    b'"',
    b"{",
    b"}",
    b"&",
    b"$",
    b"9",
    b"<!--",
]


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_gives_the_same_records(read, format):
    for seed in range(25):
        rng = random.Random(seed)
        records = books(rng, rng.randint(1, 5))
        pack = rng.choice([bytes, gzip.compress, lambda data: zipped({"a/b": data})])
        found = read(pack(write_file(format, records)))
        assert [record_content(event.record) for event in found] == list(map(record_content, records)), seed
        assert [(event.position, event.notes) for event in found] == [
            (n + 1, ()) for n in range(len(records))
        ]


@pytest.mark.parametrize("format", FORMATS)
def test_damage_costs_only_the_records_that_it_touches(read, format):
    first, write, between, _ = FORMATS[format]
    for seed in range(300):
        rng = random.Random(seed)
        records = books(rng, 6)
        whole = write_file(format, records)
        at, length = rng.randrange(len(whole)), rng.choice([0, 1, 1, 3, 40])
        junk = rng.choice([*JUNK, rng.randbytes(5)])
        found = read(whole[:at] + junk + whole[at + length :])
        read_records = [record_content(event.record) for event in found if isinstance(event, Read)]
        start = len(first)
        for record in records:
            end = start + len(write(record))
            if at > end + len(between) or at + length < start - len(between):
                assert record_content(record) in read_records, seed
            start = end + len(between)
        assert [event.position for event in found] == list(range(1, len(found) + 1))
        assert len(found) >= len(records) - (length > 0), seed


@pytest.mark.parametrize("format", ["iso", "xml", "oai", "json-array"])
def test_a_cut_record_is_saved_and_not_imported(read, format):
    whole = write_file(format, [book(1, "Eka"), book(2, "Toka")])
    for end in range(whole.index(b"Toka"), whole.index(b"akoT") + 4):
        intact, cut = read(whole[:end])
        assert titles([intact]) == ["Eka"]
        assert isinstance(cut, Skipped)
        assert b"000000002" in cut.raw


@pytest.mark.parametrize(
    ("format", "intact", "broken"),
    [
        ("iso", b"Toka", b"To\x1e\x1eka"),
        ("xml", b"Toka", b"To<ka"),
        ("oai", b"Toka", b"To&ka"),
        ("json-array", b"Toka", b'To"ka'),
        ("aleph", b"Toka", b"To\nka"),
        ("marcedit", b"Toka", b"To\nka"),
    ],
)
def test_a_skipped_record_can_be_mended_and_read(read, format, intact, broken):
    found = read(write_file(format, [book(1), book(2, "Toka"), book(3)]).replace(intact, broken))
    assert [type(event) for event in found] == [Read, Skipped, Read]
    assert titles(read(found[1].raw.replace(broken, intact))) == ["Toka"]


@pytest.mark.parametrize("format", ["iso", "json-lines", "aleph", "marcedit"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252", "mac_roman"])
def test_text_is_read_as_an_editor_saved_it(read, format, encoding):
    (event,) = read(write_file(format, [book(1, "Hyvää yötä")]).decode().encode(encoding))
    assert titles([event]) == ["Hyvää yötä"]
    assert encoding.startswith("utf") or "not UTF-8" in event.notes[-1]


@pytest.mark.parametrize("format", ["iso", "xml", "json-lines", "aleph", "marcedit"])
def test_text_is_composed_and_control_characters_go(read, format):
    data = write_file(format, [book(1, "A----B")]).replace(
        b"A----B", unicodedata.normalize("NFD", "Y\x01ö\x08").encode()
    )
    (event,) = read(data)
    assert titles([event]) == ["Yö"]
    assert event.notes == ("control characters were dropped",)


@pytest.mark.parametrize("format", FORMATS)
def test_an_overlong_record_is_skipped_and_the_window_loses_nothing(read, format, monkeypatch):
    monkeypatch.setattr("ingest.readers.unicode.CHUNK", 300)
    for module in ("splitter", "record_builder", "iso2709", "marcxml"):
        monkeypatch.setattr(f"ingest.readers.{module}.MAX_RECORD_BYTES", 1500)
    records = books(random.Random(1), 40)
    records[20] = book(21, "x" * 9000)
    found = read(write_file(format, records))
    assert found.pop(20).cause == splitter.TOO_LONG
    assert [record_content(event.record) for event in found] == list(
        map(record_content, records[:20] + records[21:])
    )


@pytest.mark.parametrize(("folder", "count"), [("marc", 4945), ("fennica", 132), ("helmet", 600)])
def test_every_real_record_is_read(folder, count):
    assert [type(event) for event in read_events(shared_file(folder))] == [Read] * count


def test_real_records_are_read_as_pymarc_reads_them():
    path = shared_file("marc/bradbury.lc.mrc")
    for event, theirs in zip(read_events(path), pymarc.MARCReader(path.read_bytes()), strict=True):
        assert list(map(str, event.record.fields)) == [
            unicodedata.normalize("NFC", str(f)) for f in theirs.fields
        ]
