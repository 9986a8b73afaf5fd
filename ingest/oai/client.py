"""The OAI-PMH protocol: ask a server what it offers, and fetch its records a page at a time."""

import hashlib
import io
import re
import time
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from urllib.parse import parse_qsl, urlencode

from graph.errors import TarinastoError
from graph.runtime.http_client import HttpClient, TemporaryFailure
from ingest.readers.marcxml import PREFIX, element_text, error_code, holds_marc
from ingest.readers.unicode import ascii_compatible

MAX_PAGE_BYTES = 128 * 2**20
MAX_PAGE_SECONDS = 300.0
# The limits of one harvest.
MAX_PAGES = 50_000
MAX_BYTES = 32 * 2**30
MAX_HOURS = 24
MAX_TOKEN_LENGTH = 4000
USUAL_PREFIX = "marc21"

_PLAIN_PREFIXES = (USUAL_PREFIX, "marcxml")
_WITH_HOLDINGS = re.compile("hold|item", re.IGNORECASE)
_HEADER = re.compile(rb"<%bheader[\s>]" % PREFIX)
_LIST_SIZE = re.compile(rb"""<%bresumptionToken\s[^<>]*?completeListSize\s*=\s*["'](\d{1,12})""" % PREFIX)
_PROTOCOL_ARGUMENTS = ("verb", "metadataPrefix", "set", "from", "until", "resumptionToken")
_ROOT_START = re.compile(rb"<%bOAI-PMH[\s>]" % PREFIX)
_ROOT_END = re.compile(rb"</%bOAI-PMH\s*>" % PREFIX)
_LIST_RECORDS = re.compile(rb"<%bListRecords[\s/>]" % PREFIX)
_METADATA = re.compile(rb"<%bmetadata[\s>]" % PREFIX)
_METADATA_FORMAT = re.compile(rb"<%bmetadataFormat[\s>]" % PREFIX)
_IDENTIFIER = re.compile(rb"<%bidentifier>[^<]*" % PREFIX)


class HarvestError(TarinastoError):
    """The server refused an OAI-PMH request, or its answer cannot be used."""


def parse_time(text: str) -> datetime:
    """Return an ISO 8601 date or time in UTC, which is assumed if it names no zone. Raises ValueError."""
    parsed = datetime.fromisoformat(text.strip())
    try:
        return parsed.astimezone(UTC) if parsed.tzinfo else parsed.replace(tzinfo=UTC)
    except OverflowError as error:
        raise ValueError(text) from error


class OaiClient:
    """A client for one OAI-PMH server. It waits out temporary failures, and reports each wait to `log`.

    Its methods raise HarvestError for a bad answer, and RequestFailed if they get none.
    """

    def __init__(self, url: str, log: Callable[[str], None]) -> None:
        self._http = HttpClient(url, timeout=MAX_PAGE_SECONDS, max_bytes=MAX_PAGE_BYTES)
        self._log = log
        # An address that is copied from a browser has a request in it. That is kept apart.
        query = parse_qsl(self._http.url.query, keep_blank_values=True)
        self.url_arguments = dict(query)
        other_arguments = [(name, value) for name, value in query if name not in _PROTOCOL_ARGUMENTS]
        self._http.url = self._http.url._replace(query=urlencode(other_arguments))
        # This may hold a key, so messages use `display_url`.
        self.base_url = self._http.url.geturl()
        self.display_url = self._http.display_url
        self.host = self._http.url.hostname or ""
        # Why the latest list may have ended early, though the server reported no error.
        self.shortfall = ""

    def marc_prefix(self) -> str:
        """Return the metadata prefix under which the server offers plain MARCXML, or else the usual one."""
        offered = [
            prefix
            for prefix, namespace in self._metadata_formats().items()
            if "marc21/slim" in namespace.lower() or prefix in _PLAIN_PREFIXES
        ]
        return min(offered, key=_prefix_rank, default=USUAL_PREFIX)

    def datestamp(self, since: datetime) -> str:
        """Format a UTC time for the `from` argument: as a day, or to the second if the server takes that."""
        granularity = element_text(b"granularity", _to_utf8(self._get({"verb": "Identify"})))
        exact = since.replace(tzinfo=None).isoformat(timespec="seconds")
        return f"{exact}Z" if "hh" in granularity else exact[:10]

    def list_records(self, prefix: str, set_spec: str = "", datestamp: str = "") -> Iterator[bytes]:
        """Yield each page of a ListRecords answer as it came, following the resumption tokens."""
        arguments = {"verb": "ListRecords", "metadataPrefix": prefix, "set": set_spec, "from": datestamp}
        arguments = {name: value for name, value in arguments.items() if value}
        deadline = time.monotonic() + MAX_HOURS * 3600
        total_bytes = received = promised = 0
        seen_pages: set[bytes] = set()
        for number in range(MAX_PAGES):
            page = self._get(arguments)
            text = _to_utf8(page)
            self._check_page(text)
            total_bytes += len(page)
            if total_bytes > MAX_BYTES or time.monotonic() > deadline:
                break
            yield page
            received += len(_HEADER.findall(text))
            promised = int(size[1]) if (size := _LIST_SIZE.search(text)) else promised
            token = element_text(b"resumptionToken", text)
            if not token:
                if received < promised:
                    self.shortfall = f"the server promised {promised:,} records, and sent {received:,}"
                elif number and error_code(text) and not promised:
                    self.shortfall = "the server promised another page, and then had no records for it"
                return
            if len(token) > MAX_TOKEN_LENGTH:
                raise self._error(f"sent a token of over {MAX_TOKEN_LENGTH:,} characters.")
            # Some servers keep one token for the whole list. Only the same records again make it a loop.
            digest = hashlib.sha256(b"".join([token.encode(), *_IDENTIFIER.findall(text)])).digest()
            if digest in seen_pages:
                raise self._error("goes round in a loop: it repeats a page and its token.")
            seen_pages.add(digest)
            arguments = {"verb": "ListRecords", "resumptionToken": token}
        raise self._error(
            f"has more than {MAX_PAGES:,} pages, {MAX_BYTES // 2**30} GiB or {MAX_HOURS} hours of records. "
            "Harvest a set at a time."
        )

    def response_date(self, page: bytes) -> datetime:
        """Return the time at which the server made a page, by its own clock."""
        try:
            return parse_time(element_text(b"responseDate", _to_utf8(page)))
        except ValueError:
            raise self._error("gives no valid responseDate, to go on from next time.") from None

    def _get(self, arguments: dict[str, str]) -> bytes:
        return self._http.get_with_retries(arguments, _check_complete, self._log)

    def _metadata_formats(self) -> dict[str, str]:
        """Map each metadata prefix that the server offers to its namespace."""
        answer = _to_utf8(self._get({"verb": "ListMetadataFormats"}))
        return {
            element_text(b"metadataPrefix", entry): element_text(b"metadataNamespace", entry)
            for entry in _METADATA_FORMAT.split(answer)[1:]
        }

    def _check_page(self, page: bytes) -> None:
        """Raise HarvestError unless the page is a list of MARCXML records, or says that there are none."""
        code = error_code(page)
        if code == "noRecordsMatch":
            return
        if code:
            message = f"refused the request: {code} {element_text(b'error', page)[:200]!r}."
            if code == "cannotDisseminateFormat":
                message += f" Give --prefix; it offers {list(self._metadata_formats())[:30]}."
            raise self._error(message)
        if not (_ROOT_START.search(page) and _LIST_RECORDS.search(page)):
            raise self._error("did not answer with an OAI-PMH list of records.")
        # The import would also find this out, but only after the last page.
        if len(_METADATA.findall(page)) > 1 and not holds_marc(page):
            raise self._error("sends records that are not MARCXML. Give another --prefix.")

    def _error(self, message: str) -> HarvestError:
        return HarvestError(f"{self.display_url} {message}")


def _prefix_rank(prefix: str) -> tuple[bool, bool, int]:
    """Rank plain MARCXML first. Libris also offers marcxml_includehold and marcxml_expanded, in any order."""
    return bool(_WITH_HOLDINGS.search(prefix)), prefix not in _PLAIN_PREFIXES, len(prefix)


def _to_utf8(page: bytes) -> bytes:
    return b"".join(ascii_compatible(io.BytesIO(page)))


def _check_complete(page: bytes) -> None:
    text = _to_utf8(page)
    if not text.strip() or (_ROOT_START.search(text) and not _ROOT_END.search(text)):
        raise TemporaryFailure("its answer was cut short")
