"""The HTTP client for outside services, such as OAI-PMH servers and Skosmos.

It adds to urllib3 what is needed with a server that may misbehave: one deadline for the whole request, a
size limit that also holds after decompression, and error messages that show no password or key.
"""

import base64
import logging
import threading
import time
import zlib
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from http.client import HTTPException, InvalidURL
from ssl import SSLCertVerificationError
from urllib.parse import SplitResult, quote, unquote, urlencode, urljoin, urlsplit
from urllib.request import getproxies, proxy_bypass

import urllib3
from urllib3.exceptions import HTTPError

from graph.errors import BadInput, TarinastoError

MAX_REDIRECTS = 5
# The pauses between attempts, unless the server asks for a longer one.
BACK_OFF_SECONDS = (2.0, 8.0, 30.0, 120.0, 300.0)
MAX_WAIT_SECONDS = 900

_SCHEMES = ("http", "https")
_TEMPORARY_STATUSES = frozenset({408, 429, 500, 502, 503, 504})

# This warning quotes the whole URL, and some services take a key in the query string.
logging.getLogger("urllib3.connection").addFilter(
    lambda record: not str(record.msg).startswith("Failed to parse headers")
)


class RequestFailed(TarinastoError):
    """A request gave no usable answer. `status` is the HTTP status, or None if the server sent none."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


class TemporaryFailure(RequestFailed):
    """A failure that may pass. The message is a clause about the server, such as "it answered HTTP 503"."""

    def __init__(self, message: str, status: int | None = None, retry_after: float = 0) -> None:
        super().__init__(message, status)
        self.retry_after = retry_after


class HttpClient:
    """A client for the service at one address. It uses the proxies that the environment names.

    A user name and password in the address are sent as Basic authentication, and only to the same scheme,
    host and port. `timeout` is the seconds that one attempt may take in all, and `max_bytes` limits the
    answer. Raises BadInput if the address is not an http or https URL.
    """

    def __init__(self, url: str, *, timeout: float, max_bytes: int) -> None:
        parts = _parse_address(url)
        # The address without its user name and password.
        self.url = parts._replace(netloc=_host_and_port(parts), fragment="")
        # The address for messages. It also lacks the query string, where some services take a key.
        self.display_url = self.url._replace(query="").geturl()
        self._authorization = _basic_authorization(parts.netloc.rpartition("@")[0])
        self._timeout = timeout
        self._max_bytes = max_bytes

    def get(self, parameters: Mapping[str, object], path: str = "") -> bytes:
        """Make one attempt, and return the body of the answer, unpacked. Raises RequestFailed.

        `path` and `parameters` are added to those of the address. Content-Length is not trusted, so the
        caller must tell from the content whether the body is whole.
        """
        query = "&".join(filter(None, [self.url.query, urlencode(parameters, quote_via=quote)]))
        url = self.url._replace(path=self.url.path + path, query=query).geturl()
        deadline = time.monotonic() + self._timeout
        try:
            return _call_with_timeout(lambda: self._follow_redirects(url, deadline), self._timeout)
        except (HTTPError, HTTPException, OSError, ValueError, zlib.error) as error:
            # The original error is dropped, because its message may quote the URL.
            raise self._explain(error) from None

    def get_with_retries(
        self, parameters: Mapping[str, object], check: Callable[[bytes], None], log: Callable[[str], None]
    ) -> bytes:
        """Do as `get`, but after a temporary failure tell `log`, wait and try again.

        `check` may raise TemporaryFailure for a body that is incomplete.
        """
        pauses = list(BACK_OFF_SECONDS)
        while True:
            try:
                body = self.get(parameters)
                check(body)
                return body
            except TemporaryFailure as failure:
                if not pauses:
                    attempts = len(BACK_OFF_SECONDS) + 1
                    message = f"failed {attempts} times; the last time {failure}."
                    raise self._failure(message, failure.status) from None
                seconds = max(pauses.pop(0), failure.retry_after)
                if seconds > MAX_WAIT_SECONDS:
                    message = f"asks to wait {seconds:,.0f} seconds. Try later."
                    raise self._failure(message, failure.status) from None
                log(f"Trying again in {seconds:.0f} s: {failure}")
                time.sleep(seconds)

    def _follow_redirects(self, url: str, deadline: float) -> bytes:
        # Left to itself, urllib3 would read each redirect's body without a limit, and keep to one proxy.
        for _ in range(MAX_REDIRECTS + 1):
            with _pool_for(url) as pool, self._send(pool, url) as response:
                status = response.status
                if status == 200:
                    return self._read_body(response, deadline)
                if status in _TEMPORARY_STATUSES:
                    raise TemporaryFailure(f"it answered HTTP {status}", status, _retry_after(response))
                location = _header(response, "Location")
                if status not in response.REDIRECT_STATUSES or not location:
                    raise self._failure(f"answered HTTP {status}.", status)
            url = urljoin(url, location)
            if urlsplit(url).scheme not in _SCHEMES:
                raise self._failure("redirects to an address that is not http or https.", status)
        raise self._failure(f"redirects more than {MAX_REDIRECTS} times.", status)

    def _send(self, pool: urllib3.PoolManager, url: str) -> urllib3.BaseHTTPResponse:
        parts = urlsplit(url)
        headers = {"User-Agent": "Tarinasto", "Accept-Encoding": "gzip, identity"}
        if self._authorization and (parts.scheme, parts.netloc) == (self.url.scheme, self.url.netloc):
            headers["Authorization"] = self._authorization
        # urllib3 would need another package for a host name such as hämeenlinna.fi.
        ascii_host = _host_and_port(parts).encode("idna").decode()
        return pool.request(
            "GET",
            parts._replace(netloc=ascii_host, fragment="").geturl(),
            headers=headers,
            timeout=self._timeout,
            retries=False,
            redirect=False,
            preload_content=False,
            decode_content=False,
            enforce_content_length=False,
        )

    def _read_body(self, response: urllib3.BaseHTTPResponse, deadline: float) -> bytes:
        received = bytearray()
        while len(received) <= self._max_bytes and (chunk := response.read1(2**16)):
            # The caller has stopped waiting by now. This ends the thread too.
            if time.monotonic() > deadline:
                raise TimeoutError
            received += chunk
        body = bytes(received)
        # Gzip is told by its signature, because Content-Encoding may be missing or false.
        if body.startswith(b"\x1f\x8b"):
            body = zlib.decompressobj(wbits=31).decompress(body, self._max_bytes + 1)
        if max(len(received), len(body)) > self._max_bytes:
            raise self._failure(f"sent a page of more than {self._max_bytes // 2**20} MiB.", response.status)
        return body

    def _explain(self, error: BaseException) -> RequestFailed:
        """Return the failure to raise for an error from urllib3 or from the layers under it."""
        cause = _underlying_error(error)
        if isinstance(cause, SSLCertVerificationError):
            return self._failure(f"has a bad certificate: {cause.verify_message}.")
        if isinstance(cause, TimeoutError):
            return TemporaryFailure(f"it did not answer in {self._timeout:g} seconds")
        if isinstance(cause, InvalidURL | ValueError):
            return RequestFailed(f"{self.display_url}, or an address that it redirects to, is malformed.")
        if isinstance(cause, OSError) and not isinstance(cause, HTTPException):
            return TemporaryFailure(f"it could not be reached ({cause})")
        return TemporaryFailure(f"its answer was broken ({type(cause).__name__})")

    def _failure(self, message: str, status: int | None = None) -> RequestFailed:
        return RequestFailed(f"{self.display_url} {message}", status)


def _parse_address(url: str) -> SplitResult:
    try:
        parts = urlsplit(url.strip())
        # An @ further on is most likely the end of a password that has a / ? or # in it.
        has_stray_at = "@" in parts.path + parts.query + parts.fragment
        has_host = parts.hostname and parts.port != 0
        if parts.scheme in _SCHEMES and has_host and not has_stray_at and url.isprintable():
            return parts
    except ValueError:
        pass
    raise BadInput("The address must be an http or https URL, with any password percent-encoded.")


def _host_and_port(url: SplitResult) -> str:
    return url.netloc.rpartition("@")[2]


def _basic_authorization(login: str) -> str:
    """Return the value of an Authorization header for a URL's "user:password", or "" if it has no user."""
    user, _, password = login.partition(":")
    if not user:
        return ""
    return "Basic " + base64.b64encode(f"{unquote(user)}:{unquote(password)}".encode()).decode()


def _pool_for(url: str) -> urllib3.PoolManager:
    """Return a connection pool that obeys http_proxy, https_proxy and no_proxy, as urllib3 does not."""
    parts = urlsplit(url)
    proxy = getproxies().get(parts.scheme)
    if not proxy or proxy_bypass(_host_and_port(parts)):
        return urllib3.PoolManager()
    # People leave out the scheme, and do not percent-encode the password.
    scheme, _, address = proxy.rpartition("://")
    login, _, host = address.rpartition("@")
    authorization = _basic_authorization(login)
    return urllib3.ProxyManager(
        f"{scheme or 'http'}://{host}",
        proxy_headers={"Proxy-Authorization": authorization} if authorization else None,
    )


def _call_with_timeout(function: Callable[[], bytes], seconds: float) -> bytes:
    """Call a function in another thread, and raise TimeoutError if it has not returned in time.

    A socket's timeout covers neither the name lookup nor headers that come a byte at a time.
    """
    result: Future[bytes] = Future()

    def run() -> None:
        try:
            result.set_result(function())
        except Exception as error:
            result.set_exception(error)

    # Python waits for an executor's threads at exit, so one that is stuck would keep the process alive.
    threading.Thread(target=run, daemon=True).start()
    return result.result(seconds)


def _underlying_error(error: BaseException) -> BaseException:
    """Return the error from the socket, TLS or http.client that urllib3 has wrapped in its own."""
    while isinstance(error, HTTPError):
        wrapped = error.__cause__ or next((arg for arg in error.args if isinstance(arg, Exception)), None)
        if wrapped is None:
            break
        error = wrapped
    return error


def _header(response: urllib3.BaseHTTPResponse, name: str) -> str:
    """Return the first value of a header, or ""."""
    values = response.headers.getlist(name)
    return values[0].strip() if values else ""


def _retry_after(response: urllib3.BaseHTTPResponse) -> float:
    """Return the seconds that Retry-After asks to wait, or 0.

    A date is measured against the server's own clock, if the response tells its time.
    """
    value = _header(response, "Retry-After")
    if value.isascii() and value.isdigit():
        return float(value[:12])
    until = _parse_date(value)
    if until is None:
        return 0
    now = _parse_date(_header(response, "Date")) or datetime.now(UTC)
    return (until - now).total_seconds()


def _parse_date(text: str) -> datetime | None:
    try:
        date = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    return date if date.tzinfo else date.replace(tzinfo=UTC)
