import pytest

from tests.ingest.readers.samples import book, iso2709, marc8, record_content, titles

TEXTS = [
    "Hyvää yötä",
    "Päivä",
    "Röda rummet",
    "På väg",
    "Hélène",
    "Bjørnson",
    "Garçon",
    "Müller",
    "£5",
    "©1990",
    "Große",
    "El niño está aquí",
]


@pytest.mark.parametrize("claim", [b"a", b" "])
@pytest.mark.parametrize(
    "encode", [str.encode, marc8, lambda text: text.encode("latin-1")], ids=["utf8", "marc8", "latin1"]
)
def test_the_bytes_tell_the_encoding_whatever_the_leader_says(read, encode, claim):
    assert titles(read(b"".join(iso2709(book(1, text), encode, claim) for text in TEXTS))) == TEXTS


def test_marc8_changes_script_by_escapes(read):
    data = iso2709(
        book(1, "RUSSIAN"), lambda text: text.encode().replace(b"RUSSIAN", b"\x1b(NMIR\x1b(B"), b" "
    )
    assert titles(read(data)) == ["мир"]


def test_one_bad_byte_does_not_make_utf8_anything_else(read):
    (event,) = read(iso2709(book(1, "Hyvää yötä")).replace(b"Hy", b"H\xff"))
    assert titles([event]) == ["H\ufffdvää yötä"]
    assert "replaced" in event.notes[0]


def with_lengths_in_letters(record):
    return iso2709(record, lambda text: text.encode("latin-1")).decode("latin-1").encode()


def with_line_breaks(record):
    data = iso2709(record)
    return b"\r\n".join(data[at : at + 30] for at in range(0, len(data), 30))


@pytest.mark.parametrize(
    "write",
    [
        with_lengths_in_letters,
        with_line_breaks,
        lambda record: b"00000" + iso2709(record)[5:],
        lambda record: b"99999" + iso2709(record)[5:],
        lambda record: b"     " + iso2709(record)[5:],
        lambda record: iso2709(record)[:12] + b"00000" + iso2709(record)[17:],
        lambda record: iso2709(record)[:27] + b"9999xxxxx" + iso2709(record)[36:],
        lambda record: iso2709(record)[:-1],
        lambda record: iso2709(record).replace(b"Kivi", b"Ki\x1dvi"),
    ],
)
def test_wrong_lengths_and_marks_are_mended(read, write):
    records = [book(number, "Hyvää yötä") for number in range(3)]
    assert [record_content(event.record) for event in read(b"".join(map(write, records)))] == list(
        map(record_content, records)
    )


@pytest.mark.parametrize("write", [iso2709, with_lengths_in_letters])
def test_fields_may_be_stored_in_another_order_than_listed(read, write):
    data = write(book(1, "Yö"))
    (event,) = read(data[:48] + data[60:72] + data[48:60] + data[72:])
    assert [field.tag for field in event.record.fields][2:] == ["650", "245"]
    assert titles([event]) == ["Yö"]


def test_a_cut_record_does_not_take_the_next_with_it(read):
    found = read(iso2709(book(1))[:-20] + iso2709(book(2, "Toka")))
    assert found[0].cause == "it is cut short"
    assert titles(found) == ["Toka"]
