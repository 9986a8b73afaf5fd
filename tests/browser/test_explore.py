import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.checks import address, faults
from tests.servers import serving

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The demo, with a tile server of the test's own."""
    folder = tmp_path_factory.mktemp("explore")
    (folder / "tiles").mkdir()
    Image.new("RGB", (256, 256), "lightblue").save(folder / "tiles" / "tile.png")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder)) as tiles:
        threading.Thread(target=tiles.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{tiles.server_port}/tiles/tile.png?{{z}}/{{x}}/{{y}}"
        with serving(
            folder / "data", variables={"TARINASTO_TILE_URL": url, "TARINASTO_TILE_CREDIT": "<b>Us"}
        ) as server:
            yield server
        tiles.shutdown()


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.mark.parametrize(
    "path",
    [
        "/fi/statistics/",
        "/sv/statistics/awards/",
        "/en/statistics/years/",
        "/fi/maps/",
        "/sv/data/",
        "/en/data/sparql/?example=themes",
    ],
)
def test_pages_are_accessible_and_fit(page, path):
    assert page.goto(path).status == 200
    if "maps" in path:
        expect(page.locator(".pin").first).to_be_visible()
    page.evaluate("document.querySelectorAll('.figure details').forEach(each => each.open = true)")
    assert faults(page) == []


def test_a_cluster_opens_by_keyboard_and_a_place_leads_to_its_works(page):
    page.goto("/en/maps/")
    expect(page.locator(".leaflet-tile-loaded").first).to_be_visible()
    expect(page.locator(".leaflet-control-attribution")).to_have_text("<b>Us")
    cluster = page.locator("button.pin", has_text="Finland")
    name = cluster.get_attribute("aria-label")
    cluster.press("Enter")
    expect(page.get_by_role("button", name=name)).to_have_count(0)
    place = page.locator("a.pin").first
    count = place.locator("b").inner_text()
    place.click()
    expect(page.locator(".search-results .shelf-head .count")).to_have_text(count)


def test_a_small_map_works_without_tiles(new_page):
    page = new_page()
    page.route("**/tiles/**", lambda route: route.abort())
    page.goto(address("urn:tarinasto:demo:helsinki"))
    page.locator(".map").scroll_into_view_if_needed()
    expect(page.locator("a.pin")).to_have_text("Helsinki")


def test_the_list_and_the_query_page_need_no_javascript(new_page):
    page = new_page(360, java_script_enabled=False)
    page.goto("/en/maps/born/")
    expect(page.locator(".place-list")).to_contain_text("Helsinki")
    page.goto("/en/data/sparql/")
    page.get_by_role("button", name="Run the query").click()
    expect(page.locator("#results")).to_contain_text("friendship")
