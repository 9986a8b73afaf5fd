"""Import what is new on an OAI-PMH server. All pages are saved first, and then imported as one."""

import hashlib
import re
import tempfile
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from django.conf import settings

from graph.errors import BadInput
from ingest.complete import Complete
from ingest.importer import Observer, import_files
from ingest.intake import MAX_SOURCE_LENGTH, server_name
from ingest.oai.client import OaiClient, parse_time
from ingest.record_store import journal
from ingest.record_store.finder import Feed
from ingest.report import Report


@dataclass(frozen=True)
class HarvestRequest:
    """What to harvest. An empty set or prefix is taken from the query string of `url`, if it is there."""

    url: str
    set: str = ""
    # The server's name for MARCXML. Without one, the server is asked.
    prefix: str = ""
    # Start from this time, instead of where the last harvest ended.
    since: datetime | None = None
    # The name of whoever supplies the records.
    source: str = ""
    # Fetch all records, and withdraw those that the server no longer has.
    complete: Complete | None = None


def harvest(request: HarvestRequest, report: Report, observer: Observer | None = None) -> None:
    """Import the records that have changed since the last harvest of this server and set, or else none.

    `report` is filled in, and may ask for a dry run.
    """
    observer = observer or Observer()
    client = OaiClient(request.url, observer.say)
    if len(request.source) > MAX_SOURCE_LENGTH:
        raise BadInput(f"A source's name can have at most {MAX_SOURCE_LENGTH} characters.")
    set_spec = request.set or client.url_arguments.get("set", "")
    bookmark_key = _bookmark_key(client, set_spec)
    saved_time = journal.bookmark(bookmark_key)
    last_harvest = parse_time(saved_time) if saved_time else None
    if request.complete and request.since:
        raise BadInput("--complete fetches all records, so it cannot be given with --from.")
    since = None if request.complete else request.since or last_harvest
    prefix = request.prefix or client.url_arguments.get("metadataPrefix") or client.marc_prefix()
    datestamp = client.datestamp(since) if since else ""

    observer.say(f"Harvesting {client.display_url}" + (f" from {datestamp}" if since else ""))
    with tempfile.TemporaryDirectory(prefix="harvest-", dir=settings.DATA_DIR) as folder:
        pages = _SavedPages(folder, client)
        # The next harvest starts from the time of the first page, so what changes meanwhile comes again.
        started = None
        for page in client.list_records(prefix, set_spec, datestamp):
            started = started or client.response_date(page)
            pages.add(page)
            if len(pages.paths) % 20 == 0:
                observer.say(f"{len(pages.paths):,} pages received")
        # A --from later than the last harvest leaves a gap, which the next harvest must fill.
        leaves_gap = last_harvest and since and since > last_harvest
        bookmark = (bookmark_key, started.isoformat()) if started and not leaves_gap else None
        feed = Feed(server_name(client.display_url), set_spec, bookmark_key)
        complete = request.complete and replace(request.complete, doubt=client.shortfall)
        try:
            import_files(
                pages.paths, report, request.source, observer, bookmark=bookmark, feed=feed, complete=complete
            )
        except BadInput as error:
            raise BadInput(pages.replace_paths(str(error))) from error
        finally:
            for file in report.files:
                file.file = pages.replace_paths(file.file)
            report.warnings = list(map(pages.replace_paths, report.warnings))


def _bookmark_key(client: OaiClient, set_spec: str) -> str:
    """Return the journal's key for this server and set. It is a digest, since the URL may hold a secret."""
    return "oai:" + hashlib.sha256(f"{client.base_url} {set_spec}".encode(errors="replace")).hexdigest()


class _SavedPages:
    """The pages of one harvest, as files in a temporary folder."""

    def __init__(self, folder: str, client: OaiClient) -> None:
        self.paths: list[Path] = []
        self._folder = folder
        self._display_url = client.display_url
        # Records without a 003 get their source from the file's name, so it is the same for every page.
        self._file_name = re.sub(r"[^\w.-]", "_", client.host)[:MAX_SOURCE_LENGTH] + ".xml"

    def add(self, page: bytes) -> None:
        path = Path(self._folder, str(len(self.paths) + 1), self._file_name)
        path.parent.mkdir()
        path.write_bytes(page)
        self.paths.append(path)

    def replace_paths(self, text: str) -> str:
        """Name each page in a message by its server and number, since the file will be gone."""
        path = rf"{re.escape(self._folder)}/(\d+)/{re.escape(self._file_name)}"
        return re.sub(path, lambda found: f"{self._display_url}, page {found[1]}", text)
