"""No query reaches the network. Every address here is that of the test's own listener."""

import json
import random
import socket
import subprocess
import sys
import threading
from contextlib import suppress

import pyoxigraph
import pytest

from graph import catalogue
from graph.opendata import child, queries
from graph.opendata.tokens import outline
from graph.snapshots import folders


class Listener:
    """A server on loopback that counts the connections made to it, and answers each with 404."""

    def __init__(self):
        self.socket = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self.socket.getsockname()[1]}/"
        self.calls = 0
        threading.Thread(target=self.serve, daemon=True).start()

    def serve(self):
        with suppress(OSError):
            while True:
                with self.socket.accept()[0] as connection:
                    self.calls += 1
                    connection.recv(65536)
                    connection.sendall(b"HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n")


@pytest.fixture
def listener():
    server = Listener()
    yield server
    server.socket.shutdown(socket.SHUT_RDWR)
    server.socket.close()


HARMLESS = [
    "",
    'OPTIONAL{?s ?p "SERVICE <URL> {}"}',
    "OPTIONAL{?s ?p 'it\\'s a service # '}",
    'OPTIONAL{?s ?p """a "" \n service \\""" """}',
    "OPTIONAL{?s ?p '''x'' service '''}",
    'OPTIONAL{?s ?p "\\u0022 service"}',
    "OPTIONAL{?s ?p <URLservice#'>}",
    "OPTIONAL{?s ?p (?o <URLservice#>)}",
    "OPTIONAL{?service ?p $SERVICE}",
    "OPTIONAL{?s :service service:a.service}",
    "OPTIONAL{?s ?p :a\\#service\\'}",
    "OPTIONAL{_:service ?p 'a'@service}",
    "# service ' \" <\n",
    "#\r",
    "FILTER(1<2)",
    "FILTER(1<2||'>'='service')",
    "FILTER(1<2||'>#'='')",
    "FILTER(<URLservice>!=<URL#>)",
    "BIND(1<2AS?b)",
    "FILTER STR(1<2&&2>1)",
    "{SELECT(1<2AS?c){}}",
    "VALUES(?v ?w){(1<URLservice>)}",
    "VALUES?v{true}",
    "?s :p* true",
    "?s :p* 1",
    "?s :p* 1.5e0.",
    "?s :p* 'x'",
    "?s :p* ?o.",
    "?s :p* :a.",
    "?s :p* :a.b.",
    "OPTIONAL{GRAPH service:a{}}",
]
TARGETS = ["<URL>", ":", ":a", "service:a"]


def random_query(rng, url):
    """Return a query of tricky but harmless parts, which half of the time also has a SERVICE call."""

    def gap():
        return rng.choice(["", "", " ", "\n", "\t", "#'\n"])

    parts = rng.choices(HARMLESS, k=rng.randint(0, 3))
    if rng.random() < 0.5:
        keyword = "".join(rng.choice([letter, letter.upper()]) for letter in "service")
        keyword = rng.choice([keyword] * 9 + ["\\u0053ERVICE"])
        call = [keyword, rng.choice(["", "SILENT"]), rng.choice(TARGETS), "{?x ?y ?z}"]
        parts.insert(rng.randint(0, len(parts)), "".join(word + gap() for word in call))
    body = "".join(part + gap() for part in parts)
    return f"PREFIX : <URL> PREFIX service: <URL> SELECT*{{{body}}}".replace("URL", url)


def test_the_guards_agree_with_oxigraph(listener):
    rng = random.Random(8)
    store = pyoxigraph.Store()
    keyword_counts = {True: 0, False: 0}
    for _ in range(1500):
        query = random_query(rng, listener.url)
        calls_before = listener.calls
        try:
            list(store.query(query))
        except SyntaxError:
            continue
        except (OSError, RuntimeError):
            pass
        try:
            child.check_syntax(query)
            is_keyword = False
        except SyntaxError:
            is_keyword = True
        if not is_keyword:
            assert listener.calls == calls_before, query
        assert outline(query).calls_service == is_keyword, query
        keyword_counts[is_keyword] += 1
    assert keyword_counts[True] > 100
    assert keyword_counts[False] > 100
    assert listener.calls > 100


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("SELECT * { SERVICE <URL> { ?s ?p ?o } }", 403),
        ("ask{?s?p trueSeRvIcEsilent<URL>{}}", 403),
        ("PREFIX:<URL>ASK{SERVICE:{?s?p?o}}", 403),
        ("ASK{FILTER(1<2)SERVICE#>\n<URL>{?s?p?o}}", 403),
        ("ASK{FILTER EXISTS{SERVICE<URL>{?s?p?o}}}", 403),
        ("PREFIX : <URL> PREFIX SERVICE: <URL> ASK { SERVICE:a {?s ?p ?o} }", 403),
        ("ASK { \\u0053ERVICE <URL> {?s ?p ?o} }", 400),
        ("LOAD <URL>", 403),
        ("# select\nBASE <URL> prefix ask: <URL> insertDATA{<a> <b> <c>}", 403),
        ("WITH <URL> DELETE { ?s ?p ?o } WHERE { ?s ?p ?o }", 403),
        ("ASK {} ; DROP ALL", 400),
        ("ASK FROM <URL> FROM NAMED <URL> { ?s ?p ?o }", 200),
        ("DESCRIBE <URL>", 200),
        ('SELECT ?service { ?service <URLservice> "SERVICE <URL> {} ; DELETE WHERE" } # INSERT', 200),
    ],
)
def test_the_endpoint_fetches_and_changes_nothing(dialect, client, listener, text, status):
    assert client.get("/sparql", {"query": text.replace("URL", listener.url)}).status_code == status
    assert listener.calls == 0


_RUN_WITHOUT_GUARDS = """
import json, runpy, sys
child, request = runpy.run_path(sys.argv[1]), json.loads(sys.argv[2])
confine = child["confined_store"]
if not request["filtered"]:
    confine.__globals__["forbid_sockets"] = lambda: False
store = confine(request)
print(bool(store.query("ASK { GRAPH ?g { ?s ?p ?o } }")))
try:
    list(store.query(request["query"]))
except OSError as error:
    print("refused")
"""


@pytest.mark.parametrize("filtered", [True, False])
def test_the_child_cannot_connect_even_if_a_query_got_through(dialect, listener, filtered):
    request = {
        "store": str(catalogue.current().folder / folders.STORE),
        "query": f"SELECT * {{ SERVICE <{listener.url}> {{ ?s ?p ?o }} }}",
        "seconds": 120,
        "megabytes": 1024,
        "filtered": filtered,
    }
    command = [sys.executable, "-c", _RUN_WITHOUT_GUARDS, queries.CHILD, json.dumps(request)]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.stdout.split() == ["True", "refused"], result.stderr
    assert listener.calls == 0


def test_any_text_can_be_outlined():
    rng = random.Random(8)
    pieces = [*"<>'\"#\\(){}:?$@._ \n", "'''", "ß", "service", "FILTER", "1e", "\ud800"]
    for _ in range(2000):
        assert outline("ASK " + "".join(rng.choices(pieces, k=20))).form == "ASK"
