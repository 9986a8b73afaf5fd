"""A reader's path and a librarian's, each page checked with axe."""

import pytest
from playwright.sync_api import expect

from tests.browser.checks import address, faults
from tests.community.conftest import BOOKS
from tests.conftest import PREFIXES
from tests.servers import serving, tarinasto

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("community")
    (folder / "books.ttl").write_text(PREFIXES + BOOKS, encoding="utf-8")
    tarinasto(folder / "data", "ingest", folder / "books.ttl")
    with serving(folder / "data") as server:
        yield server


def press(page, name, role="button"):
    page.get_by_role(role, name=name, exact=True).first.click()
    page.wait_for_load_state()


def sign_up(page, name):
    page.goto(address("lighthouse"))
    press(page, "Sign in to comment", "link")
    press(page, "Create an account", "link")
    for field, value in {
        "username": name,
        "email": f"{name}@example.org",
        "password1": "a long password",
    }.items():
        page.fill(f"[name={field}]", value)
    press(page, "Create an account")
    expect(page.locator("h1")).to_have_text("Yö majakalla")
    return page


def test_from_a_held_comment_to_a_suspension(new_page, site):
    reader = sign_up(new_page(360), "ann")
    other = sign_up(new_page(java_script_enabled=False), "ben")
    librarian = sign_up(new_page(), "liisa")
    tarinasto(site.folder, "librarian", "liisa")

    press(reader, "Have read")
    press(reader, "4 / 5")
    reader.get_by_label("Your text").fill("Lovely. ||The keeper did it.||")
    press(reader, "Send")
    expect(reader.locator(".text")).to_contain_text("Waiting for a librarian")
    assert faults(reader) == []
    other.reload()
    expect(other.locator(".text")).to_have_count(0)

    librarian.goto("/en/desk/")
    assert faults(librarian) == []
    librarian.keyboard.press("a")
    expect(librarian.get_by_text("Nothing is waiting here.")).to_be_visible()

    other.reload()
    expect(other.get_by_text("The keeper did it.")).to_be_hidden()
    other.get_by_role("checkbox", name="Spoiler").check()
    expect(other.get_by_text("The keeper did it.")).to_be_visible()
    press(other, "Report", "link")
    other.get_by_label("Reason").fill("Gives away the end")
    press(other, "Send")

    librarian.reload()
    expect(librarian.locator(".case")).to_contain_text("Gives away the end")
    librarian.keyboard.press("h")
    librarian.keyboard.type("Too much of the plot\n")
    expect(librarian.get_by_text("Nothing is waiting here.")).to_be_visible()
    press(librarian, "Audit log", "link")
    press(librarian, "ann", "link")
    librarian.get_by_label("Reason").fill("Again and again")
    press(librarian, "Suspend")
    expect(librarian.get_by_role("button", name="Lift the suspension")).to_be_visible()
    assert faults(librarian) == []

    reader.reload()
    expect(reader.locator(".text")).to_contain_text("Too much of the plot")
    expect(reader.get_by_text("Again and again")).to_be_visible()
    expect(reader.get_by_label("Your text")).to_have_count(0)
    for page, url in ((reader, "/en/me/"), (librarian, "/fi/forums/"), (new_page(), "/sv/accounts/signup/")):
        page.goto(url)
        assert faults(page) == []
