"""Cached markup never outlives what it shows."""

from PIL import Image

from tests.web.pages import get_page


def test_a_changed_title_shows_on_the_shelf(client, turtle):
    turtle(':w a k:teos ; skos:prefLabel "Teos"@fi .')
    assert get_page(client, "/en/works/").titles == ["Teos"]
    turtle(':w a k:teos ; skos:prefLabel "Teos"@fi, "Work"@en .')
    assert get_page(client, "/en/works/").titles == ["Work"]


def test_a_cover_whose_file_is_gone_leaves_the_shelf(client, turtle, tmp_path, data_folder):
    Image.new("RGB", (20, 30)).save(tmp_path / "cover.jpg")
    turtle(':w k:manifests_in [ k:kansikuva [ an:tiedostoUrl "cover.jpg" ] ] .')
    assert get_page(client, "/en/works/").find("img", loading="lazy")
    for path in (data_folder / "media").rglob("*.jpg"):
        path.unlink()
    assert not get_page(client, "/en/works/").find("img", loading="lazy")


def test_the_menu_follows_the_language_and_the_section(client, dialect):
    for url in ("/en/works/", "/sv/works/", "/en/authors/"):
        html = get_page(client, url).html
        menu = html.partition('<nav class="sections"')[2].partition("</nav>")[0]
        (current,) = (link for link in menu.split("</a>") if "aria-current" in link)
        assert f'href="{url}"' in current
