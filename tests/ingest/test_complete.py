"""`--complete`, which withdraws what a source no longer has."""

import io

import pytest
from django.core.management import CommandError

from tests.conftest import PREFIXES
from tests.graph.contents import statements, texts, version
from tests.ingest.libraries import command, koha, koha_server, record_ids, write
from tests.ingest.marc.records import record

pytestmark = pytest.mark.usefixtures("data_folder", "without_indexes")

BOOKS = [koha(number, f"Kirja {number}") for number in range(10, 20)]
IDS = [str(number) for number in range(10, 20)]


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def file(data_folder, without_indexes, tmp_path):
    """The file from which source A has had all of BOOKS."""
    command("ingest", write(tmp_path / "all.xml", *BOOKS), "--source", "A")
    return tmp_path / "all.xml"


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with koha_server(*BOOKS) as running:
        yield running


def complete(path, *options):
    return command("ingest", path, "--source", "A", "--complete", *options)


def test_a_tenth_is_withdrawn_without_asking_and_undo_brings_it_back(file, tmp_path):
    command("ingest", write(tmp_path / "other.xml", koha(99, "Muu")), "--source", "B")
    complete(write(file, *BOOKS[1:]))
    assert record_ids() == [*IDS[1:], "99"]
    command("undo")
    assert record_ids() == [*IDS, "99"]


def test_more_is_refused_without_a_terminal_or_the_flag(file):
    before = version()
    with pytest.raises(CommandError, match=r"2 of the source's 10 records.*--yes"):
        complete(write(file, *BOOKS[2:], *(koha(number, "Uusi") for number in range(30, 50))))
    assert version() == before


def test_the_flag_confirms(file):
    complete(write(file, *BOOKS[2:]), "--yes")
    assert record_ids() == IDS[2:]


def test_a_yes_at_the_terminal_confirms(file, monkeypatch):
    monkeypatch.setattr("sys.stdin", Terminal("y\n"))
    assert complete(write(file, *BOOKS[2:])).count("8 records read") == 1
    assert record_ids() == IDS[2:]


@pytest.mark.parametrize("answer", ["n\n", "\n", ""])
def test_any_other_answer_changes_nothing(file, monkeypatch, answer):
    monkeypatch.setattr("sys.stdin", Terminal(answer))
    with pytest.raises(CommandError, match="not confirmed"):
        complete(write(file, *BOOKS[2:]))
    assert record_ids() == IDS


def test_a_dry_run_counts_and_asks_nothing(file):
    said = complete(write(file, *BOOKS[2:]), "--dry-run")
    assert "2 withdrawn" in said
    assert "--yes" in said
    assert record_ids() == IDS


def test_files_need_a_source(file):
    with pytest.raises(CommandError, match="needs --source"):
        command("ingest", file, "--complete")


@pytest.mark.parametrize(
    "damage",
    [("Kirja 12</", "Kirja 12<</"), ('"245"><subfield code="a">Kirja 12', '"500"><subfield code="a">x')],
)
def test_a_damaged_record_stays_and_a_missing_one_goes(file, damage):
    file.write_text(write(file, *BOOKS[1:]).read_text().replace(*damage))
    assert "1 skipped" in complete(file)
    assert record_ids() == IDS[1:]


@pytest.mark.parametrize(
    "damage",
    [lambda text: text.replace("Kirja 12", "<"), lambda text: text[: text.index("Kirja 15")]],
    ids=["illegible", "cut short"],
)
def test_nothing_goes_if_damage_could_hide_any_record(file, damage):
    file.write_text(damage(file.read_text()))
    assert "they are not withdrawn" in complete(file, "--yes")
    assert record_ids() == IDS


def test_nothing_goes_if_a_file_in_the_folder_is_unreadable(file, tmp_path):
    (folder := tmp_path / "export").mkdir()
    write(folder / "1.xml", *BOOKS[:5])
    (folder / "2.xml").write_text("")
    assert "2.xml could not be read" in complete(folder, "--yes")
    assert record_ids() == IDS


def test_a_file_of_books_leaves_the_authority_records(file, tmp_path):
    authority = record("001 1", "100 1_ $aAho, Anna", kind="z")
    command("ingest", write(tmp_path / "names.xml", authority), "--source", "A")
    assert "0 withdrawn" in complete(file)


def test_rdf_loses_the_subjects_and_files_that_are_gone(tmp_path):
    def turtle(name, *titles):
        lines = (f':{title} a k:romaani ; skos:prefLabel "{title}" .' for title in titles)
        (tmp_path / name).write_text(PREFIXES + "".join(lines))
        return tmp_path / name

    command("ingest", turtle("a.ttl", "Aamu", "Ilta"), turtle("b.ttl", "Sade", "Lumi"), "--source", "A")
    command("ingest", turtle("c.ttl", "Muu"), "--source", "AB")
    before = statements()
    with pytest.raises(CommandError, match="2 of the source's 4 RDF subjects"):
        complete(turtle("a.ttl", "Aamu", "Lumi"))
    complete(tmp_path / "a.ttl", "--yes")
    assert texts() == {"Aamu", "Lumi", "Muu"}
    command("undo")
    assert statements() == before


def test_a_harvest_withdraws_what_the_server_has_dropped_in_silence(server):
    command("harvest", server.url)
    del server.items[10]
    command("harvest", server.url, "--complete")
    assert record_ids() == IDS[1:]


def test_a_harvest_withdraws_what_only_the_first_file_had(file, server):
    del server.items[10]
    command("harvest", server.url, "--source", "A", "--complete")
    assert record_ids() == IDS[1:]


def test_a_record_stays_while_any_set_has_it(server):
    server.sets = {"a": {10, 11, 12}, "b": {12, 13}}
    for name in server.sets:
        command("harvest", server.url, "--set", name)
    server.sets = {"a": {10}, "b": {13}}
    command("harvest", server.url, "--set", "a", "--complete", "--yes")
    assert record_ids() == ["10", "12", "13"]
    command("harvest", server.url, "--set", "b", "--complete", "--yes")
    assert record_ids() == ["10", "13"]


def test_a_damaged_harvested_record_stays(server):
    command("harvest", server.url)
    damaged = "<record><header><identifier>KOHA-OAI-TEST:10</identifier></header><metadata><record/></metadata></record>"
    server.script = [
        (200, {}, server.page(f"<ListRecords>{damaged}{server.record(11, BOOKS[1])}</ListRecords>"))
    ]
    command("harvest", server.url, "--complete", "--yes")
    assert record_ids() == ["10", "11"]


@pytest.mark.parametrize(
    "second_page",
    ['<error code="noRecordsMatch"/>', '<ListRecords><resumptionToken completeListSize="10"/></ListRecords>'],
)
def test_a_list_that_ends_early_withdraws_nothing(server, second_page):
    command("harvest", server.url)
    server.script = [None, (200, {}, server.page(second_page))]
    assert "the server promised" in command("harvest", server.url, "--complete", "--yes")
    assert record_ids() == IDS


def test_a_harvest_that_breaks_off_withdraws_nothing(server):
    command("harvest", server.url)
    server.script = [None, (403, {}, b"")]
    with pytest.raises(CommandError, match="403"):
        command("harvest", server.url, "--complete", "--yes")
    assert record_ids() == IDS


def test_a_complete_harvest_has_no_start_date(server):
    with pytest.raises(CommandError, match="--from"):
        command("harvest", server.url, "--complete", "--from", "2024-01-01")
