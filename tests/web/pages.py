"""Reading the portal as a client does: one page, one API answer, or every link in turn."""

from collections import deque
from html.parser import HTMLParser
from json import loads
from urllib.parse import parse_qs, urldefrag, urljoin, urlsplit

from graph.rdf.terms import digest
from tests.conftest import DIALECT, EXAMPLE

EVERY_FIELD = DIALECT.with_name("every_field.ttl")
SITE = "http://testserver"
_INLINE = {"a", "span", "cite", "strong"}


class Page(HTMLParser):
    """A parsed HTML response.

    `text` and `links`, which maps labels to addresses, are of the main content. `elements` are of the whole
    page.
    """

    def __init__(self, response):
        super().__init__()
        self.response = response
        self.html = response.content.decode()
        self.elements, self.links, self.titles, self.schema = [], {}, [], None
        self._words, self._in_main, self._link, self._last = [], False, None, {}
        self.feed(self.html)
        self.text = " ".join("".join(self._words).split())

    def handle_starttag(self, tag, attrs):
        self._last = dict(attrs)
        self.elements.append((tag, self._last))
        self._in_main |= tag == "main"
        if tag not in _INLINE:
            self._words.append(" ")
        if tag == "a" and self._in_main:
            self._link = self._last["href"], len(self._words)

    def handle_endtag(self, tag):
        self._last = {}
        self._in_main &= tag != "main"
        if tag == "a" and self._link:
            address, start = self._link
            self.links[" ".join("".join(self._words[start:]).split())] = address
            self._link = None

    def handle_data(self, data):
        if self.cdata_elem == "script" and self._last.get("type") == "application/ld+json":
            self.schema = loads(data)
        elif self._in_main:
            self._words.append(data)
            if self._last.get("class") == "book-title":
                self.titles.append(data)

    def find(self, tag, **wanted):
        """Return the attributes of each element that has the tag and the wanted attributes."""
        return [attrs for name, attrs in self.elements if name == tag and wanted.items() <= attrs.items()]

    def has_in_order(self, *texts):
        """Assert that the texts are in the main content, in this order."""
        at = 0
        for text in texts:
            assert text in self.text[at:], f"{text!r} is not in {self.text[at:]!r}"
            at = self.text.index(text, at) + len(text)
        return True

    @property
    def addresses(self):
        return [attrs[name] for _, attrs in self.elements for name in ("href", "src") if name in attrs]


def iri_of(name):
    """Return the IRI that a test's short name stands for."""
    return name if ":" in name else EXAMPLE + name


def id_of(name):
    """Return the ID in the address of the thing that a short name stands for."""
    return digest(iri_of(name))


def url_of(client, name, language="en"):
    """Return the address of a thing's page."""
    response = client.get("/resolve/", {"iri": iri_of(name)}, headers={"Accept-Language": language})
    assert response.status_code == 302, f"{name} has no page"
    return response.url


def get_page(client, url):
    """Fetch and parse a page, which must answer 200."""
    response = client.get(url)
    assert response.status_code == 200, url
    return Page(response)


def page_of(client, name, language="en", query=""):
    """Fetch and parse a thing's page."""
    return get_page(client, url_of(client, name, language) + query)


def json_of(client, route, name, language="en"):
    """Return a thing's JSON from a route of the API."""
    response = client.get(f"/api/v1/{route}/{id_of(name)}/", {"lang": language})
    assert response.status_code == 200, response.content
    return response.json()


def labels(refs):
    return [ref["label"] for ref in refs]


def _is_filtered(url):
    """Links from a filtered view, such as a search, combine without end."""
    names = parse_qs(urlsplit(url).query)
    return any(not name.endswith("page") and name not in ("sort", "letter") for name in names)


def _visit_key(url):
    """Each chart and map repeats the search page's facet panel, so one link of each shape will do."""
    path, _, query = url.partition("?")
    section = path.split("/")[2:3]
    return (
        (*section, *sorted(parse_qs(query)))
        if query and section in (["statistics"], ["maps"], ["data"])
        else url
    )


def crawl(client, starts, *, limit=None, follow=lambda url: True, check=None):
    """Visits each address on this site once, and returns them. Every one must answer 200 itself.

    `check` gets each response, as a browser would have it.
    """
    pending, seen, visited = deque((url, "the start") for url in starts), set(starts), []
    while pending and len(visited) != limit:
        url, source = pending.popleft()
        response = client.get(url, headers={"Accept": "text/html,*/*;q=0.8"} if check else {})
        assert response.status_code == 200, f"{url}, linked from {source}, gave {response.status_code}"
        visited.append(url)
        if check:
            check(response)
        if response.streaming:
            assert b"".join(response.streaming_content)
        elif response["Content-Type"].startswith("text/html") and not _is_filtered(url):
            for address in Page(response).addresses:
                whole = urldefrag(urljoin(SITE + url, address)).url
                assert urlsplit(whole).scheme in ("http", "https"), f"{address} on {url}"
                # Every page has its own way to sign in.
                path = whole.removeprefix(SITE).partition("?next=")[0]
                if path.startswith("/") and _visit_key(path) not in seen and follow(path):
                    seen.add(_visit_key(path))
                    pending.append((path, url))
    return visited
