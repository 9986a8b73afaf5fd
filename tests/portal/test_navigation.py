"""The menu and the footer lead only to pages that have something in them."""

import pytest
from django.contrib.auth.models import Permission

from community.blog.actions import write_article
from community.models import User
from portal.navigation import community_cache
from tests.web.pages import get_page

BARE = ':w a k:romaani ; skos:prefLabel "Alone" .'
CATALOGUE_SECTIONS = {"Authors", "Characters", "Book series", "Subjects", "Places", "Maps", "Statistics"}
CATALOGUE_SECTIONS |= {"Covers", "Awards", "Publishers", "Schools and periods"}
COMMUNITY_SECTIONS = {"Forums", "Blog", "Book lists", "Readers’ tags"}


@pytest.fixture(autouse=True)
def _fresh_menu():
    community_cache.clear()


@pytest.fixture
def blogger(db):
    user = User.objects.create_user("blogger", "blogger@example.org")
    user.user_permissions.add(Permission.objects.get(codename="publish"))
    return user


def sections(client):
    html = get_page(client, "/en/about/").html
    frame = html.partition("<main")[0] + html.partition("</main>")[2]
    return {name for name in CATALOGUE_SECTIONS | COMMUNITY_SECTIONS if f">{name}</a>" in frame}


def test_a_bare_catalogue_has_no_sections(turtle, client):
    turtle(BARE)
    assert sections(client) == set()


def test_the_demo_lacks_only_covers(demo, client):
    assert CATALOGUE_SECTIONS - sections(client) == {"Covers"}


def test_a_cover_brings_the_gallery(turtle, client):
    turtle(f'{BARE} :w k:manifests_in [ k:kansikuva [ an:tiedostoUrl "https://example.org/a.jpg" ] ] .')
    assert "Covers" in sections(client)


@pytest.mark.parametrize(("name", "expected"), [("Oslo", {"Places", "Maps"}), ("Narnia", {"Places"})])
def test_maps_need_a_place_with_a_position(turtle, client, name, expected):
    turtle(f'{BARE} :w k:worldPlace :p . :p skos:prefLabel "{name}" .')
    assert sections(client) == expected


def test_a_hidden_section_keeps_its_address(turtle, client):
    turtle(BARE)
    paths = ("maps", "statistics", "characters", "blog", "forums", "covers")
    assert {client.get(f"/en/{path}/").status_code for path in paths} == {200}


def test_those_who_can_write_the_first_post_see_where(turtle, client, blogger):
    turtle(BARE)
    client.force_login(blogger)
    assert sections(client) == {"Forums", "Blog"}


@pytest.mark.parametrize(("draft", "expected"), [(False, {"Blog"}), (True, set())])
def test_the_first_public_post_brings_the_blog(turtle, client, blogger, draft, expected):
    turtle(BARE)
    write_article(blogger, "News", "We are open.", draft=draft)
    assert sections(client) == expected


def test_search_offers_no_map_or_covers_where_there_are_none(turtle, client):
    turtle(BARE)
    links = get_page(client, "/en/search/?q=alone").links
    assert "Works 1" in links
    assert links.keys().isdisjoint({"On a map", "Covers"})
