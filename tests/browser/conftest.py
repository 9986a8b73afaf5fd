"""Chromium against a real `tarinasto serve`. The browser reaches nothing but loopback."""

import re
import shutil

import pytest
from PIL import Image
from playwright.sync_api import sync_playwright

from tests.conftest import DIALECT, PREFIXES
from tests.servers import serving, tarinasto
from tests.shared import skip_unless_in_ci
from tests.web.pages import EVERY_FIELD

# Routes do not see redirects, or what the browser asks for on its own.
_ONLY_LOOPBACK = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
_ELSEWHERE = re.compile(r"^(?!http://127\.0\.0\.1:\d+/)")
_CROWD = "".join(
    f""":book{n} a k:romaani ; skos:prefLabel "Lentokonesuihkuturbiinimoottoriapumekaanikko {n}"@fi ;
    k:tekija :author, :critic ; k:teema :feeling{n} . :feeling{n} skos:broader :feelings .
    :book0 k:manifests_in [ k:hasPublisher :publisher ; k:kansikuva "local.png" ] ."""
    for n in range(38)
)


@pytest.fixture(scope="module")
def chromium():
    # Not for the whole session: Django's database refuses to work while Playwright's event loop runs.
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not path:
        skip_unless_in_ci("needs chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=[_ONLY_LOOPBACK])


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """A server with every field, the dialect sample, and lists long enough for a second page."""
    folder = tmp_path_factory.mktemp("site")
    Image.new("RGB", (200, 300), "teal").save(folder / "local.png")
    (folder / "crowd.ttl").write_text(PREFIXES + _CROWD, encoding="utf-8")
    tarinasto(folder / "data", "ingest", EVERY_FIELD, DIALECT, folder / "crowd.ttl")
    with serving(folder / "data") as server:
        yield server


@pytest.fixture
def new_page(chromium, site):
    """Opens a tab on `site`; takes Playwright's context options. Fails on a script error or CSP violation."""
    contexts, faults = [], []

    def open_page(width=1280, **options):
        defaults = {"base_url": site.url, "locale": "en", "viewport": {"width": width, "height": 800}}
        contexts.append(chromium.new_context(**defaults | options))
        contexts[-1].route(_ELSEWHERE, lambda route: route.abort())
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
