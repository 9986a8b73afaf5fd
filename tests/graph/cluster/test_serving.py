"""Two real portals, each with its own data folder, on one PostgreSQL, one Virtuoso and one Redis."""

import json
import os
import re
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from http.cookiejar import CookieJar
from types import SimpleNamespace
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, HTTPRedirectHandler, ProxyHandler, Request, build_opener

import pytest
from redis import Redis

from tests.conftest import PREFIXES
from tests.editor.driving import BOOKS, Form, id_of, picture
from tests.endpoint import virtuoso
from tests.servers import MAKE_LIBRARIAN, postgres, serving, tarinasto, wait_for
from tests.shared import skip_unless_in_ci

pytestmark = [pytest.mark.postgres, pytest.mark.slow]

WORK = f"works/{id_of('mikael')}/"


class _NoRedirects(HTTPRedirectHandler):
    def redirect_request(self, *arguments):
        return None


class Browser:
    """Enough of Django's test client for `Form`. Its cookies go to whichever `node` it is at."""

    def __init__(self, node):
        self.node, self.cookies = node, CookieJar()
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(self.cookies), _NoRedirects)

    def get(self, path, body=None, headers=None):
        try:
            response = self._opener.open(Request(self.node.url + path, body, headers or {}), timeout=60)
        except HTTPError as error:
            response = error
        with response:
            url = response.headers["Location"]
            return SimpleNamespace(status_code=response.status, content=response.read(), url=url)

    def post(self, path, values):
        token = next(cookie.value for cookie in self.cookies if cookie.name == "csrftoken")
        return self.get(path, urlencode(values | {"csrfmiddlewaretoken": token}).encode())


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    if not (cache := os.environ.get("TEST_REDIS_URL")):
        skip_unless_in_ci("needs TEST_REDIS_URL: see .ci/services")
    folder = tmp_path_factory.mktemp("nodes")
    Redis.from_url(cache + "/1").flushdb()
    with ExitStack() as stack:
        store = stack.enter_context(virtuoso())
        variables = {
            "DATABASE_URL": stack.enter_context(postgres()),
            "TARINASTO_SPARQL_URL": store.query_url,
            "TARINASTO_SPARQL_UPDATE_URL": store.update_url,
            "TARINASTO_SPARQL_TIMEOUT": "60",
            "TARINASTO_CACHE_URL": cache + "/1",
            "TARINASTO_API_RATE": "10",
        }

        def start(name):
            return stack.enter_context(serving(folder / name, "--workers", "1", variables=variables))

        # Together, on a database that has no tables yet.
        with ThreadPoolExecutor() as pool:
            a, b = pool.map(start, "ab")
        yield a, b, lambda node, *arguments: tarinasto(node.folder, *arguments, variables=variables).stdout
        for node in (a, b):
            assert not re.search("WARNING|ERROR|Traceback", node.log.read_text()), node.log.read_text()


def search_titles(node, text):
    return [
        hit["label"] for hit in json.loads(node.get(f"/api/v1/search/?kind=work&q={text}").text)["results"]
    ]


def test_what_is_done_on_one_node_appears_on_the_other(cluster, tmp_path):
    a, b, run = cluster
    (tmp_path / "cover.png").write_bytes(picture().read())
    books = tmp_path / "books.ttl"
    books.write_text(
        PREFIXES + BOOKS + ':first k:kansikuva [ an:tiedostoUrl "cover.png" ] .', encoding="utf-8"
    )
    run(a, "ingest", books)
    wait_for(lambda: search_titles(b, "sinuhe"))
    cover = re.search(r'<img[^>]* src="(/[^"]+\.png)"', b.get("/en/works/").text)[1]
    assert b.get(cover).status == 200

    token = run(b, "shell", "-v0", "-c", MAKE_LIBRARIAN).strip()
    browser = Browser(a)
    browser.get("/en/accounts/login/")
    assert browser.post("/en/accounts/login/", {"login": "anna", "password": "a long password"}).url
    browser.node = b  # As behind a load balancer: a login from one node, a form from the other.
    form = Form.of(browser, "mikael").replace("Mikael", "Hakim")
    browser.node = a
    form.save()
    assert wait_for(lambda: search_titles(b, "hakim")) == ["Hakim"]

    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
    for route, data in (("comments/", {"body": "A long voyage."}), ("tags/", {"names": ["corsairs"]})):
        assert browser.get(f"/api/v1/{WORK}{route}", json.dumps(data).encode(), headers).status_code < 300
    assert "A long voyage." in b.get(b.get(f"/en/{WORK}").headers["Location"]).text
    assert search_titles(b, "corsairs") == ["Hakim"]

    books.write_text(PREFIXES + BOOKS + ':new a k:romaani ; skos:prefLabel "Felix" .', encoding="utf-8")
    run(b, "ingest", books)
    wait_for(lambda: search_titles(a, "felix"))
    assert search_titles(a, "hakim") == ["Hakim"]
    browser.node = b
    assert browser.post("/en/editor/changes/1/revert/", {}).status_code == 302
    wait_for(lambda: not search_titles(a, "hakim"))
    assert search_titles(a, "corsairs") == ["Mikael"]


def test_the_api_limit_holds_across_nodes(cluster):
    def request_status(node):
        return node.get("/api/v1/series/", {"X-Forwarded-For": "192.0.2.1"}).status

    with ThreadPoolExecutor(8) as pool:
        assert sorted(pool.map(request_status, cluster[:2] * 8)) == [200] * 10 + [429] * 6
