"""Records as Koha sends them, in files and over OAI-PMH."""

import sqlite3
from contextlib import closing
from random import Random

import pytest

from graph.errors import BadInput
from graph.rdf.terms import digest
from graph.snapshots.sqlite import SqliteFile
from ingest.marc.convert import identify
from ingest.marc.draft import mint
from ingest.record_store import database
from ingest.record_store.finder import Feed, Finder, Origin
from ingest.record_store.records import Records
from ingest.record_store.stored import pack
from ingest.report import RecordCounts
from tests.graph.contents import statements, version
from tests.ingest.libraries import CASES, command, editions, koha, koha_server, record_ids, write
from tests.ingest.marc.records import record
from tests.shared import shared_file

pytestmark = pytest.mark.usefixtures("data_folder", "without_indexes")

MELINDA = "003 FI-MELINDA"


@pytest.fixture(autouse=True)
def _no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture
def night(ingest, tmp_path):
    def run(*records, source="", name="koha.xml"):
        return ingest(write(tmp_path / name, *records), source=source)

    return run


@pytest.mark.parametrize("source", ["", "Kirjasto"])
def test_a_loan_is_no_change(ingest, source):
    ingest(CASES / "13a-koha-no-001-night1.mrk", source=source)
    before = version()
    assert ingest(CASES / "13b-koha-no-001-night2.mrk", source=source).records == RecordCounts(unchanged=1)
    assert version() == before
    assert record_ids() == ["13"]


def test_only_what_circulation_changes_is_ignored(night):
    first, second = "952 __ $aMAIN$bMAIN$p1", "952 __ $aMAIN$p2"
    night(koha(1, "Yö", "005 20240101", first, second))
    lent = "952 __ $aMAIN$bBUS$p1$l1$m2$q2024-06-01$r2024-05-02$s2024-05-02$11"
    assert night(koha(1, "Yö", "005 20240502", "942 __ $01", second, lent)).number is None
    assert night(koha(1, "Yö", first)).records == RecordCounts(changed=1)


def test_the_api_gives_the_biblionumber(night, client):
    night(koha(7, "Yö", "001 000123456", MELINDA))
    (work,) = (subject for subject, _, value in statements() if value == editions()["Yö"])
    assert client.get(f"/api/v1/works/{digest(work)}/").json()["editions"][0]["record_ids"] == ["7"]


@pytest.mark.parametrize(
    "field", ["999 __ $aPS3 .A1$wLC$c1$iX0001$d5/19/2008", "999 __ $aCP$c1", "999 __ $cx"]
)
def test_another_systems_999_is_no_biblionumber(field):
    assert identify(record("001 a7", field), "A")[0] == "a7"


def test_the_identifier_stands_in_for_a_missing_999():
    assert identify(record("001 a7"), "A", "KOHA-OAI-TEST:12")[0] == "12"


def test_a_changed_control_number_keeps_the_edition(night):
    night(koha(1, "Yö", "001 a", "003 OSt"))
    before = editions()
    night(koha(1, "Päivä", "001 b", MELINDA))
    assert editions() == {"Päivä": before["Yö"]}


def test_a_repeated_control_number_swallows_nothing(night):
    night(koha(1, "Yö", "001 a"), koha(2, "Päivä", "001 a"))
    before = editions()
    assert night(koha(2, "Päivä", "001 a"), koha(1, "Yö", "001 a")).records == RecordCounts(unchanged=2)
    assert len(before) == 2


def test_a_record_that_gains_a_biblionumber_is_updated(night):
    night(record("001 a", "245 10 $aYö"))
    assert night(koha(1, "Yö", "001 a")).records == RecordCounts(changed=1)


def test_a_hidden_record_is_left_out(ingest):
    report = ingest(CASES / "14-koha-suppressed.mrk")
    assert (report.files[0].read, report.files[0].left_out, report.added) == (0, 1, 0)
    assert "1 left out as hidden from the public" in next(report.lines())


def test_a_record_that_was_hidden_returns_as_it_was(night):
    night(koha(1, "Yö", "001 a"))
    before = editions()
    assert night(koha(1, "Yö", "001 a", "942 __ $n1")).records == RecordCounts(withdrawn=1)
    night(koha(2, "Päivä", "001 a"))
    night(koha(1, "Yö", "001 b", "942 __ $n0"), name="renamed.xml")
    assert editions()["Yö"] == before["Yö"]
    assert record_ids() == ["1", "2"]


def test_files_of_two_kohas_stay_apart(night):
    night(koha(1, "Yö", "001 a", MELINDA), name="one.xml")
    night(koha(1, "Päivä", "001 b", MELINDA), name="other.xml")
    assert editions().keys() == {"Yö", "Päivä"}


def test_another_kohas_file_of_the_same_name_is_refused(night):
    night(*(koha(number, f"Yö {number}") for number in range(10)))
    with pytest.raises(BadInput, match="--source"):
        night(*(koha(number, f"Päivä {number}") for number in range(10)))


@pytest.mark.parametrize(("file_source", "harvest_source"), [("", ""), ("A", "A"), ("A", ""), ("", "A")])
def test_harvests_go_on_from_a_file(night, file_source, harvest_source):
    books = [
        koha(number, title, f"001 {title}") for number, title in enumerate(["Poisto", "Aamu", "Ilta", "Yö"])
    ]
    night(*books, source=file_source)
    before = editions()
    with koha_server(*books) as server:
        server.put(0, None)
        server.put(3, koha(3, "Keskiyö", "001 new"))
        command("harvest", server.url, "--source", harvest_source)
        assert editions() == {"Aamu": before["Aamu"], "Ilta": before["Ilta"], "Keskiyö": before["Yö"]}
        server.put(1, None)
        command("harvest", server.url, "--source", harvest_source)
    assert record_ids() == ["2", "3"]


@pytest.mark.parametrize("options", [[], ["--complete", "--yes"]])
@pytest.mark.parametrize("is_from_file", [False, True])
def test_one_koha_never_touches_anothers_records(night, is_from_file, options):
    books = [koha(1, "Aamu", "001 1", "003 OSt"), koha(2, "Ilta", "001 2", "003 OSt")]
    with koha_server(*books) as one, koha_server(koha(1, "Yö", "001 1", "003 OSt")) as other:
        night(*books) if is_from_file else command("harvest", one.url)
        other.put(2, None)
        command("harvest", other.url, *options)
        assert editions().keys() == {"Aamu", "Ilta", "Yö"}
        other.put(1, None)
        command("harvest", other.url, *options)
    assert editions().keys() == {"Aamu", "Ilta"}


def test_a_saved_deletion_withdraws_only_its_own_servers_record(ingest, tmp_path):
    def save(name, host, number, book):
        content = f"<request>https://{host}/oai.pl</request><ListRecords>{server.record(number, book)}</ListRecords>"
        (tmp_path / name).write_bytes(server.page(content))
        return tmp_path / name

    with koha_server() as server:
        ingest(save("1.xml", "a.example", 1, koha(1, "Aamu")), save("2.xml", "b.example", 1, koha(1, "Ilta")))
        ingest(save("3.xml", "b.example", 1, None))
    assert editions().keys() == {"Aamu"}


def test_a_deletion_that_may_be_another_librarys_is_reported(night):
    night(koha(1, "Yö"))
    with koha_server() as server:
        server.put(1, None)
        assert "may be another library's: 1, such as KOHA-OAI-TEST:1" in command("harvest", server.url)
        assert record_ids() == ["1"]


def test_a_new_archive_id_doubles_nothing():
    with koha_server(koha(1, "Aamu"), koha(2, "Ilta")) as server:
        command("harvest", server.url)
        server.archive = "kirjasto.example:"
        server.put(1, koha(1, "Aamuyö"))
        server.put(2, None)
        command("harvest", server.url)
    assert editions().keys() == {"Aamuyö"}


def test_a_named_library_can_move_to_another_address():
    with koha_server(koha(1, "Yö")) as old, koha_server(koha(1, "Yö")) as new:
        command("harvest", old.url, "--source", "A")
        command("harvest", new.url, "--source", "A")
    assert record_ids() == ["1"]


def test_other_servers_records_are_known_by_their_identifiers():
    with koha_server() as server:
        server.archive = "oai:library:"
        server.put(1, record("001 a", "245 10 $aAamu"))
        server.put(2, record("001 a", "245 10 $aIlta"))
        command("harvest", server.url)
        before = editions()
        server.put(1, record("001 b", "245 10 $aAamu"))
        command("harvest", server.url)
    assert editions() == before
    assert record_ids() == ["a", "b"]


def stored_rows():
    with database.open_for_reading() as store:
        return store.execute("SELECT * FROM record ORDER BY edition").fetchall()


@pytest.mark.parametrize("seed", range(3))
def test_any_nights_of_two_kohas_keep_each_edition_and_can_be_undone(seed):
    random, shown, iris, states = Random(seed), {}, {}, []
    with koha_server() as one, koha_server() as other:
        for day in range(10, 20):
            library, server = random.choice([("A", one), ("B", other)])
            server.now = f"2024-06-{day}T10:00:00Z"
            for number in random.sample(range(4), 2):
                title, fate = f"Kirja {library}{number}", random.choice(["kept", "kept", "hidden", "deleted"])
                lines = f"001 {random.randrange(2)}", MELINDA, f"942 __ $n{int(fate == 'hidden')}"
                server.put(number, None if fate == "deleted" else koha(number, title, *lines))
                shown[title] = fate == "kept"
            if "This was import" in command("harvest", server.url):
                states.append(stored_rows())
            if states:
                found = editions()
                assert found.keys() == {title for title in shown if shown[title]}
                assert found == {title: iris.setdefault(title, iri) for title, iri in found.items()}
    for state in reversed(states[:-1]):
        command("undo")
        assert stored_rows() == state


def test_kohas_sample_database(ingest, tmp_path):
    sample = shared_file("more-marc/koha-sample.xml.gz")
    report = ingest(sample)
    assert (report.records.new, report.files[0].hidden, report.files[0].skipped) == (434, 2, 0)
    (tmp_path / "renamed.gz").write_bytes(sample.read_bytes())
    assert ingest(tmp_path / "renamed.gz").records == RecordCounts(unchanged=434)


@pytest.fixture
def upgraded(tmp_path):
    """Return a function that stores records as version 1 did, and opens the migrated store."""
    opened = database.open_for_writing(tmp_path)

    def run(*rows):
        SqliteFile(database.RECORDS.name, [database._RECORD_TABLES]).migrate(tmp_path)
        with closing(sqlite3.connect(tmp_path / database.RECORDS.name)) as old, old:
            for source, identifier, book in rows:
                number, code = book["001"].data, book["003"].data if book.get("003") else ""
                row = mint("edition", source, code, number), source, number, identifier, pack(book)
                old.execute("INSERT INTO record VALUES (?, ?, ?, ?, ?)", row)
            old.execute("INSERT INTO bookmark VALUES ('feed', 1, '')")
        return Records(opened.__enter__(), 2)

    yield run
    opened.__exit__(None, None, None)


HARVEST = Origin("", "a.example", "oai:a.example", Feed("a.example", "", "feed"))


@pytest.mark.parametrize(
    ("source", "identifier", "origin", "title"),
    [
        ("A", "", Origin("A", "A", "file:A"), "Päivä"),
        ("koha", "", Origin("", "koha", "file:koha"), "Päivä"),
        ("FI-MELINDA", "", Origin("", "renamed", "file:renamed"), "Yö"),
        ("FI-MELINDA", "KOHA-OAI-TEST:1", HARVEST, "Päivä"),
    ],
)
def test_a_record_of_version_1_is_updated_by_its_next_version(upgraded, source, identifier, origin, title):
    records = upgraded((source, identifier, koha(1, "Yö", "001 a", MELINDA)))
    records.put(Finder(records.database, origin), origin.source or "DLC", koha(1, title, "001 b"), identifier)
    assert records.counts() == RecordCounts(changed=1)


def test_a_source_can_be_named_after_the_upgrade(upgraded):
    records = upgraded(("koha", "", koha(1, "Yö", "001 a")))
    finder = Finder(records.database, Origin("A", "A", "file:A"))
    finder.recognise([(koha(1, "Yö", "001 a"), "")])
    records.put(finder, "A", koha(1, "Yö", "001 a"))
    assert records.counts() == RecordCounts(changed=1)


def test_a_record_that_version_1_doubled_becomes_one(upgraded):
    records = upgraded(("A", "", koha(1, "Yö", "001 a")), ("A", "", koha(1, "Yö", "001 b")))
    records.put(Finder(records.database, Origin("A", "A", "file:A")), "A", koha(1, "Yö", "001 b"))
    assert records.counts() == RecordCounts(withdrawn=1, unchanged=1)


def test_a_new_server_takes_no_record_of_version_1(upgraded):
    records = upgraded(("FI-MELINDA", "KOHA-OAI-TEST:1", koha(1, "Yö", "001 a", MELINDA)))
    finder = Finder(records.database, Origin("", "b.example", "oai:b.example", Feed("b.example", "", "new")))
    assert finder.deleted_by("KOHA-OAI-TEST:1") == []
    records.put(finder, "FI-MELINDA", koha(1, "Päivä", "001 b", MELINDA), "KOHA-OAI-TEST:1")
    assert records.counts() == RecordCounts(new=1)
