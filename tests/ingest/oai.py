"""An OAI-PMH server on loopback."""

import threading
from contextlib import contextmanager, suppress
from html import escape
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import pymarc

from tests.ingest.readers.samples import book


class Repository:
    """The state of a fake OAI-PMH server: its records and clock, and the requests that it has had."""

    def __init__(self):
        self.url = ""
        self.now = "2024-05-02T10:00:00Z"
        self.granularity = "YYYY-MM-DDThh:mm:ssZ"
        self.items = {}
        self.requests = []
        self.logins = []
        # What to answer to the next ListRecords requests: (status, headers, body), or None to behave.
        self.script = []
        self.archive = "oai:library:item-"
        self.prefixes = {"oai_dc": "urn:dc", "marcxml": "http://www.loc.gov/MARC21/slim"}
        # The numbers of the records in each set. A set that is not listed has them all.
        self.sets = {}

    def put(self, number, title):
        """Add or change a record at the server's present time, from a title or a whole MARC record.

        With None, the record is deleted.
        """
        self.items[number] = (self.now, title)

    def list_requests(self):
        return [request for request in self.requests if request.get("verb") == "ListRecords"]

    def page(self, content):
        return f'<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><responseDate>{self.now}</responseDate>{content}</OAI-PMH>'.encode()

    def record(self, number, title):
        identifier = f"<identifier>{self.archive}{number}</identifier>"
        if not title:
            return f'<record><header status="deleted">{identifier}</header></record>'
        made = title
        if isinstance(title, str):
            made = book(number, title)
            made.add_ordered_field(pymarc.Field("003", data="FI-Test"))
        return f"<record><header>{identifier}</header><metadata>{pymarc.record_to_xml(made).decode()}</metadata></record>"

    def answer(self, query):
        if query["verb"] == "Identify":
            return f"<Identify><granularity>{self.granularity}</granularity></Identify>"
        if query["verb"] == "ListMetadataFormats":
            return "".join(
                f"<metadataFormat><metadataPrefix>{prefix}</metadataPrefix><metadataNamespace>{namespace}</metadataNamespace></metadataFormat>"
                for prefix, namespace in self.prefixes.items()
            )
        if "resumptionToken" in query:
            start, since = query["resumptionToken"].split("&copy +/")
            query = next(each for each in reversed(self.list_requests()) if "metadataPrefix" in each)
        elif query["metadataPrefix"] != "marcxml":
            return '<error code="cannotDisseminateFormat">No</error>'
        else:
            start, since = 0, query.get("from", "")
        members = self.sets.get(query.get("set"), self.items)
        found = [
            self.record(n, title)
            for n, (changed, title) in self.items.items()
            if changed >= since and n in members
        ]
        if not found:
            return '<error code="noRecordsMatch"/>'
        end = int(start) + 2
        token = escape(f"{end}&copy +/{since}") if end < len(found) else ""
        return f'<ListRecords>{"".join(found[int(start) : end])}<resumptionToken cursor="0">{token}</resumptionToken></ListRecords>'


@contextmanager
def serving():
    """Run a server for the length of the block, and yield its Repository."""
    repository = Repository()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            query = dict(parse_qsl(urlsplit(self.path).query))
            repository.requests.append(query)
            repository.logins.append(self.headers["Authorization"])
            scripted = query["verb"] == "ListRecords" and repository.script and repository.script.pop(0)
            if callable(scripted):
                scripted = scripted()
            status, headers, body = scripted or (200, {}, repository.page(repository.answer(query)))
            with suppress(OSError):
                self.send_response_only(status)
                for name, value in headers.items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(body)

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        repository.url = f"http://127.0.0.1:{server.server_port}/oai"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield repository
        finally:
            server.shutdown()
