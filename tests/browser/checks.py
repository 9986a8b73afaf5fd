"""What every page must pass in a browser."""

from urllib.parse import urlencode

from axe_playwright_python.sync_playwright import Axe

from tests.web.pages import iri_of

WCAG = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
_RUN = "async runOnly => (await axe.run({runOnly, resultTypes: ['violations'], preload: false})).violations"


def address(name):
    return "/resolve/?" + urlencode({"iri": iri_of(name)})


def faults(page):
    """What is wrong with the open page on a desktop and on a phone, in light and in dark."""
    found = []
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    for width in (1280, 360):
        page.set_viewport_size({"width": width, "height": 800})
        if page.evaluate("document.documentElement.scrollWidth") > width:
            found.append((width, "scrolls sideways"))
        for scheme in ("light", "dark"):
            page.emulate_media(color_scheme=scheme)
            # Only colours differ in the dark.
            rules = WCAG if scheme == "light" else ["color-contrast", "link-in-text-block"]
            violations = page.evaluate(
                _RUN,
                rules,
            )
            found += [(width, scheme, each["id"], each["nodes"][0]["html"]) for each in violations]
    return found
