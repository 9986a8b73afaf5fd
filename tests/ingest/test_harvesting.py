import gzip
import io
import json
import threading
import time
from types import SimpleNamespace

import pytest
from django.core.management import CommandError, call_command

from graph import catalogue
from graph.kinds import Kind
from graph.runtime import http_client
from graph.snapshots import folders
from ingest.oai import client
from tests.ingest.oai import serving

LATER = "2024-05-03T10:00:00Z"


@pytest.fixture
def waits(monkeypatch):
    """Make the client's pauses take no time, and return the list of their lengths."""
    found = []
    monkeypatch.setattr(http_client, "time", SimpleNamespace(sleep=found.append, monotonic=time.monotonic))
    return found


@pytest.fixture
def server(data_folder, settings, waits, monkeypatch, without_indexes):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with serving() as repository:
        for number, title in enumerate(["Aamu", "Ilta", "Yö"], 1):
            repository.put(number, title)
        repository.now = "2024-05-02T12:00:00Z"
        yield repository


def harvest(*arguments):
    output = io.StringIO()
    call_command("harvest", *map(str, arguments), stdout=output)
    return output.getvalue()


def work_count():
    return len(catalogue.current().directory.all(Kind.WORK))


def test_each_night_brings_what_is_new(server, data_folder):
    assert f"{server.url}, page 2" in harvest(server.url)
    assert work_count() == 3
    assert server.list_requests() == [
        {"verb": "ListRecords", "metadataPrefix": "marcxml"},
        {"verb": "ListRecords", "resumptionToken": "2&copy +/"},
    ]
    assert "Nothing changed" in harvest(server.url)
    server.now = LATER
    server.put(1, None)
    server.put(99, None)
    harvest(server.url)
    assert server.list_requests()[-1]["from"] == "2024-05-02T12:00:00Z"
    assert work_count() == 2
    server.granularity = "YYYY-MM-DD"
    harvest(server.url)
    assert server.list_requests()[-1]["from"] == "2024-05-03"
    assert not list(data_folder.glob("harvest-*"))


def test_each_set_has_its_own_date_and_a_dry_run_leaves_none(server):
    harvest(server.url, "--set", "a", "--dry-run")
    harvest(server.url, "--set", "a")
    harvest(server.url + "?verb=ListRecords&set=b")
    assert [(r["set"], "from" in r) for r in server.list_requests() if "set" in r] == [
        ("a", False),
        ("a", False),
        ("b", False),
    ]


def test_a_later_start_does_not_hide_the_gap(server):
    harvest(server.url)
    server.now = LATER
    server.put(4, "Päivä")
    harvest(server.url, "--from", "2024-05-03T03:00+03:00")
    harvest(server.url)
    assert [request["from"] for request in server.list_requests()[2:]] == [
        "2024-05-03T00:00:00Z",
        "2024-05-02T12:00:00Z",
    ]


def test_a_failure_on_a_later_page_imports_and_remembers_nothing(server, tmp_path):
    server.script = [None, (200, {}, server.page('<error code="badResumptionToken">Expired</error>'))]
    with pytest.raises(CommandError, match="badResumptionToken 'Expired'"):
        harvest(server.url, "--report", tmp_path / "report.json")
    assert "Expired" in json.loads((tmp_path / "report.json").read_text())["error"]
    assert folders.current_folder() is None
    harvest(server.url)
    assert "from" not in server.list_requests()[2]
    assert work_count() == 3


def test_a_bad_record_does_not_stop_the_harvest(server):
    broken = server.record(7, "Rikki").replace("Rikki", "<")
    token = "<resumptionToken>0&amp;copy +/</resumptionToken>"
    server.script = [(200, {}, server.page(f"<ListRecords>{broken}{token}</ListRecords>"))]
    assert "malformed XML" in harvest(server.url)
    assert work_count() == 3


def test_passing_faults_are_waited_out(server, waits):
    dated = {"Date": "Thu, 02 May 2024 12:00:00 GMT", "Retry-After": "Thu, 02 May 2024 12:01:00 GMT"}
    whole = server.page(server.answer({"verb": "ListRecords", "metadataPrefix": "marcxml"}))
    server.script = [
        (503, {"Retry-After": "17"}, b""),
        (429, dated, b""),
        (500, {"Retry-After": "soon"}, b""),
        (200, {}, whole[:-30]),
        (200, {"Content-Encoding": "gzip"}, gzip.compress(whole)),
    ]
    harvest(server.url)
    assert waits == [17, 60, 30, 120]
    assert work_count() == 3


def test_a_silent_server_is_asked_again(server, waits, monkeypatch):
    monkeypatch.setattr(client, "MAX_PAGE_SECONDS", 0.5)
    released = threading.Event()
    server.script = [lambda: released.wait(30) and None]
    harvest(server.url)
    released.set()
    assert waits[0] == 2
    assert work_count() == 3


def list_response(content):
    return (
        200,
        {},
        f"<OAI-PMH><responseDate>{LATER}</responseDate><ListRecords>{content}</ListRecords></OAI-PMH>".encode(),
    )


FAILURES = {
    "failed 6 times; the last time it answered HTTP 502": [(502, {}, b"")] * 6,
    "asks to wait 86,400 seconds": [(503, {"Retry-After": "86400"}, b"")],
    "answered HTTP 403": [(403, {}, b"")],
    "not http or https": [(302, {"Location": "file:///nowhere/page.xml"}, b"")],
    "redirects more than 5": [(302, {"Location": "?verb=ListRecords"}, b"")] * 6,
    "did not answer with an OAI-PMH list": [(200, {}, b"<html>Log in</html>")],
    "loop": [list_response(f"<resumptionToken>{token}</resumptionToken>") for token in "aba"],
    "more than 5 pages": [list_response(f"<resumptionToken>{token}</resumptionToken>") for token in "abcde"],
    "a page of more than 1 MiB": [(200, {}, gzip.compress(b" " * 2**21))],
    "not MARCXML": [list_response("<record><header/><metadata><dc/></metadata></record>" * 2)],
    "no valid responseDate": [(200, {}, b"<OAI-PMH><ListRecords/></OAI-PMH>")],
    "page 1: a DTD": [(200, {}, b'<!DOCTYPE x [<!ENTITY a "b">]>' + list_response("")[2])],
}


@pytest.mark.parametrize("cause", FAILURES)
def test_a_failure_names_its_cause_and_no_secret(server, cause, monkeypatch, capsys):
    monkeypatch.setattr(client, "MAX_PAGE_BYTES", 2**20)
    monkeypatch.setattr(client, "MAX_PAGES", 5)
    server.script = list(FAILURES[cause])
    with pytest.raises(CommandError, match=cause) as raised:
        harvest(server.url.replace("//", "//me:secret@") + "?key=secret")
    assert "secret" not in str(raised.value) + capsys.readouterr().err
    assert server.list_requests()[0]["key"] == "secret"


def test_a_wrong_prefix_is_answered_with_the_right_ones(server):
    with pytest.raises(CommandError, match="'oai_dc', 'marcxml'"):
        harvest(server.url, "--prefix", "marc")


def test_the_plain_marc_prefix_is_preferred(server):
    names = ["marcxml_includehold_expanded", "marcxml_includehold", "marcxml_expanded", "marcxml"]
    server.prefixes = dict.fromkeys(names, "http://www.loc.gov/MARC21/slim")
    harvest(server.url)
    assert server.list_requests()[0]["metadataPrefix"] == "marcxml"


def test_a_prefix_without_holdings_is_preferred_whatever_its_name(server):
    server.prefixes = dict.fromkeys(["m_items", "marc_for_discovery"], "http://www.loc.gov/MARC21/slim")
    assert client.OaiClient(server.url, print).marc_prefix() == "marc_for_discovery"


def test_the_password_does_not_follow_a_redirect_to_another_server(server):
    with serving() as other:
        server.script = [(301, {"Location": other.url + "?verb=ListRecords&metadataPrefix=marcxml"}, b"")]
        harvest(server.url.replace("//", "//me:a%40b@"))
    assert set(server.logins) == {"Basic bWU6YUBi"}
    assert other.logins == [None]


@pytest.mark.parametrize(
    "url", ["file:///nowhere", "oai", "http://", "http://me:sec/ret@127.0.0.1/", "http://[/"]
)
def test_a_bad_address_is_refused(data_folder, url):
    with pytest.raises(CommandError, match="must be an http or https URL"):
        harvest(url)
