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
ROUTES = {
    route.name: lambda route=route: reverse(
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
    for name, route in ROUTES.items():
        for method in ("get", "post"):
            assert getattr(Client(), method)(route()).url.startswith(reverse("account_login")), name
            assert [getattr(client, method)(route(), {"text": "Hi"}).status_code for client in others] == [
                403
            ] * 3, name
    assert (catalogue.current().folder, Note.objects.count()) == (folder, 0)

    anna.post(ROUTES["decide"]())
    for name, route in ROUTES.items():
        statuses = anna.get(route()).status_code, anna.post(route()).status_code
        assert statuses in ((200, 405), (405, 302), (405, 400), (200, 400), (200, 422)), name
    assert anna.get(reverse("community:desk")).status_code in (403, 404)


@pytest.mark.parametrize(
    ("permissions", "sees"), [(None, True), (["catalogue"], True), (["moderate"], False)]
)
def test_each_page_has_an_edit_button_for_cataloguers(books, permissions, sees):
    client, directory = signed_in("someone", permissions), catalogue.current().directory
    for entry in (entry for kind in Kind for entry in directory.entries(directory.all(kind)[:1])):
        page = client.get(f"/en/{entry.kind.path}/{entry.id}/", follow=True).content.decode()
        assert (f"/editor/edit/{entry.id}/" in page) is sees


def test_the_chat_is_shared_and_one_deletes_only_ones_own(books, anna, ben):
    anna.post("/en/editor/chat/", {"text": "<b>Who has Sinuhe?</b>"})
    assert b"&lt;b&gt;Who has Sinuhe?" in ben.get("/en/editor/new/work/").content
    too_long = ben.post("/en/editor/chat/", {"text": "x" * 2001})
    assert (too_long.status_code, b"x" * 2001 in too_long.content) == (422, True)
    for client, left in ((ben, 1), (anna, 0)):
        client.post("/en/editor/chat/", {"delete": Note.objects.get().pk})
        assert Note.objects.count() == left
