"""Small model-written files that once gave the wrong works, through the real import and the API."""

import pymarc
import pytest

from graph import catalogue
from graph.kinds import Kind
from tests.ingest.marc.records import record
from tests.shared import ROOT

CASES = ROOT / "tests" / "data" / "cases" / "import"
AUTHOR = "100 1_ $aHalla, Sirkka."
NOVEL = record("001 1", AUTHOR, "245 10 $aJäätie")
REVIEW = record(
    "001 2",
    "100 1_ $aEk, Bo",
    "245 10 $aLiukasta",
    "600 14 $aHalla, Sirkka.$tJäätie",
    "773 0_ $tSanomat",
    level="b",
)


@pytest.fixture
def import_case(ingest, without_indexes):
    """Imports the file that has the number."""
    return lambda number: ingest(case_file(number))


@pytest.fixture
def import_records(ingest, without_indexes, tmp_path):
    """Imports records that were built in a test."""

    def run(*records):
        path = tmp_path / "records.xml"
        path.write_bytes(b"<collection>" + b"".join(map(pymarc.record_to_xml, records)) + b"</collection>")
        return ingest(path, source="test")

    return run


@pytest.fixture
def details(client):
    """Returns the JSON of every work, or of every author, by its label."""

    def read(path="works"):
        listed = client.get(f"/api/v1/{path}/?lang=en").json()["results"]
        found = [client.get(f"/api/v1/{path}/{ref['id']}/?lang=en").json() for ref in listed]
        return sorted(found, key=lambda thing: thing["label"])

    return read


def case_file(number):
    return next(CASES.glob(f"{number:02}-*"))


def withdrawn(number):
    deletion = record(f"001 {number}")
    deletion.leader[5] = "d"
    return deletion


def titles(work):
    return {title["text"] for title in work["titles"]}


@pytest.mark.parametrize(
    ("number", "editions"),
    [
        (1, [("A house of clocks", 1), ("The salt orchard", 2), ("Winter lodgers", 3)]),
        (3, [("The glass road", 4)]),
        (4, [("The tin chapel", 5)]),
        (5, [("Le roman de Renart", 3)]),
        (18, [("The way of the world", 1)]),
        (19, [("Stormnatten", 1)]),
        (20, [("Poems from The amber crown", 1), ("The amber crown", 2)]),
        (21, [("Jäätie", 1)]),
    ],
)
def test_works_and_their_editions(import_case, details, number, editions):
    import_case(number)
    assert [(work["label"], len(work["editions"])) for work in details()] == editions


@pytest.mark.parametrize(
    ("number", "authors"),
    [(6, ["Thornley, Maud", "Valmont, Odile"]), (11, ["Salmela, Inkeri"]), (21, ["Halla, Sirkka"])],
)
def test_authors(import_case, details, number, authors):
    import_case(number)
    assert [author["label"] for author in details("authors")] == authors
    assert len(catalogue.current().directory.all(Kind.AUTHOR)) == len(authors)


def test_a_year_in_the_name_is_the_year_of_birth(ingest, details, client):
    ingest(case_file(6))
    assert "1951" in client.get(details("authors")[1]["url"]).text


def test_a_volume_is_not_named_after_its_number(import_case, details):
    import_case(3)
    assert "The glass road. D. 1" not in titles(details()[0])


def test_one_printing_has_both_record_ids(ingest, details, client):
    ingest(case_file(19))
    (work,) = details()
    assert work["editions"][0]["record_ids"] == ["111", "222"]
    assert client.get(work["url"]).text.count(">Kustförlaget<") == 1


def test_a_printing_outlives_either_of_its_records(import_records, details):
    printing = AUTHOR, "245 10 $aJäätie", "020 __ $a9789510003015", "260 __ $c2000"
    for gone, left in ("12", "21"):
        import_records(record("001 1", *printing), record("001 2", *printing))
        import_records(withdrawn(gone))
        assert [edition["record_ids"] for edition in details()[0]["editions"]] == [[left]]


def test_a_cycle_is_told_apart_by_its_subtitles(import_case, details):
    report = import_case(26)
    assert [len(work["editions"]) for work in details()] == [1] * 5
    assert len({work["label"] for work in details()}) == 5
    assert len(report.pairs) == 1


def test_a_heading_is_a_title_only_while_nothing_shows_otherwise(import_records, details):
    first, second = (
        record(f"001 {number}", AUTHOR, "240 10 $aSingle Works", f"245 10 $a{title}")
        for number, title in enumerate(["Aamu", "Meri"])
    )
    import_records(first)
    import_records(second)
    assert [titles(work) for work in details()] == [{"Aamu"}, {"Meri"}]
    import_records(withdrawn(1))
    assert [titles(work) for work in details()] == [{"Aamu", "Single Works"}]


def test_the_page_shows_a_review_with_its_writer_and_journal(ingest, details, client):
    ingest(case_file(21))
    (work,) = details()
    page = client.get(work["url"]).text
    assert len(work["reviews"]) == 1
    assert "Arvostelija, Aapo" in page
    assert "Kylän sanomat, 2000-01-16" in page


@pytest.mark.parametrize("records", [(NOVEL, REVIEW), (REVIEW, NOVEL)])
def test_a_review_finds_its_book_whichever_comes_first(import_records, details, records):
    for each in records:
        import_records(each)
    assert [len(work["reviews"]) for work in details()] == [1]


def test_a_review_goes_with_its_record(import_records, details):
    import_records(NOVEL, REVIEW)
    import_records(withdrawn(2))
    assert details()[0]["reviews"] == []


def test_a_review_keeps_no_page_alive(import_records, details):
    import_records(NOVEL, REVIEW, record("001 3", "245 00 $aMuu"))
    import_records(withdrawn(1))
    assert [work["label"] for work in details()] == ["Muu"]
    assert details("authors") == []
