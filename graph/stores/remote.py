"""Any SPARQL 1.1 endpoint, through SPARQLWrapper."""

import json
import math
import threading
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from contextlib import suppress
from http.client import HTTPException, InvalidURL
from itertools import islice
from urllib.parse import unquote, urlsplit

from SPARQLWrapper import JSON, POST, SPARQLWrapper
from SPARQLWrapper.SPARQLExceptions import EndPointInternalError, SPARQLWrapperException

from graph.errors import StoreError, StoreUnavailable
from graph.sparql import query
from graph.stores.base import STAGING, GraphChange, Row, Store
from graph.terms import XSD_STRING, Term, Text, is_iri, serialise

UPLOAD_LINES = 5_000
# After a timeout, requests fail at once for this long, so that workers do not all sit waiting.
REST_SECONDS = 2.0


def without_password(url: str) -> str:
    parts = urlsplit(url)
    return parts._replace(netloc=parts.netloc.rpartition("@")[2]).geturl()


def _shown(url: str) -> str:
    """For messages. Some services take a key in the query string."""
    parts = urlsplit(url)
    if "@" in parts.path + parts.query + parts.fragment and ":" in parts.netloc.rpartition("]")[2]:
        return "The outside triple store"  # A / ? or # in the password has put it where the host belongs.
    return without_password(url).partition("?")[0]


class RemoteStore:
    """`blanks` answers for the statements with blank nodes, which were copied and named at indexing."""

    def __init__(self, url: str, update_url: str, timeout: float, blanks: Store | None = None) -> None:
        self._url = url
        self._update_url = update_url
        self._timeout = timeout
        self.stages = True
        self._blanks = blanks
        self._resting_until = 0.0

    def select(self, query: str) -> Iterator[Row]:
        for row in self._rows(query):
            if all(isinstance(term, Text) or is_iri(term) for term in row):
                yield row
        if self._blanks:
            yield from self._blanks.select(query)

    def ping(self) -> None:
        self._rows(query("graph/ping"))

    def blank_statements(self) -> Iterator[str]:
        """As lines of N-Triples."""
        for row in self._rows(query("graph/blanks")):
            try:
                yield " ".join(_written(term) for term in row) + " .\n"
            except ValueError:
                continue  # Some stores hold IRIs that no query could name.

    def apply(self, changes: Sequence[GraphChange]) -> None:
        """Upload in batches to staging graphs, then move all of it into place in one request."""
        staged = [f"<{STAGING}:{index}>" for index in range(len(changes))]
        clear = " ;\n".join(f"DROP SILENT GRAPH {name}" for name in staged)
        self._update(clear)
        steps = []
        try:
            for change, name in zip(changes, staged, strict=True):
                with change.added.open(encoding="utf-8", newline="\n") as lines:
                    while batch := "".join(islice(lines, UPLOAD_LINES)):
                        self._update(f"INSERT DATA {{ GRAPH {name} {{\n{batch}}} }}")
                graph = serialise(change.graph) if change.graph else "DEFAULT"
                if removed := "".join(change.removed):
                    removed = f"GRAPH {graph} {{\n{removed}}}" if change.graph else removed
                    steps.append(f"DELETE DATA {{ {removed} }}")
                if change.added.stat().st_size:
                    steps.append(f"ADD {name} TO {graph}")
            self._update(" ;\n".join([*steps, clear]))
        except BaseException:
            with suppress(StoreError):
                self._update(clear)
            raise
        # A wrong update URL may answer "200 OK" to anything.
        filled = next((change.graph for change in changes if change.added.stat().st_size), None)
        if filled and not self._rows(query("graph/any", graph=[filled])):
            raise StoreError(f"What was sent to {_shown(self._update_url)} is not at {_shown(self._url)}.")

    def _update(self, update: str) -> None:
        self._request(self._update_url, update)

    def _rows(self, query: str) -> list[Row]:
        body = self._request(self._url, query)
        try:
            answer = json.loads(body)
            names = answer["head"]["vars"]
            return [tuple([_term(row[name]) for name in names]) for row in answer["results"]["bindings"]]
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            raise StoreUnavailable(f"{_shown(self._url)} did not answer with SPARQL results.") from error

    def _request(self, url: str, text: str) -> bytes:
        address = _shown(url)
        if time.monotonic() < self._resting_until:
            raise StoreUnavailable(f"{address} was too slow a moment ago.")
        answer: Future[bytes] = Future()

        def fetch() -> None:
            try:
                answer.set_result(self._fetch(url, text))
            except Exception as error:
                answer.set_exception(error)

        # A socket's timeout covers neither the name lookup nor headers that come a byte at a time.
        threading.Thread(target=fetch, daemon=True).start()
        try:
            return answer.result(self._timeout)
        except TimeoutError as error:
            self._resting_until = time.monotonic() + REST_SECONDS
            raise StoreUnavailable(f"{address} did not answer in {self._timeout:g} seconds.") from error
        except (InvalidURL, ValueError):
            # Their messages quote the URL.
            raise StoreError(f"{address} has a malformed URL. Percent-encode its password.") from None
        except (EndPointInternalError, HTTPException, OSError) as error:
            raise StoreUnavailable(f"{address} cannot be used: {str(error)[:400]}") from error
        except SPARQLWrapperException as error:
            raise StoreError(f"{address} refused a request: {str(error)[:400]}") from error

    def _fetch(self, url: str, text: str) -> bytes:
        # A client for each request: SPARQLWrapper is not safe to share between threads.
        client = SPARQLWrapper(without_password(url), returnFormat=JSON, agent="Tarinasto")
        client.setMethod(POST)
        client.setOnlyConneg(True)
        client.setTimeout(math.ceil(self._timeout))
        if user := urlsplit(url).username:
            client.setCredentials(unquote(user), unquote(urlsplit(url).password or ""))
        client.setQuery(text)
        deadline = time.monotonic() + self._timeout
        with client.query().response as response:
            # A redirected POST loses its body, so that an update would seem to succeed.
            if response.url != client.endpoint.partition("#")[0]:
                raise StoreError(f"{_shown(url)} redirects to {_shown(response.url)}. Use that address.")
            if response.headers.get("X-SPARQL-MaxRows"):
                raise StoreError(f"{_shown(url)} cut an answer short. Raise its ResultSetMaxRows.")
            chunks = []
            while chunk := response.read1(1 << 16):
                if time.monotonic() > deadline:
                    raise TimeoutError
                chunks.append(chunk)
            return b"".join(chunks)


def _term(value: dict[str, str]) -> Term:
    if value["type"] == "uri":
        return value["value"]
    if value["type"] == "triple":
        return ""  # Not an IRI, so its row is left out.
    if value["type"] == "bnode":
        return "_:b" + value["value"].encode().hex()
    language = value.get("xml:lang", "").lower()
    datatype = value.get("datatype", "")
    return Text(value["value"], language, "" if language or datatype == XSD_STRING else datatype)


def _written(term: Term) -> str:
    return term if isinstance(term, str) and term.startswith("_:") else serialise(term)
