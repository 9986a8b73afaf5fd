import csv
import io
import random
import zipfile
from datetime import datetime

import openpyxl
import pytest

from graph.errors import BadInput
from ingest.readers import LeftOut, Read, Skipped
from tests.ingest.readers.samples import WORDS, field_lines, titles, zipped

ISBN = "9789510000014"
HEADERS = [
    ["Nimeke", "Tekijä", "ISBN", "Vuosi", "Asiasanat"],
    ["TITEL", "Författare ", "ISBN-13", "Utgivningsår", "Ämnesord"],
    ["Title:", "Author(s)", "isbn", "Year published", "Subjects"],
]
ROW = ["Hyvää yötä", "Aleksis Kivi", "951-0-00001-9", "1870", "kylät; yö"]
FIELDS = [
    f"020 __$a{ISBN}",
    "100 1_$aKivi, Aleksis$eauthor",
    "245 00$aHyvää yötä",
    "264 _1$c1870",
    "650 _4$akylät",
    "650 _4$ayö",
]


def csv_text(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


def workbook(**sheets):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(stream)
    return stream.getvalue()


@pytest.fixture
def row(read):
    def run(**cells):
        cells = {"title": "Yö", "year": "", **cells}
        (event,) = read(csv_text([cells, cells.values()]))
        return event

    return run


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252", "mac_roman", "cp850"])
def test_any_encoding_separator_and_language(read, separator, encoding):
    for header in HEADERS:
        rows = [["Lukulista: syksy, 2024"], [], header, [""] * 5, ROW, header]
        (event,) = read(csv_text(rows, separator).encode(encoding))
        assert event.position == 5
        assert field_lines(event, "020", "100", "245", "264", "650") == FIELDS


def test_another_script_in_a_code_page_is_not_guessed(read):
    with pytest.raises(BadInput, match="Save it as UTF-8"):
        read("Title,Author\nВойна и мир,Толстой".encode("cp1251"))


def test_formatted_numbers_and_a_sum_row(read):
    book, total = read("Nimeke;Vuosi;Sivuja\nYö;1\xa0870;1.200\nYhteensä:;;1.200")
    assert field_lines(book, "264", "300") == ["264 _1$c1870", "300 __$a1200 pages"]
    assert isinstance(total, LeftOut)


def test_any_title_survives_either_kind_of_table(read):
    rng = random.Random(1)
    expected = [" ".join(rng.choices([*WORDS, ",", ";", "|", "'"], k=4)) for _ in range(200)]
    rows = [["Title", "Year"], *([title, "1999"] for title in expected)]
    for data in (csv_text(rows), csv_text(rows, ";"), workbook(a=rows)):
        assert titles(read(data)) == expected


def test_damage_costs_only_its_rows(read):
    whole = csv_text([["Title", "Author"], *([f"Kirja {n}", "Kivi, Aleksis"] for n in range(8))]).encode()
    for seed in range(300):
        rng = random.Random(seed)
        at = rng.randrange(15, len(whole))
        found = titles(
            read(whole[:at] + rng.choice([b'"', b',"', b"\n", b"\0", b"\xff", b""]) + whole[at + 1 :])
        )
        line = whole[:at].count(b"\n") - 1
        assert {f"Kirja {n}" for n in range(8) if n not in (line, line + 1)} <= set(found), seed


def test_a_workbook_has_numbers_dates_and_several_sheets(read):
    rows = [["Lista"], HEADERS[0], [1984, "George Orwell", int(ISBN), datetime(1949, 6, 8)], ["", "Kivi"]]
    valid, untitled, other = read(workbook(Kirjat=rows, Ohje=[["Täytä lista"]]))
    assert field_lines(valid, "020", "245", "264") == [f"020 __$a{ISBN}", "245 00$a1984", "264 _1$c1949"]
    assert untitled.position == 4
    assert untitled.cause == "sheet Kirjat: it has no title"
    assert isinstance(other, LeftOut)


@pytest.mark.parametrize(
    ("start", "cause"), [(b'<!DOCTYPE x [<!ENTITY a "b">]>', "EntitiesForbidden"), (b"<", "cannot be read")]
)
def test_a_broken_workbook_is_refused(read, start, cause):
    archive = zipfile.ZipFile(io.BytesIO(workbook(a=[HEADERS[0], ROW])))
    with pytest.raises(BadInput, match=cause):
        read(zipped({name: start * ("sheet2" in name) + archive.read(name) for name in archive.namelist()}))


def test_a_workbook_needs_headings(read):
    with pytest.raises(BadInput, match="no sheet has a row of headings"):
        read(workbook(a=[ROW]))


@pytest.mark.parametrize(
    ("cell", "note"),
    [
        ("9.78951E+12", "rounded"),
        ("9,78951E+12", "rounded"),
        ("9789560000000", "rounded"),
        ("306406152", "leading zero"),
        ("9789510000015", "not a valid ISBN"),
    ],
)
def test_a_ruined_isbn_is_reported_and_never_guessed(row, cell, note):
    event = row(isbn=cell)
    assert field_lines(event, "020") == []
    assert note in event.notes[0]


@pytest.mark.parametrize(
    "cell", [f'="{ISBN}"', f"'{ISBN}", f"{ISBN}.0", "9,789,510,000,014", "978‑951‑0‑00001‑4 (sid.)"]
)
def test_an_isbn_is_read_however_it_is_written(row, cell):
    assert field_lines(row(isbn=cell), "020") == [f"020 __$a{ISBN}"]


@pytest.mark.parametrize(
    ("cell", "people"),
    [
        ("Kivi, Aleksis, 1834-1872", ["Kivi, Aleksis"]),
        ("Maj Sjöwall & Per Wahlöö", ["Sjöwall, Maj", "Wahlöö, Per"]),
        ("Maj Sjöwall, Per Wahlöö", ["Sjöwall, Maj", "Wahlöö, Per"]),
        ("Sjöwall, Maj, Wahlöö, Per", ["Sjöwall, Maj", "Wahlöö, Per"]),
        ("Sjöwall, Maj; Per Wahlöö ym.", ["Sjöwall, Maj", "Wahlöö, Per"]),
        ("Sinikka ja Tiina Nopola", ["Nopola, Sinikka", "Nopola, Tiina"]),
        ("Ursula K. Le Guin", ["Le Guin, Ursula K."]),
        ("Le Guin, Ursula Kroeber", ["Le Guin, Ursula Kroeber"]),
        ("Johann Wolfgang von Goethe", ["Goethe, Johann Wolfgang von"]),
        ("Tolkien J. R. R.", ["Tolkien, J. R. R."]),
        ("Kurt Vonnegut, Jr.", ["Vonnegut, Kurt"]),
        ("Homeros", ["Homeros"]),
        ("Suomalaisen Kirjallisuuden Seura", ["Suomalaisen Kirjallisuuden Seura"]),
        ("Tuntematon", []),
    ],
)
def test_names_as_people_type_them(row, cell, people):
    assert [field["a"] for field in row(author=cell).record.get_fields("100", "110", "700")] == people


def test_the_other_columns(row):
    event = row(
        Sukunimi="Kivi",
        Etunimi="A.",
        Suomentaja="Eva Berg",
        Kieli="ruotsi",
        Sarja="Yöt",
        Osa="2",
        Sivut="90",
        Hylly="3",
    )
    assert field_lines(event, "041", "100", "300", "490", "700") == [
        "100 1_$aKivi, A.$eauthor",
        "300 __$a90 pages",
        "490 0_$aYöt$v2",
        "700 1_$aBerg, Eva$etranslator",
    ]
    assert event.record["008"].data[35:38] == "swe"
    assert event.notes == ("these columns are not read: 'Hylly'",)


def test_a_corrected_row_keeps_its_id(row, read):
    def identifier(**cells):
        return row(**cells).record["001"].data

    assert identifier(isbn=ISBN, title="Yo") == identifier(isbn="951-0-00001-9", year="1999")
    assert identifier(author="Aleksis Kivi") == identifier(author="Kivi, Aleksis", subjects="yö")
    assert identifier(year="1998") != identifier(year="1999")
    assert identifier(id="7", title="Yo") == "7"
    assert len({event.record["001"].data for event in read(f"Title,ISBN\nEka,{ISBN}\nToka,{ISBN}")}) == 2


def test_bad_rows_are_saved_under_their_headings(read):
    found = read('Title,Author\n"Eka,Kivi\nToka,"Kivi, A."\nKolmas,Kivi, A.\n,=1+1\n"Neljäs" ja muita,Kivi\n')
    assert [type(event) for event in found] == [Skipped, Read, Skipped, Skipped, Read]
    assert found[3].raw.decode("utf-8-sig") == "Title,Author\r\n,'=1+1\r\n"
    assert titles(read(found[3].raw.replace(b"\n,", b"\nViides,"))) == ["Viides"]
