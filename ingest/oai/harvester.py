"""Pulls what is new from an OAI-PMH server. All pages are saved first, and imported as one."""

import hashlib
import io
import re
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from urllib.parse import parse_qsl, urlencode

from django.conf import settings

from graph.errors import BadInput
from ingest.importer import MAX_SOURCE_LENGTH, Observer, import_files
from ingest.oai.client import HarvestError, Server, TryAgain
from ingest.readers.marcxml import PREFIX, element_text, error_code, holds_marc
from ingest.readers.unicode import ascii_compatible
from ingest.record_store import journal
from ingest.report import Report

MAX_PAGES = 50_000
MAX_BYTES = 32 * 2**30
MAX_HOURS = 24
MAX_TOKEN_LENGTH = 4000
USUAL_PREFIX = "marc21"

_ARGUMENTS = ("verb", "metadataPrefix", "set", "from", "until", "resumptionToken")
_BEGINNING = re.compile(rb"<%bOAI-PMH[\s>]" % PREFIX)
_END = re.compile(rb"</%bOAI-PMH\s*>" % PREFIX)
_LIST = re.compile(rb"<%bListRecords[\s/>]" % PREFIX)
_METADATA = re.compile(rb"<%bmetadata[\s>]" % PREFIX)
_FORMAT = re.compile(rb"<%bmetadataFormat[\s>]" % PREFIX)
_IDENTIFIER = re.compile(rb"<%bidentifier>[^<]*" % PREFIX)


@dataclass(frozen=True)
class Request:
    url: str
    set: str = ""
    prefix: str = ""
    # Instead of where the last harvest ended.
    since: datetime | None = None
    source: str = ""


def moment(text: str) -> datetime:
    """A date or a time in ISO 8601; UTC unless it names a zone. Raises ValueError."""
    found = datetime.fromisoformat(text.strip())
    try:
        return found.astimezone(UTC) if found.tzinfo else found.replace(tzinfo=UTC)
    except OverflowError as error:
        raise ValueError(text) from error


def harvest(request: Request, report: Report, observer: Observer | None = None) -> None:
    observer = observer or Observer()
    server = Server(request.url, observer.say)
    if len(request.source) > MAX_SOURCE_LENGTH:
        raise BadInput(f"A source's name can have at most {MAX_SOURCE_LENGTH} characters.")
    # An address that is copied from a browser has a request in it.
    query = parse_qsl(server.url.query, keep_blank_values=True)
    given = dict(query)
    server.url = server.url._replace(query=urlencode([pair for pair in query if pair[0] not in _ARGUMENTS]))
    chosen_set = request.set or given.get("set", "")
    # A digest, because the query may hold a key.
    key = "oai:" + hashlib.sha256(f"{server.url.geturl()} {chosen_set}".encode(errors="replace")).hexdigest()
    last = moment(mark) if (mark := journal.bookmark(key)) else None
    since = request.since or last

    arguments = {
        "verb": "ListRecords",
        "metadataPrefix": request.prefix or given.get("metadataPrefix") or _marc_prefix(server),
        "set": chosen_set,
        "from": _datestamp(server, since) if since else "",
    }
    observer.say(f"Harvesting {server.shown}" + (f" from {arguments['from']}" if since else ""))
    with tempfile.TemporaryDirectory(prefix="harvest-", dir=settings.DATA_DIR) as folder:
        began = None
        # Records without a 003 get their source from the file's name, so that is the same every night.
        name = re.sub(r"[^\w.-]", "_", server.host)[:MAX_SOURCE_LENGTH] + ".xml"
        paths = []
        for number, page in enumerate(_pages(server, {k: v for k, v in arguments.items() if v}), 1):
            # What changes during the harvest comes again in the next.
            began = began or _response_date(server, page)
            paths.append(Path(folder, str(number), name))
            paths[-1].parent.mkdir()
            paths[-1].write_bytes(page)
            if number % 20 == 0:
                observer.say(f"{number:,} pages received")
        # A --from later than the last harvest leaves a gap, which the next must fill.
        bookmark = (key, began.isoformat()) if began and not (last and since and since > last) else None
        try:
            import_files(paths, report, request.source, observer, bookmark=bookmark)
        except BadInput as error:
            raise BadInput(_renamed(str(error), folder, name, server)) from error
        finally:
            for file in report.files:
                file.file = _renamed(file.file, folder, name, server)


def _renamed(text: str, folder: str, name: str, server: Server) -> str:
    """The saved pages are gone by the time that anyone reads of them."""
    page = rf"{re.escape(folder)}/(\d+)/{re.escape(name)}"
    return re.sub(page, lambda found: f"{server.shown}, page {found[1]}", text)


def _pages(server: Server, arguments: dict[str, str]) -> Iterator[bytes]:
    deadline, size = time.monotonic() + MAX_HOURS * 3600, 0
    seen: set[bytes] = set()
    for _ in range(MAX_PAGES):
        page = server.get(arguments, _whole)
        text = _legible(page)
        _check(server, text)
        size += len(page)
        if size > MAX_BYTES or time.monotonic() > deadline:
            break
        yield page
        token = element_text(b"resumptionToken", text)
        if not token:
            return
        if len(token) > MAX_TOKEN_LENGTH:
            raise HarvestError(f"{server.shown} sent a token of over {MAX_TOKEN_LENGTH:,} characters.")
        # Some servers keep one token for the whole list. Only the same records again make it a loop.
        state = hashlib.sha256(b"".join([token.encode(), *_IDENTIFIER.findall(text)])).digest()
        if state in seen:
            raise HarvestError(f"{server.shown} goes round in a loop: it repeats a page and its token.")
        seen.add(state)
        arguments = {"verb": "ListRecords", "resumptionToken": token}
    raise HarvestError(
        f"{server.shown} has more than {MAX_PAGES:,} pages, {MAX_BYTES // 2**30} GiB or {MAX_HOURS} hours "
        "of records. Harvest a set at a time."
    )


def _legible(page: bytes) -> bytes:
    return b"".join(ascii_compatible(io.BytesIO(page)))


def _whole(page: bytes) -> bytes:
    text = _legible(page)
    if not text.strip() or (_BEGINNING.search(text) and not _END.search(text)):
        raise TryAgain("its answer was cut short")
    return page


def _check(server: Server, page: bytes) -> None:
    code = error_code(page)
    if code == "noRecordsMatch":
        return
    if code:
        message = f"{server.shown} refused the request: {code} {element_text(b'error', page)[:200]!r}."
        if code == "cannotDisseminateFormat":
            message += f" Give --prefix; it offers {list(_formats(server))[:30]}."
        raise HarvestError(message)
    if not (_BEGINNING.search(page) and _LIST.search(page)):
        raise HarvestError(f"{server.shown} did not answer with an OAI-PMH list of records.")
    # Found out on the first page, and not after the last.
    if len(_METADATA.findall(page)) > 1 and not holds_marc(page):
        raise HarvestError(f"{server.shown} sends records that are not MARCXML. Give another --prefix.")


def _formats(server: Server) -> dict[str, str]:
    """The namespace of each prefix."""
    parts = _FORMAT.split(_legible(server.get({"verb": "ListMetadataFormats"}, _whole)))[1:]
    return {element_text(b"metadataPrefix", part): element_text(b"metadataNamespace", part) for part in parts}


def _marc_prefix(server: Server) -> str:
    formats = _formats(server)
    found = [prefix for prefix, namespace in formats.items() if "marc21/slim" in namespace.lower()]
    return USUAL_PREFIX if USUAL_PREFIX in formats or not found else found[0]


def _datestamp(server: Server, since: datetime) -> str:
    """Every server takes a day. One that takes seconds says so."""
    identity = _legible(server.get({"verb": "Identify"}, _whole))
    exact = since.replace(tzinfo=None).isoformat(timespec="seconds")
    return f"{exact}Z" if "hh" in element_text(b"granularity", identity) else exact[:10]


def _response_date(server: Server, page: bytes) -> datetime:
    try:
        return moment(element_text(b"responseDate", _legible(page)))
    except ValueError:
        raise HarvestError(f"{server.shown} gives no valid responseDate, to go on from next time.") from None
