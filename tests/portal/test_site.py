from urllib.parse import urlsplit
from xml.etree import ElementTree

import pytest
from babel.messages.pofile import read_po

from graph.snapshots import writer
from portal import sitemaps
from tests.shared import ROOT
from tests.web.pages import EVERY_FIELD, crawl, get_page

HOMES = ["/fi/", "/sv/", "/en/"]


def test_dialect_has_no_broken_link(client, dialect):
    assert len(crawl(client, HOMES)) > 300


def test_every_field_has_no_broken_link(client, ingest):
    ingest(EVERY_FIELD)
    assert len(crawl(client, HOMES)) > 500


@pytest.mark.slow
def test_the_first_pages_of_real_records_have_no_broken_link(client, helmet):
    assert len(crawl(client, HOMES, limit=300, follow=lambda url: "?" not in url)) == 300


def test_an_empty_catalogue_has_no_broken_link(client, data_folder):
    writer.rebuild(lambda message: None)
    assert "The shelves are still empty" in get_page(client, "/en/").text
    assert "/en/works/" in crawl(client, ["/en/", "/sitemap.xml"])


def test_the_demo_fills_the_home_page_and_says_what_it_is(client, demo):
    page = get_page(client, "/en/")
    assert len(page.titles) >= 12
    assert "model-written sample" in page.html


def test_sitemaps_list_each_work_in_each_language(client, dialect, monkeypatch):
    def paths(url):
        return [urlsplit(each[0].text).path for each in ElementTree.fromstring(client.get(url).content)]

    monkeypatch.setattr(sitemaps, "URLS_PER_SITEMAP", 4)
    assert b"Sitemap: http://testserver/sitemap.xml" in client.get("/robots.txt").content
    listed = [path for sitemap in paths("/sitemap.xml") for path in paths(sitemap)]
    assert "/sitemaps/sv/works/3.xml" in paths("/sitemap.xml")
    assert len(set(listed)) == len(listed)
    assert len(crawl(client, listed, follow=lambda url: False)) == len(listed)
    assert sum("/works/" in path for path in listed) == 3 * client.get("/api/v1/works/").json()["count"]
    for url in ("de/works/1", "fi/none/1", "fi/works/0", "fi/works/" + "9" * 30):
        assert client.get(f"/sitemaps/{url}.xml").status_code == 404


@pytest.mark.parametrize("language", ["fi", "sv"])
def test_every_message_is_translated(language):
    with (ROOT / "locale" / language / "LC_MESSAGES" / "django.po").open("rb") as stream:
        catalogue = read_po(stream, locale=language)
    messages = [message for message in catalogue if message.id]
    assert messages
    assert [m.id for m in messages if m.fuzzy or not all(m.string if m.pluralizable else [m.string])] == []
    assert list(catalogue.check()) == []
