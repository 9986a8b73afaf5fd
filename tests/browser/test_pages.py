"""The catalogue's pages in a real browser."""

import pytest
from playwright.sync_api import expect

from graph import vocabulary as v
from tests.browser.checks import address, faults

pytestmark = pytest.mark.slow

THINGS = ["work", "book0", "author", "character", "series", "feelings", "island", "prize", "publisher"]
THINGS += ["school", "film", v.YEARS + "1950", v.SHORT_STORY, v.LEXVO + "swe"]
PATHS = ["/fi/", "/sv/works/", "/fi/authors/", "/sv/concepts/", "/en/about/", "/fi/none/", "/api/v1/"]
PATHS += ["/api/v1/series/"]


@pytest.mark.parametrize("name", THINGS + PATHS)
def test_each_kind_of_page_is_accessible_and_fits(new_page, name):
    page = new_page()
    response = page.goto(name if name in PATHS else address(name))
    assert response.status == (404 if "none" in name else 200)
    assert faults(page) == []


@pytest.mark.parametrize(("name", "more"), [("work", "editions/"), ("author", "?sort=name&material=all")])
def test_the_further_pages_of_a_thing_are_accessible_and_fit(new_page, name, more):
    page = new_page()
    page.goto(address(name))
    assert page.goto(page.url + more).status == 200
    assert faults(page) == []


def test_the_checks_notice_faults(new_page):
    page = new_page()
    page.goto("/en/about/")
    page.evaluate("document.querySelector('main').innerHTML = '<input size=300>'")
    found = faults(page)
    assert (360, "scrolls sideways") in found
    assert (1280, "light", "label", '<input size="300">') in found


def test_a_failed_remote_cover_uncovers_the_typographic_one(new_page):
    page = new_page()
    with page.expect_event("requestfailed", lambda request: request.url == "https://covers.example/work.jpg"):
        page.goto(address("work"))
    expect(page.locator(".jacket img")).to_have_count(0)
    title = page.locator(".jacket .cover-title")
    expect(title).to_be_visible()
    assert "The Lighthouse" in title.evaluate("title => getComputedStyle(title, '::before').content")


def test_a_local_cover_shows(new_page):
    page = new_page()
    page.goto(address("book0"))
    expect(page.locator(".jacket img")).to_have_js_property("naturalWidth", 200)


def test_a_reader_browses_on_a_phone_without_javascript(new_page):
    page = new_page(360, java_script_enabled=False)
    page.goto(address("work"))
    for name in ("solitude", "feelings", "Next"):
        page.get_by_role("link", name=name, exact=True).click()
    page.get_by_role("link", name="Svenska").click()
    expect(page.locator("html")).to_have_attribute("lang", "sv")
    expect(page.locator(".pager [aria-current]")).to_have_text("2")
