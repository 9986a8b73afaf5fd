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
    made = Listener()
    yield made
    made.socket.shutdown(socket.SHUT_RDWR)
    made.socket.close()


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


def generated(chance, url):
    def gap():
        return chance.choice(["", "", " ", "\n", "\t", "#'\n"])

    parts = chance.choices(HARMLESS, k=chance.randint(0, 3))
    if chance.random() < 0.5:
        keyword = "".join(chance.choice([letter, letter.upper()]) for letter in "service")
        keyword = chance.choice([keyword] * 9 + ["\\u0053ERVICE"])
        call = [keyword, chance.choice(["", "SILENT"]), chance.choice(TARGETS), "{?x ?y ?z}"]
        parts.insert(chance.randint(0, len(parts)), "".join(word + gap() for word in call))
    body = "".join(part + gap() for part in parts)
    return f"PREFIX : <URL> PREFIX service: <URL> SELECT*{{{body}}}".replace("URL", url)


def test_the_guards_agree_with_oxigraph(listener):
    chance, store, seen = random.Random(8), pyoxigraph.Store(), {True: 0, False: 0}
    for _ in range(1500):
        query, before = generated(chance, listener.url), listener.calls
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
        assert is_keyword or listener.calls == before, query
        assert outline(query).calls_service == is_keyword, query
        seen[is_keyword] += 1
    assert min(*seen.values(), listener.calls) > 100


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


_PAST_THE_PARSERS = """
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
    command = [sys.executable, "-c", _PAST_THE_PARSERS, queries.CHILD, json.dumps(request)]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.stdout.split(), listener.calls) == (["True", "refused"], 0), done.stderr


def test_any_text_can_be_outlined():
    chance = random.Random(8)
    pieces = [*"<>'\"#\\(){}:?$@._ \n", "'''", "ß", "service", "FILTER", "1e", "\ud800"]
    for _ in range(2000):
        assert outline("ASK " + "".join(chance.choices(pieces, k=20))).form == "ASK"
