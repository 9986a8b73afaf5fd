"""A librarian's day, in a browser, on a server of its own."""

import subprocess

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.checks import faults
from tests.conftest import PREFIXES
from tests.editor.driving import BOOKS, id_of
from tests.servers import CHECKOUT, environment, serving, tarinasto

pytestmark = pytest.mark.slow

PASSWORD = "a long enough phrase"
SOURCE = BOOKS + ":mikael t:unverified k:true ."

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("editing")
    (folder / "books.ttl").write_text(PREFIXES + SOURCE, encoding="utf-8")
    tarinasto(folder / "data", "ingest", folder / "books.ttl")
    command = [*CHECKOUT, "librarian", "anna", "--email", "anna@example.org", "--only", "catalogue"]
    subprocess.run(command, input=PASSWORD, text=True, env=environment(folder / "data"), check=True)
    with serving(folder / "data", "--workers", "2") as server:
        yield server


@pytest.fixture
def page(new_page):
    page = new_page()
    page.goto("/en/editor/")
    page.locator("[name=login]").fill("anna")
    page.locator("[name=password]").fill(PASSWORD)
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="Cataloguing")).to_be_visible()
    return page


def choose_suggestion(page, field, typed, option):
    box = page.locator(f"[name={field}-q]")
    box.fill(typed)
    page.get_by_role("option", name=option).first.click()
    expect(box).to_have_value("")


def save(page):
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("Saved.")).to_be_visible()


def open_fog_island_from_search(page, words):
    page.goto(f"/en/search/?q={words}&kind=work")
    page.locator("main").get_by_role("link", name="Fog Island").first.click()


def test_a_translated_novel_is_catalogued_and_outlives_an_import(page, site, tmp_path):
    page.get_by_role("link", name="Work", exact=True).click()
    page.locator("[name=n0-name-0-text]").fill("Sumusaari")
    page.locator("[name=n0-name-2-text]").fill("Fog Island")
    page.locator("[name=n0-original_language-0-link]").select_option(label="Icelandic")
    choose_suggestion(page, "n0-authors", "Jónsdóttir, Sunna", "Make a new one")
    page.locator("[name=n2-born-0-text]").fill("c. 1970")
    choose_suggestion(page, "n0-characters", "Captain Mist", "Make a new one")
    choose_suggestion(page, "n0-series", "yell", "Yellow Library")
    expect(page.get_by_label("Number: Yellow Library")).to_be_focused()
    page.keyboard.type("7")
    choose_suggestion(page, "n0-awards", "Fog Prize", "Make a new one")
    page.get_by_label("Year: Fog Prize").fill("2021")
    page.locator("[name=n1-name-0-text]").fill("Sumusaari")
    page.locator("[name=n1-languages-0-link]").select_option(label="Finnish")
    page.locator("[name=n1-years-0-text]").fill("2022")
    choose_suggestion(page, "n1-translators", "mika wal", "Waltari, Mika")
    Image.new("RGB", (300, 450), "teal").save(tmp_path / "cover.png")
    page.locator("[name=n1-cover-file]").set_input_files(tmp_path / "cover.png")
    expect(page.locator("#sheet img")).to_be_visible()

    places = page.get_by_role("combobox", name="Places")
    places.fill("lux")
    expect(page.get_by_role("option", name="Las Vegas")).to_be_visible()
    # The open list covers a part of the field below it, which axe takes for a small target.
    assert [fault for fault in faults(page) if "target-size" not in fault] == []
    places.press("ArrowDown")
    places.press("Enter")
    expect(page.get_by_role("button", name="Remove: Luxor")).to_be_visible()
    page.get_by_label("A message to the staff").fill("I am doing Sumusaari")
    page.locator("[data-talk]").get_by_role("button", name="Send").click()
    expect(page.get_by_role("log")).to_contain_text("I am doing Sumusaari")
    save(page)

    page.goto(f"/en/works/{id_of('sinuhe')}/")
    page.get_by_role("link", name="Edit", exact=True).click()
    page.get_by_role("button", name="Remove: war").click()
    expect(page.get_by_role("button", name="Remove: war")).to_be_hidden()
    page.get_by_label("Title (fi)").fill("Sinuhe egyptiläinen")
    save(page)
    open_fog_island_from_search(page, "Sumusaari")

    def final_url(name):
        return page.request.get(f"/en/works/{id_of(name)}/").url

    page.goto("/en/editor/duplicates/")
    assert faults(page) == []
    page.get_by_role("button", name="Merge", exact=True).click()
    expect(page.get_by_text("Nothing is waiting here.")).to_be_visible()
    assert final_url("mikael") == final_url("copy")
    page.get_by_role("link", name="Recent changes").click()
    assert faults(page) == []
    page.get_by_role("button", name="Revert 3").click()
    expect(page.get_by_text("The change was reverted.")).to_be_visible()

    # The same records again, and one more, so that the import has something to publish.
    source = site.folder.parent / "books.ttl"
    source.write_text(PREFIXES + SOURCE + ":sinuhe k:teema :events .", encoding="utf-8")
    tarinasto(site.folder, "ingest", source)
    assert final_url("mikael") != final_url("copy")
    sinuhe = page.request.get(f"/api/v1/works/{id_of('sinuhe')}/?lang=fi").json()
    assert sinuhe["label"] == "Sinuhe egyptiläinen"
    assert {theme["label"] for theme in sinuhe["themes"]} == {"love", "events"}
    open_fog_island_from_search(page, "Captain+Mist")
    expected_texts = (
        "Sunna Jónsdóttir",
        "Captain Mist",
        "Yellow Library, 7",
        "Fog Prize",
        "2021",
        "Luxor",
        "Mika Waltari",
        "Icelandic",
        "2022",
    )
    for text in expected_texts:
        expect(page.locator("main")).to_contain_text(text)
    page.locator(".jacket img").evaluate("image => image.decode()")


def test_the_other_pages_are_accessible_and_a_lost_connection_loses_no_typing(page):
    work = id_of("sinuhe")
    for path in ("unverified/", "thin/", f"merge/{work}/?with={id_of('other')}", f"notes/{work}/"):
        page.goto(f"/fi/editor/{path}")
        assert faults(page) == [], path
    page.goto(f"/en/editor/edit/{id_of('war')}/")
    page.get_by_label("Name (en)").fill("x" * 1001)
    page.context.set_offline(True)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("alert")).to_contain_text("What you typed is still here.")
    page.context.set_offline(False)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("alert")).to_contain_text("at most 1000 characters")
    assert faults(page) == []


def test_a_book_is_withdrawn_under_an_open_form_and_its_edit_is_moved_to_another(page, site):
    source = site.folder.parent / "passing.ttl"
    staying = PREFIXES + ':new a k:romaani ; skos:prefLabel "Sumutorvi soi"@fi .'
    source.write_text(staying + ':old a k:romaani ; skos:prefLabel "Sumutorvi"@fi .', encoding="utf-8")
    tarinasto(site.folder, "ingest", source, "--source", "passing", "--complete", "--yes")
    description = page.locator("[name=n0-description-0-text]")
    page.goto(f"/en/editor/edit/{id_of('old')}/")
    description.fill("Saved in time")
    save(page)
    page.get_by_role("link", name="Edit", exact=True).click()
    description.fill("Typed too late")
    source.write_text(staying, encoding="utf-8")
    tarinasto(site.folder, "ingest", source, "--source", "passing", "--complete", "--yes")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("alert")).to_contain_text("“Sumutorvi” was withdrawn")
    expect(description).to_have_value("Typed too late")

    page.on("dialog", lambda dialog: dialog.accept())
    assert page.goto(f"/en/works/{id_of('old')}/").status == 410
    assert faults(page) == []
    page.goto("/en/editor/")
    page.get_by_role("link", name="1 withdrawn item").click()
    assert faults(page) == []
    page.get_by_role("button", name="Move it all here").click()
    expect(page.get_by_text("Nothing is waiting here.")).to_be_visible()
    page.goto(f"/en/works/{id_of('old')}/")
    expect(page.get_by_role("heading", level=1)).to_have_text("Sumutorvi soi")
    expect(page.locator("main")).to_contain_text("Saved in time")
