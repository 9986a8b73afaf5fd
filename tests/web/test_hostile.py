"""Text from the catalogue or the address stays text."""

import re
from urllib.parse import quote, urlencode
from xml.etree import ElementTree

import pytest
from pyoxigraph import Literal, parse

from tests.web.pages import EVERY_FIELD, SITE, Page, crawl, get_page, json_of, page_of

MARKUP = """</script></title><evil onload="x">'" evil="1" {{ 7|add:7 }} <!-- ]]> &amp; \\ %s {0}"""


def assert_harmless(page):
    for tag, attrs in page.elements:
        assert tag not in ("evil", "style")
        assert not any(name in ("evil", "style") or name.startswith("on") for name in attrs), attrs
        if tag == "script" and "src" not in attrs:
            assert attrs["type"] == "application/ld+json"


def test_markup_in_every_text_stays_text(client, turtle):
    def with_markup(value):
        return Literal(f"{value.value} {MARKUP}") if isinstance(value, Literal) else value

    def check(response):
        if "html" in response["Content-Type"]:
            assert_harmless(Page(response))
        else:
            assert response["X-Content-Type-Options"] == "nosniff"
            assert not re.search("svg|^(text|application)/xml", response["Content-Type"])

    quads = parse(path=EVERY_FIELD)
    turtle("".join(f"{quad.subject} {quad.predicate} {with_markup(quad.object)} .\n" for quad in quads))
    visited = crawl(client, ["/en/"], follow=re.compile("/en/|/api/(?!v1/me/)").match, check=check)
    assert len(visited) > 200
    page = page_of(client, "work")
    assert f"A keeper waits. {MARKUP}" in page.text
    assert page.schema["name"] == f"Fyren {MARKUP}"
    assert page.find("meta", property="og:title", content=f"Fyren {MARKUP}")
    sitemap = ElementTree.fromstring(client.get("/sitemaps/en/works/1.xml").content)
    assert sitemap[0][0].text.startswith(SITE)


def test_only_web_addresses_become_links_or_pictures(client, turtle):
    bad = """<javascript:alert(1)>, " JavaScript:alert(1)", "java\\nscript:alert(1)",
        "data:text/html,alert(1)", "javascript://example.org/%0Aalert(1).jpg", "//example.org/alert(1).jpg",
        "../alert(1)" """
    links = f"an:sivuUrl {bad}, [ skos:prefLabel 'named' ; an:sivuUrl {bad} ]"
    turtle(f"""
        :w a k:romaani ; {links} ; t:fullText {bad} ; k:eSampo {bad} ;
            k:hasReview [ k:arvio "r" ; {links} ] ;
            k:tekija :p ; owl:sameAs <javascript:alert(2)> ; k:teema <javascript:x> ; k:manifests_in :e .
        :e {links} ; k:kansikuva {bad}, [ an:tiedostoUrl {bad} ], <https://covers.example/good.jpg> .
        :p a foaf:Person ; {links} ; ks:kirjailijanKuva {bad} .
    """)
    for name, route in (("w", "works"), ("p", "authors")):
        assert "alert" not in page_of(client, name).html
        assert "alert" not in str(json_of(client, route, name))
    assert page_of(client, "w").find("img", src="https://covers.example/good.jpg")
    assert "javascript:" not in page_of(client, "javascript:x").html


@pytest.mark.parametrize("parameter", ["letter", "sort", "format", "unknown"])
def test_markup_in_the_address_stays_text(client, dialect, parameter):
    query = urlencode({parameter: MARKUP})
    assert_harmless(get_page(client, f"/en/works/?{query}"))
    assert_harmless(page_of(client, "http://example.org/dialect/wsoy", query=f"?{query}"))
    assert_harmless(Page(client.get(f"/api/v1/works/?{query}", headers={"Accept": "text/html"})))
    assert_harmless(Page(client.get(f"/en/{quote(MARKUP)}/")))
