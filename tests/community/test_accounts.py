import io
import re

import pytest
from django.core.management import CommandError, call_command
from django.test import Client

from community.accounts.actions import make_token, password_link
from community.comments.actions import comment
from community.errors import Refused
from community.forums.actions import reply, start_topic
from community.models import Board, Contribution, Tag, Token, User
from community.tags.actions import add_tags

SIGNUP_FORM = {"username": "Väinö", "email": "v@example.org", "password1": "a long password"}


def test_with_mail_an_address_is_verified_by_a_link_to_the_public_url(work, client, settings, mailoutbox):
    settings.SENDS_MAIL = True
    settings.PUBLIC_URL = "https://library.example"
    settings.ACCOUNT_EMAIL_VERIFICATION = "mandatory"
    settings.ALLOWED_HOSTS = ["*"]
    client.post("/en/accounts/signup/", SIGNUP_FORM, headers={"Host": "other.example"})
    assert client.get("/en/me/").status_code == 302
    client.post(re.search(r"https://library.example(/\S+)", mailoutbox[0].body)[1])
    client.post("/en/accounts/password/reset/", SIGNUP_FORM, headers={"Host": "other.example"})
    assert "https://library.example/en/accounts/password/reset/key/" in mailoutbox[1].body
    assert not any("other.example" in mail.body for mail in mailoutbox)
    client.post("/en/accounts/login/", {"login": "Väinö", "password": SIGNUP_FORM["password1"]})
    assert client.get("/en/me/").status_code == 200


def test_without_mail_a_librarian_gives_the_link(work, client, ann, librarian):
    assert "Ask a librarian" in client.get("/en/accounts/password/reset/").text
    form = client.get(password_link(librarian, ann)).url
    client.post(form, {"password1": "another long one", "password2": "another long one"})
    assert User.objects.get(pk=ann.pk).check_password("another long one")
    with pytest.raises(Refused):
        password_link(librarian, librarian)


def test_guessing_passwords_is_throttled(work, ann, client):
    for password in [*"12345", "a long password"]:
        response = client.post("/en/accounts/login/", {"login": "ann", "password": password})
    assert "Too many failed" in response.text


def test_leaving_takes_ones_texts_and_not_others(work, ann, ben, policy):
    topic = start_topic(ann, Board.objects.first(), "Ann's title", "Ann's text")
    reply(ben, topic, "Ben replies")
    comment(ben, work, "Ben too", comment(ann, work, "Ann's comment").pk)
    add_tags(ann, work, ["mine"])
    assert ann.client.get("/en/me/account/data.json").json()["comments"][0]["body"] == "Ann's comment"
    assert ann.client.post("/en/me/account/delete/", {"password": "wrong"}).status_code == 400
    assert ann.client.post("/en/me/account/delete/", {"password": "a long password"}).status_code == 302
    assert "Ann" not in str(list(Contribution.objects.values()))
    assert not Tag.objects.exists()
    assert "Ben replies" in Client().get(topic.get_absolute_url()).text
    assert "Ben too" in Client().get(f"/en/comments/{work.id}/").text


def test_the_command_makes_and_unmakes_a_librarian(data_folder, monkeypatch):
    monkeypatch.setattr("community.management.commands.librarian.migrate", lambda: None)
    monkeypatch.setattr("sys.stdin", io.StringIO("short\na long password\n"))
    with pytest.raises(CommandError, match="too short"):
        call_command("librarian", "liisa", "--email", "l@example.org")
    for options, can_moderate, can_publish in (
        (["--email", "l@example.org"], True, True),
        (["--only", "publish"], False, True),
        (["--remove"], False, False),
    ):
        call_command("librarian", "liisa", *options)
        user = User.objects.get()
        assert user.can_moderate == can_moderate
        assert user.can_publish == can_publish


def test_a_token_writes_until_it_is_revoked(work, ann, client, policy):
    secret = make_token(ann, "App")
    url = f"/api/v1/works/{work.id}/"
    options = {"content_type": "application/json", "headers": {"Authorization": f"Bearer {secret}"}}
    assert secret not in str(list(Token.objects.values()))
    created = client.post(url + "comments/", {"body": "One"}, **options).json()
    edited = client.put(f"/api/v1/comments/{created['id']}/", {"body": "*Two*"}, **options).json()
    assert edited["html"] == "<p><em>Two</em></p>\n"
    assert client.post(url + "tags/", {"names": ["Sea"]}, **options).json()["mine"][0]["name"] == "sea"
    assert client.put(url + "rating/", {"rating": 6}, **options).status_code == 400
    assert client.put(url + "rating/", {"rating": 5}, **options).json() == {"rating": 5}
    assert client.put(url + "shelf/", {"shelf": "read"}, **options).json() == {"shelf": "read"}
    shelves = client.get("/api/v1/me/shelves/", headers=options["headers"]).json()
    assert shelves["results"][0]["work"]["id"] == work.id
    assert client.get(url).json()["rating"] == {"average": 5, "count": 1}
    assert client.delete(url + "rating/", **options).status_code == 204
    assert client.get(url).json()["rating"] == {"average": None, "count": 0}
    ann.client.post(f"/en/me/tokens/{ann.tokens.get().pk}/revoke/")
    assert client.post(url + "comments/", {"body": "Three"}, **options).status_code == 401
    with_cookie = ann.client.post(url + "comments/", {"body": "A cookie"}, content_type="application/json")
    assert with_cookie.status_code == 401
