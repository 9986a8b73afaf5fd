"""Twenty readers at once on a real server, and then a new import."""

import json
import threading
from concurrent.futures import ThreadPoolExecutor
from urllib.request import ProxyHandler, Request, build_opener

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


def test_nothing_is_lost_to_a_crowd_or_to_an_import(server_database, tmp_path):
    books, folder, path = tmp_path / "books.ttl", tmp_path / "data", f"/api/v1/works/{id_of('lighthouse')}/"
    books.write_text(PREFIXES + BOOKS, encoding="utf-8")
    tarinasto(folder, "ingest", books)
    tokens = tarinasto(folder, "shell", "-v0", "-c", MAKE_READERS).stdout.split()
    together = threading.Barrier(40)

    def post(token):
        def send(method, route, data):
            headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
            request = Request(server.url + path + route, json.dumps(data).encode(), headers, method=method)
            build_opener(ProxyHandler({})).open(request, timeout=60).close()

        together.wait()
        for number in range(5):
            send("POST", "comments/", {"body": f"Comment {number}"})
        send("POST", "tags/", {"names": ["sea"]})
        send("PUT", "rating/", {"rating": 4})

    with serving(folder, "--workers", "4") as server:
        # Each reader sends everything twice at once, as a double click does.
        with ThreadPoolExecutor(40) as pool:
            list(pool.map(post, tokens * 2))
        books.write_text(PREFIXES + BOOKS.replace("Yö", "Ilta"), encoding="utf-8")
        tarinasto(folder, "ingest", books)
        work, log = json.loads(server.get(path).text), server.log.read_text()
    assert (work["label"], work["comment_count"], work["tags"][0]["count"]) == ("Ilta majakalla", 100, 20)
    assert work["rating"] == {"average": 4, "count": 20}
    assert "locked" not in log
    assert "tarinasto librarian NAME" in log
