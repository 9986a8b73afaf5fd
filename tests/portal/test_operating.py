"""The portal behind a proxy, and its log."""

import json
import logging

import pytest

from portal.logs import Formatter
from tests.conftest import DIALECT
from tests.servers import serving, tarinasto, wait_for

PUBLIC = {"TARINASTO_PUBLIC_URL": "https://books.example", "TARINASTO_API_RATE": "2"}
FORWARDED = {"Host": "books.example", "X-Forwarded-Proto": "https", "X-Forwarded-Host": "evil.example"}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    tarinasto(folder := tmp_path_factory.mktemp("operating") / "data", "ingest", DIALECT)
    return folder


def statuses(server, addresses):
    return [server.get("/api/v1/series/", {"X-Forwarded-For": each}).status for each in addresses]


def test_behind_tls(folder):
    variables = PUBLIC | {"TARINASTO_PROXIES": "1", "TARINASTO_LOG_REQUESTS": "1"}
    tarinasto(folder, "check", "--deploy", "--fail-level", "WARNING", variables=variables)
    with serving(folder, "--workers", "1", variables=variables) as server:
        page = server.get("/en/accounts/login/", FORWARDED)
        assert "max-age=31536000" in page.headers["Strict-Transport-Security"]
        assert "Secure" in page.headers["Set-Cookie"]
        assert json.loads(server.get("/api/v1/", FORWARDED).text)["works"].startswith(
            "https://books.example/"
        )
        assert server.get("/en/").headers["Location"] == "https://books.example/en/"
        assert server.get("/healthz").status == 200
        # The proxy adds the last address; the client may have sent those before it.
        addresses = ["10.0.0.1, 192.0.2.1", "10.0.0.2, 192.0.2.1", "10.0.0.3, 192.0.2.1", "192.0.2.2"]
        assert statuses(server, addresses) == [200, 200, 429, 200]

        server.get("/en/accounts/password/reset/key/1-s3cret/", FORWARDED)
        server.get("/en/search/?q=s3cret", FORWARDED)
        wait_for(lambda: "GET /en/search/ 200 in " in server.log.read_text())
        assert "s3cret" not in server.log.read_text()


def test_proxy_headers_are_not_trusted_by_default(folder):
    with serving(folder, "--workers", "1", variables=PUBLIC) as server:
        assert json.loads(server.get("/api/v1/", FORWARDED).text)["works"].startswith("http://books.example/")
        assert statuses(server, ["192.0.2.1", "192.0.2.2"]) == [200, 429]
        assert "GET" not in server.log.read_text()


@pytest.mark.parametrize(
    "message",
    [
        "postgres://lib:s3cret@db.example/books is down",
        "Authorization: Bearer s3cret",
        "host=db.example password=s3cret",
        "Internal Server Error: /fi/accounts/confirm-email/s3cret/",
        "https://db.example/sparql?key=s3cret did not answer",
    ],
)
def test_a_traceback_loses_its_secrets(message):
    record = logging.makeLogRecord({"msg": "Failed", "exc_info": (OSError, OSError(message), None)})
    line = Formatter().format(record)
    assert message[:8] in line
    assert "s3cret" not in line
