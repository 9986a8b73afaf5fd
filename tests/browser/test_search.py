"""Search, its suggestions and the recommendation pages in a real browser."""

import pytest
from playwright.sync_api import expect

from graph.rdf.terms import digest
from tests.browser.checks import faults

pytestmark = pytest.mark.slow

CRIME = digest("http://example.org/dialect/crime")
SINUHE = digest("http://example.org/dialect/sinuhe")


@pytest.mark.parametrize(
    "path",
    [
        "/en/search/?q=waltari&year_from=1900",
        "/fi/search/?q=rikos+ja+rangaistus",
        "/sv/search/?kind=author",
        "/en/search/?q=waltari+qqqq",
        "/en/covers/",
        f"/en/context/{CRIME}/",
        f"/en/like/?work={SINUHE}&add=conrad",
    ],
)
def test_pages_are_accessible_and_fit(new_page, path):
    page = new_page()
    assert page.goto(path).status == 200
    page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
    assert faults(page) == []


def test_suggestions_by_keyboard(new_page):
    page = new_page()
    page.goto("/en/about/")
    box = page.get_by_role("combobox")
    box.press_sequentially("conr")
    expect(page.get_by_role("option").first).to_contain_text("Joseph Conrad")
    expect(page.get_by_role("status")).to_contain_text("Suggestions")
    box.press("Escape")
    expect(box).to_have_attribute("aria-expanded", "false")
    box.press("ArrowDown")
    expect(box).to_have_attribute("aria-activedescendant", "suggestions-0")
    assert faults(page) == []
    box.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("Joseph Conrad")


def test_searching_needs_no_javascript(new_page):
    page = new_page(360, java_script_enabled=False)
    page.goto("/en/")
    page.get_by_role("searchbox").fill("conrad")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Leave out: novel").click()
    expect(page.get_by_role("link", name="Remove")).to_be_visible()
    assert sorted(page.locator(".run .hits h3").all_inner_texts()) == ["Tales of Unrest", "The Lagoon"]


POST = (
    "Читал очень давно. " * 80
    + "I cannot remember the title. It was set in ancient Egypt, and a doctor told the story of his life. "
    + "I think that there were hieroglyphs on the cover."
)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_a_pasted_post_is_accessible(new_page, scheme):
    page = new_page(360, color_scheme=scheme)
    page.goto("/en/")
    page.get_by_text("Describe the book").click()
    page.get_by_label("paste a whole post").fill(POST)
    assert faults(page) == []
    page.get_by_role("button", name="Find the book").click()
    page.get_by_text("Show all and edit").click()
    expect(page.get_by_label("paste a whole post")).to_have_value(POST)
    assert faults(page) == []


def test_a_post_is_pasted_and_narrowed_without_javascript(new_page):
    page = new_page(360, java_script_enabled=False)
    page.goto("/en/")
    page.get_by_text("Describe the book").click()
    page.get_by_label("paste a whole post").fill(POST)
    page.get_by_role("button", name="Find the book").click()
    expect(page.get_by_role("heading", name="Best matches")).to_be_visible()
    expect(page.locator(".run .hits h3").first).to_have_text("The Egyptian")
    page.get_by_role("button", name="Leave out: novel").first.click()
    expect(page.get_by_role("link", name="Remove")).to_contain_text("novel")
    expect(page.get_by_role("heading", name="The Egyptian")).to_have_count(0)


def test_an_understood_filter_is_removed_by_its_chip(new_page):
    page = new_page(360)
    page.goto("/en/search/?q=conrad+from+the+1890s")
    expect(page.get_by_role("heading", name="Nostromo")).to_have_count(0)
    assert faults(page) == []
    page.get_by_role("link", name="Remove").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Search: conrad")
    expect(page.get_by_role("heading", name="Nostromo")).to_be_visible()
