"""Twenty readers at once on a real server, and then a new import."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from tests.community.conftest import BOOKS
from tests.conftest import PREFIXES
from tests.servers import serving, tarinasto
from tests.web.pages import id_of

MAKE_READERS = """
from community.accounts.actions import make_token
from community.models import Policy, User
Policy.objects.create(mode="open")
for n in range(20): print(make_token(User.objects.create_user(f"reader{n}"), "test"))
"""


@pytest.mark.slow
def test_nothing_is_lost_to_a_crowd_or_to_an_import(server_database, tmp_path):
    books = tmp_path / "books.ttl"
    folder = tmp_path / "data"
    path = f"/api/v1/works/{id_of('lighthouse')}/"
    books.write_text(PREFIXES + BOOKS, encoding="utf-8")
    tarinasto(folder, "ingest", books)
    tokens = tarinasto(folder, "shell", "-v0", "-c", MAKE_READERS).stdout.split()
    barrier = threading.Barrier(40)

    def write_as_reader(token):
        def send(method, route, data):
            headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
            request = Request(server.url + path + route, json.dumps(data).encode(), headers, method=method)
            build_opener(ProxyHandler({})).open(request, timeout=60).close()

        barrier.wait()
        for number in range(5):
            send("POST", "comments/", {"body": f"Comment {number}"})
        send("POST", "tags/", {"names": ["sea"]})
        send("PUT", "rating/", {"rating": 4})

    with serving(folder, "--workers", "4") as server:
        # Each reader sends everything twice at once, as a double click does.
        with ThreadPoolExecutor(40) as pool:
            list(pool.map(write_as_reader, tokens * 2))
        books.write_text(PREFIXES + BOOKS.replace("Yö", "Ilta"), encoding="utf-8")
        tarinasto(folder, "ingest", books)
        work = json.loads(server.get(path).text)
        log = server.log.read_text()
    assert work["label"] == "Ilta majakalla"
    assert work["comment_count"] == 100
    assert work["tags"][0]["count"] == 20
    assert work["rating"] == {"average": 4, "count": 20}
    assert "locked" not in log
    assert "tarinasto librarian NAME" in log
