"""Who may use the editor's pages, and whose notes they may delete."""

import pytest
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from editor import urls
from editor.models import Note
from graph import catalogue
from graph.kinds import Kind
from tests.editor.driving import id_of, signed_in

ARGUMENTS = {
    "id": id_of("sinuhe"),
    "one": id_of("mikael"),
    "other": id_of("copy"),
    "sort": "work",
    "field": "themes",
    "number": 1,
}


def editor_urls():
    """Return a URL for each of the editor's routes, by the route's name."""
    return {
        route.name: reverse(
            f"editor:{route.name}", kwargs={name: ARGUMENTS[name] for name in route.pattern.converters}
        )
        for route in urls.urlpatterns
    }


def test_every_route_is_for_cataloguers_only(books, anna):
    suspended = signed_in("sue", ["catalogue"])
    suspended.user.suspended_at = timezone.now()
    suspended.user.save()
    others = [signed_in("reader", []), signed_in("moderator", ["moderate", "publish"]), suspended]
    folder = catalogue.current().folder
    for name, url in editor_urls().items():
        for method in ("get", "post"):
            assert getattr(Client(), method)(url).url.startswith(reverse("account_login")), name
            for client in others:
                assert getattr(client, method)(url, {"text": "Hi"}).status_code == 403, name
    assert catalogue.current().folder == folder
    assert Note.objects.count() == 0

    anna.post(editor_urls()["decide"])
    for name, url in editor_urls().items():
        get_and_post_statuses = anna.get(url).status_code, anna.post(url).status_code
        assert get_and_post_statuses in ((200, 405), (405, 302), (405, 400), (200, 400), (200, 422)), name
    assert anna.get(reverse("community:desk")).status_code in (403, 404)


@pytest.mark.parametrize(
    ("permissions", "has_button"), [(None, True), (["catalogue"], True), (["moderate"], False)]
)
def test_each_page_has_an_edit_button_for_cataloguers(books, permissions, has_button):
    client = signed_in("someone", permissions)
    directory = catalogue.current().directory
    for entry in (entry for kind in Kind for entry in directory.entries(directory.all(kind)[:1])):
        page = client.get(f"/en/{entry.kind.path}/{entry.id}/", follow=True).content.decode()
        assert (f"/editor/edit/{entry.id}/" in page) is has_button


def test_the_chat_is_shared_and_one_deletes_only_ones_own(books, anna, ben):
    anna.post("/en/editor/chat/", {"text": "<b>Who has Sinuhe?</b>"})
    assert b"&lt;b&gt;Who has Sinuhe?" in ben.get("/en/editor/new/work/").content
    too_long = ben.post("/en/editor/chat/", {"text": "x" * 2001})
    assert too_long.status_code == 422
    assert b"x" * 2001 in too_long.content

    assert b'name="delete"' not in ben.get("/en/editor/chat/").content
    ben.post("/en/editor/chat/", {"delete": Note.objects.get().pk})
    assert Note.objects.count() == 1
    assert b'name="delete"' in anna.get("/en/editor/chat/").content
    anna.post("/en/editor/chat/", {"delete": Note.objects.get().pk})
    assert Note.objects.count() == 0
