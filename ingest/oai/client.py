"""Asks a web server for a page: patiently, within limits, and without showing its password."""

import base64
import threading
import time
import urllib.request
import zlib
from collections.abc import Callable
from concurrent.futures import Future
from datetime import UTC, datetime
from email.message import Message
from email.utils import parsedate_to_datetime
from http.client import HTTPException, InvalidURL
from ssl import SSLCertVerificationError
from urllib.parse import quote, unquote, urlencode, urljoin, urlsplit

from graph.errors import BadInput, TarinastoError

MAX_PAGE_BYTES = 128 * 2**20
MAX_PAGE_SECONDS = 300.0
MAX_REDIRECTS = 5
MAX_WAIT_SECONDS = 900
# Between attempts, unless the server names a time.
BACK_OFF_SECONDS = (2.0, 8.0, 30.0, 120.0, 300.0)

_TRANSIENT = frozenset({408, 429, 500, 502, 503, 504})
_REDIRECTS = frozenset({301, 302, 303, 307, 308})
_URL_MARKS = "%/:=&?~+!$,;'@()*[]"


class HarvestError(TarinastoError):
    """The server cannot be harvested now."""


class TryAgain(Exception):
    def __init__(self, cause: str, seconds: float | None = None) -> None:
        super().__init__(cause)
        self.seconds = seconds


class Server:
    def __init__(self, url: str, say: Callable[[str], None]) -> None:
        try:
            parts = urlsplit(url.strip())
            # An @ further on is most likely the end of a password that has a / ? or # in it.
            sound = (
                parts.hostname and parts.port != 0 and "@" not in parts.path + parts.query + parts.fragment
            )
        except ValueError:
            sound = False
        if not sound or parts.scheme not in ("http", "https") or not url.isprintable():
            raise BadInput("The address must be an http or https URL, with any password percent-encoded.")
        self.host = parts.hostname or ""
        self.url = parts._replace(netloc=parts.netloc.rpartition("@")[2], fragment="")
        # Some services take a key in the query string.
        self.shown = self.url._replace(query="").geturl()
        self._login = f"{unquote(parts.username)}:{unquote(parts.password or '')}" if parts.username else ""
        self._say = say

    def get(self, arguments: dict[str, str], check: Callable[[bytes], bytes]) -> bytes:
        """`check` raises TryAgain for a page that came incomplete."""
        query = "&".join(filter(None, [self.url.query, urlencode(arguments, quote_via=quote)]))
        pauses = list(BACK_OFF_SECONDS)
        while True:
            try:
                return check(self._in_time(self.url._replace(query=query).geturl()))
            except TryAgain as error:
                if not pauses:
                    raise HarvestError(
                        f"{self.shown} failed {len(BACK_OFF_SECONDS) + 1} times; the last time {error}."
                    ) from None
                seconds = max(pauses.pop(0), error.seconds or 0)
                if seconds > MAX_WAIT_SECONDS:
                    raise HarvestError(
                        f"{self.shown} asks to wait {seconds:,.0f} seconds. Try later."
                    ) from None
                self._say(f"Trying again in {seconds:.0f} s: {error}")
                time.sleep(seconds)

    def _in_time(self, url: str) -> bytes:
        answer: Future[bytes] = Future()

        def fetch() -> None:
            try:
                answer.set_result(self._follow(url, time.monotonic() + MAX_PAGE_SECONDS))
            except Exception as error:
                answer.set_exception(error)

        # A socket's timeout covers neither the name lookup nor headers that come a byte at a time.
        threading.Thread(target=fetch, daemon=True).start()
        try:
            return answer.result(MAX_PAGE_SECONDS)
        except TimeoutError:
            raise TryAgain(f"it did not answer in {MAX_PAGE_SECONDS:g} seconds") from None
        except (InvalidURL, ValueError):  # Their messages quote the URL.
            raise HarvestError(f"{self.shown}, or an address that it redirects to, is malformed.") from None
        except (HTTPException, zlib.error) as error:
            raise TryAgain(f"its answer was broken ({type(error).__name__})") from None
        except OSError as error:
            cause = getattr(error, "reason", error)
            if isinstance(cause, SSLCertVerificationError):
                raise HarvestError(f"{self.shown} has a bad certificate: {cause.verify_message}.") from None
            raise TryAgain(f"it could not be reached ({cause})") from None

    def _follow(self, url: str, deadline: float) -> bytes:
        # With no handlers for files, FTP or redirects.
        opener = urllib.request.OpenerDirector()
        for handler in (urllib.request.ProxyHandler, urllib.request.HTTPHandler, urllib.request.HTTPSHandler):
            opener.add_handler(handler())
        for _ in range(MAX_REDIRECTS + 1):
            headers = {"User-Agent": "Tarinasto", "Accept-Encoding": "gzip, identity"}
            if self._login and urlsplit(url)[:2] == self.url[:2]:
                headers["Authorization"] = "Basic " + base64.b64encode(self._login.encode()).decode()
            request = urllib.request.Request(quote(url, _URL_MARKS), headers=headers)
            with opener.open(request, timeout=MAX_PAGE_SECONDS) as response:
                status = response.status
                if status in _TRANSIENT:
                    raise TryAgain(f"it answered HTTP {status}", _retry_after(response.headers))
                if status == 200:
                    return self._body(response.read1, deadline)
                if status not in _REDIRECTS or not response.headers["Location"]:
                    raise HarvestError(f"{self.shown} answered HTTP {status}.")
                url = urljoin(url, response.headers["Location"]).partition("#")[0]
            if urlsplit(url).scheme not in ("http", "https"):
                raise HarvestError(f"{self.shown} redirects to an address that is not http or https.")
        raise HarvestError(f"{self.shown} redirects more than {MAX_REDIRECTS} times.")

    def _body(self, read: Callable[[int], bytes], deadline: float) -> bytes:
        body = bytearray()
        while len(body) <= MAX_PAGE_BYTES and (chunk := read(2**16)):
            if time.monotonic() > deadline:
                raise TimeoutError
            body += chunk
        page = bytes(body)
        if page.startswith(b"\x1f\x8b"):
            page = zlib.decompressobj(wbits=31).decompress(page, MAX_PAGE_BYTES + 1)
        if max(len(body), len(page)) > MAX_PAGE_BYTES:
            raise HarvestError(f"{self.shown} sent a page of more than {MAX_PAGE_BYTES // 2**20} MiB.")
        return page


def _retry_after(headers: Message) -> float | None:
    """Seconds, or a date. That is measured against the server's own clock, where it tells the time."""
    value = headers.get("Retry-After", "").strip()
    if value.isascii() and value.isdigit():
        return float(value[:12])
    until = _date(value)
    return (until - (_date(headers.get("Date", "")) or datetime.now(UTC))).total_seconds() if until else None


def _date(text: str) -> datetime | None:
    try:
        date = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    return date if date.tzinfo else date.replace(tzinfo=UTC)
