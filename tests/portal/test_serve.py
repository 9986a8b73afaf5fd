import json
import subprocess
from urllib.parse import urlencode

import pytest

from portal.server import MAX_REQUEST_LINE
from tests.conftest import DIALECT
from tests.servers import serving, tarinasto, wait_for


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("serve") / "data", "--workers", "3") as running:
        yield running


def test_it_listens_on_loopback_with_several_workers(server):
    def workers():
        parents = subprocess.run(["ps", "-Ao", "ppid="], capture_output=True, text=True, check=True).stdout
        return parents.split().count(str(server.process.pid))

    assert f"is at {server.url}/" in server.log.read_text()
    assert wait_for(lambda: workers() == 3)
    assert server.get("/healthz").status == 200
    assert server.get("/fi/", {"Host": "other.example"}).status == 400


def test_it_serves_static_files_with_debug_off(server):
    assert server.get("/static/css/base.css").headers.get_content_type() == "text/css"
    missing = server.get("/en/none/")
    assert missing.status == 404
    assert "not on our shelves" in missing.text


def test_the_secret_key_is_private_and_kept(server):
    key = server.folder / "secret-key"
    before = key.read_text()
    tarinasto(server.folder, "check")
    assert key.read_text() == before
    assert len(before) > 50
    assert key.stat().st_mode & 0o077 == 0


def test_bad_options_are_explained(server):
    for arguments, cause in (
        (("--port", server.port), f"port {server.port}"),
        (("--port", 70000), "port 70000"),
        (("--workers", 0), "--workers must be"),
    ):
        done = tarinasto(server.folder, "serve", *arguments, check=False)
        assert done.returncode == 1
        assert cause in done.stderr
        assert "Traceback" not in done.stderr


def test_an_import_replaces_the_demo_without_a_restart(server):
    def counts():
        return {json.loads(server.get("/api/v1/works/").text)["count"] for _ in range(12)}

    assert min(counts()) >= 200
    assert "model-written sample" in server.get("/en/").text
    assert "demo" in tarinasto(server.folder, "ingest", DIALECT).stdout
    assert counts() == {10}
    assert "model-written sample" not in server.get("/en/").text


def test_a_whole_post_fits_in_an_address_and_more_is_refused(server):
    # The most that a search box takes, in the script that needs most bytes.
    query = urlencode({"q": "虎" * 4000})
    for path in ("/en/search/?", "/api/v1/search/?match=all&", "/api/v1/search/?match=best&"):
        assert server.get(path + query, {"Referer": server.url + path + query}).status == 200
    assert server.get("/en/search/?q=" + "a" * MAX_REQUEST_LINE).status in (400, 414)
