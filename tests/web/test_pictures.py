"""Covers and their thumbnails."""

import io

import pytest
from PIL import ExifTags, Image

from tests.web.pages import json_of, page_of


@pytest.fixture
def media(data_folder):
    (data_folder / "media").mkdir()
    return data_folder / "media"


def get_picture(client, url):
    response = client.get(url)
    assert response.status_code == 200
    assert response["Content-Type"] == "image/webp"
    return Image.open(io.BytesIO(b"".join(response.streaming_content)))


def test_a_cover_beside_an_import_is_served_as_cached_thumbnails(client, turtle, tmp_path, data_folder):
    Image.new("CMYK", (1000, 1500)).save(tmp_path / "kansi ä.jpg")
    turtle(':w k:manifests_in [ k:kansikuva [ an:tiedostoUrl "kansi ä.jpg" ] ] .')
    page = page_of(client, "w")
    large, small = (image["src"] for image in page.find("img", loading="lazy"))
    assert get_picture(client, large).size == (640, 960)
    assert get_picture(client, small).size == (320, 480)
    assert page.find("meta", property="og:image", content=json_of(client, "works", "w")["cover"])
    inodes = {path: path.stat().st_ino for path in (data_folder / "thumbnails").iterdir()}
    get_picture(client, small)
    assert len(inodes) == 2
    assert {path: path.stat().st_ino for path in (data_folder / "thumbnails").iterdir()} == inodes


def test_a_thumbnail_is_upright_and_on_white(client, media):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    Image.new("RGBA", (60, 40)).save(media / "a.png", exif=exif)
    thumbnail = get_picture(client, "/pictures/small/a.png")
    assert thumbnail.size == (40, 60)
    assert thumbnail.getpixel((5, 5)) == (255, 255, 255)


def test_only_whole_pictures_in_the_media_folder_are_served(client, media, data_folder):
    Image.effect_noise((300, 300), 50).save(media / "good.png")
    Image.new("RGB", (9, 9)).save(data_folder / "outside.png")
    (media / "cut.png").write_bytes((media / "good.png").read_bytes()[:2000])
    (media / "text.png").write_text("<svg/>")
    (media / "link.png").symlink_to(data_folder / "outside.png")
    names = ["cut.png", "text.png", "link.png", "../outside.png", "none.png", "a%00b", "x" * 5000]
    for url in ["/pictures/huge/good.png", *(f"/pictures/small/{name}" for name in names)]:
        assert client.get(url).status_code == 404, url


def test_a_book_with_no_picture_has_a_typographic_cover(client, turtle):
    turtle(':w skos:prefLabel "Title" ; k:tekija "Writer" ; k:manifests_in [ k:kansikuva "lost.jpg" ] .')
    page = page_of(client, "w")
    assert not page.find("img", loading="lazy")
    assert [span["data-text"] for span in page.find("span") if "data-text" in span] == ["Writer", "Title"]
