"""One address of an outside store over HTTP: passwords, timeouts, and errors that hold no secret."""

import base64
import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from email.message import Message
from functools import partial
from http.client import HTTPException, InvalidURL
from typing import Any, NamedTuple
from urllib.error import HTTPError
from urllib.parse import unquote, urlencode, urlsplit
from urllib.request import (
    HTTPDigestAuthHandler,
    HTTPPasswordMgrWithDefaultRealm,
    Request,
    parse_http_list,
    parse_keqv_list,
    urlopen,
)

from SPARQLWrapper import JSON, POST, SPARQLWrapper
from SPARQLWrapper.SPARQLExceptions import SPARQLWrapperException

from graph.errors import StoreError, StoreUnavailable

AGENT = "Tarinasto"
# After a timeout, requests fail at once for this long, so that workers do not all sit waiting.
REST_SECONDS = 2.0

# Makes the request with the given headers, and returns the open response.
Opener = Callable[[dict[str, str]], Any]


class Answer(NamedTuple):
    """The body and the headers of a successful HTTP response."""

    body: bytes
    headers: Message


def without_password(url: str) -> str:
    """Return a URL without its user name and password."""
    parts = urlsplit(url)
    return parts._replace(netloc=parts.netloc.rpartition("@")[2]).geturl()


def safe_to_show(url: str) -> str:
    """Return a URL fit for a message: without a password, or a query string that may hold a key."""
    parts = urlsplit(url)
    if "@" in parts.path + parts.query + parts.fragment and ":" in parts.netloc.rpartition("]")[2]:
        return "The outside triple store"  # A / ? or # in the password has put it where the host belongs.
    return without_password(url).partition("?")[0]


class Service:
    """An HTTP client for one query, update or upload address of an outside store.

    The URL may hold a user and a password, for basic or digest authentication. Every failure is raised as a
    StoreError whose message has neither.
    """

    def __init__(self, url: str, timeout: float) -> None:
        self.url = url
        self.timeout = timeout
        self._paused_until = 0.0
        self._challenge: dict[str, str] = {}

    def __str__(self) -> str:
        return safe_to_show(self.url)

    def send(self, text: str) -> Answer:
        """Send a query or an update by the SPARQL 1.1 Protocol, and return the response."""
        address = without_password(self.url)

        def open_response(headers: dict[str, str]) -> Any:
            # A client for each request: SPARQLWrapper is not safe to share between threads.
            client = SPARQLWrapper(address, returnFormat=JSON, agent=AGENT)
            client.setMethod(POST)
            client.setOnlyConneg(True)
            client.setTimeout(math.ceil(self.timeout))
            for name, value in headers.items():
                client.addCustomHttpHeader(name, value)
            client.setQuery(text)
            try:
                return client.query().response
            except SPARQLWrapperException as error:
                if isinstance(error.__context__, HTTPError):
                    error.__context__.add_note(str(error).rpartition("Response:")[2].strip())
                    raise error.__context__ from None
                raise

        return self._request(address, open_response)

    def upload(self, graph: str, triples: str) -> None:
        """Add N-Triples to a graph, by the Graph Store Protocol."""
        parts = urlsplit(without_password(self.url))
        address = parts._replace(query=f"{parts.query}&{urlencode({'graph': graph})}".lstrip("&")).geturl()

        def open_response(headers: dict[str, str]) -> Any:
            headers |= {"Content-Type": "text/turtle", "User-Agent": AGENT}
            return urlopen(Request(address, triples.encode(), headers), timeout=self.timeout)

        self._request(address, open_response)

    def _request(self, address: str, open_response: Opener) -> Answer:
        """Make a request within the timeout, and turn any failure into a StoreError."""
        if time.monotonic() < self._paused_until:
            raise StoreUnavailable(f"{self} was too slow a moment ago.")
        answer: Future[Answer] = Future()

        def fetch() -> None:
            try:
                answer.set_result(self._fetch(address, open_response))
            except Exception as error:
                answer.set_exception(error)

        # A socket's timeout covers neither the name lookup nor headers that come a byte at a time.
        # An executor's thread would not do: Python waits for those at exit, and this one may hang.
        threading.Thread(target=fetch, daemon=True).start()
        try:
            return answer.result(self.timeout)
        except TimeoutError as error:
            self._paused_until = time.monotonic() + REST_SECONDS
            raise StoreUnavailable(f"{self} did not answer in {self.timeout:g} seconds.") from error
        except (InvalidURL, ValueError):
            # Their messages quote the URL.
            raise StoreError(f"{self} has a malformed URL. Percent-encode its password.") from None
        except HTTPError as error:
            raise self._store_error(error) from None
        except (HTTPException, OSError) as error:
            raise StoreUnavailable(f"{self} cannot be used: {str(error)[:400]}") from error

    def _store_error(self, error: HTTPError) -> StoreError:
        if error.code == 401:
            return StoreError(f"{self} did not accept the user and password in its URL, or needs them.")
        details = " ".join([str(error), *getattr(error, "__notes__", ())])[:400]
        if error.code in (400, 403, 404, 405, 413, 414):
            return StoreError(f"{self} refused a request: {details}")
        return StoreUnavailable(f"{self} cannot be used: {details}")

    def _fetch(self, address: str, open_response: Opener) -> Answer:
        """Make a request, repeat it once if the server asks for a password, and read the response."""
        deadline = time.monotonic() + self.timeout
        try:
            response = open_response(self._credentials(address))
        except HTTPError as error:
            scheme, _, challenge = error.headers.get("WWW-Authenticate", "").partition(" ")
            if error.code != 401 or not urlsplit(self.url).username:
                raise
            if scheme.lower() == "digest":
                self._challenge = parse_keqv_list(list(filter(None, parse_http_list(challenge))))
            response = open_response(self._credentials(address, challenged=True))
        with response:
            # A redirected POST loses its body, so that an update would seem to succeed.
            if response.url != address.partition("#")[0]:
                raise StoreError(f"{self} redirects to {safe_to_show(response.url)}. Use that address.")
            chunks = []
            for chunk in iter(partial(response.read1, 1 << 16), b""):
                if time.monotonic() > deadline:
                    raise TimeoutError
                chunks.append(chunk)
            return Answer(b"".join(chunks), response.headers)

    def _credentials(self, address: str, *, challenged: bool = False) -> dict[str, str]:
        """Return the Authorization header to send, if any.

        SPARQLWrapper's own digest authentication is not used, since it changes urllib for the whole process.
        """
        parts = urlsplit(self.url)
        user, password = unquote(parts.username or ""), unquote(parts.password or "")
        if self._challenge:
            passwords = HTTPPasswordMgrWithDefaultRealm()
            passwords.add_password(None, address, user, password)
            proof = HTTPDigestAuthHandler(passwords).get_authorization(Request(address, b""), self._challenge)
            return {"Authorization": f"Digest {proof}"}
        # Virtuoso's "-auth" addresses will ask for a digest, so the password need not travel in the clear.
        if not user or (parts.path.endswith("-auth") and not challenged):
            return {}
        return {"Authorization": "Basic " + base64.b64encode(f"{user}:{password}".encode()).decode()}
