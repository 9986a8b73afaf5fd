"""Every route as every role. The routes come from the URLconf, so a new one is tested too."""

import itertools
import re

import pytest
from django.db import transaction
from django.test import Client
from django.urls import reverse

from community import action_guards, urls
from community.accounts import urls as account_urls
from community.accounts.actions import make_token
from community.api import urls as api_urls
from community.blog.actions import write_article
from community.comments.actions import comment
from community.forums.actions import reply, start_topic
from community.models import (
    Article,
    Board,
    BookList,
    Comment,
    Contribution,
    ImportRow,
    Policy,
    Shelving,
    Tag,
    Tagging,
    Token,
    Topic,
    User,
)
from community.moderation.actions import decide, suspend
from community.shelves.actions import add_to_list, make_list, shelve
from community.tags.actions import add_tags, ban_tag
from tests.web.pages import id_of

# Each text has a marker such as "zzheld" in it. An orphan is a published reply in a hidden topic.
VISIBLE_STATES = {
    "anonymous": {"open"},
    "reader": {"open", "orphan"},
    "suspended": {"open"},
    "owner": {"open", "held", "hidden", "private", "banned"},
    "librarian": {"open", "held", "hidden", "draft", "orphan", "banned"},
}
STATE_MARKER = re.compile(r"zz(open|held|hidden|private|draft|orphan|banned|deleted)")


@pytest.fixture
def users_by_role(work, policy, make_user, librarian, monkeypatch):
    """Return a user for each role. The owner has written a text of each type in each state."""
    monkeypatch.setitem(action_guards.RATE_LIMITS, "write", [])
    owner = make_user("owner")
    reader = make_user("reader")
    suspended = make_user("suspended")
    board = Board.objects.first()
    common = start_topic(reader, board, "Common", "words")
    for state in ("open", "hidden", "deleted", "held"):
        policy(mode="all" if state == "held" else "open")
        text = f"zz{state} words [[Yö majakalla]]"
        topic = start_topic(owner, board, f"zz{state}", text)
        post = reply(owner, common, text)
        listed = make_list(owner, f"zz{state}", text, public=True)
        add_to_list(owner, listed, work)
        items = [topic, post, listed, comment(owner, work, text), *add_tags(owner, work, [f"zz{state}"])]
        if state == "hidden":
            reply(reader, common, "A quote", post.pk)
            reply(reader, topic, "zzorphan words [[Yö majakalla]]")
        for item in items:
            if state == "hidden":
                decide(librarian, item, item.version, "hide", "zzhidden reason")
            elif state == "deleted":
                owner.client.post(reverse("community:delete", args=[item.pk]))
    policy(mode="open")
    ban_tag(librarian, add_tags(owner, work, ["zzbanned"])[0].tag, True)
    make_list(owner, "zzprivate", "words [[Yö majakalla]]")
    shelve(owner, work, shelf="read", rating=4)
    ImportRow.objects.create(user=owner, title="zzprivate")
    make_token(owner, "zzprivate")
    write_article(librarian, "zzdraft", "words [[Yö majakalla]]", draft=True)
    write_article(librarian, "zzopen", "words [[Yö majakalla]]", draft=False)
    suspend(librarian, suspended, "Because")
    return {
        "anonymous": None,
        "reader": reader,
        "suspended": suspended,
        "owner": owner,
        "librarian": librarian,
    }


def all_urls(work):
    """Yield the URL of each route of the pages and the API, for every row that its arguments can name."""

    def keys(model):
        return list(model.objects.values_list("pk", flat=True))

    models = {
        "reader": User,
        "desk-reader": User,
        "desk-tag": Tag,
        "choose": ImportRow,
        "unshelve": Shelving,
        "revoke-token": Token,
    }
    models |= dict.fromkeys(["board", "board-feed", "edit-board", "new-topic"], Board)
    models |= dict.fromkeys(["topic", "topic-feed", "unread", "reply", "arrange"], Topic)
    models |= {
        "list": BookList,
        "feature": BookList,
        "article": Article,
        "comment": Comment,
        "own-tag": Tagging,
    }
    for namespace, patterns in (("community", urls.urlpatterns), ("api", api_urls.urlpatterns)):
        for pattern in patterns:
            values = {"id": [work.id], "key": Tag.objects.values_list("key", flat=True)}
            rows = keys(models.get(pattern.name, Contribution))
            for args in itertools.product(*(values.get(name, rows) for name in pattern.pattern.converters)):
                yield reverse(f"{namespace}:{pattern.name}", args=args)


def client_and_headers(user):
    if not user:
        return Client(), {}
    return user.client, {"Authorization": f"Bearer {make_token(user, 'test')}"}


def snapshot():
    return {
        model: list(model.objects.order_by("pk").values()) for model in (Contribution, Tag, Board, Policy)
    }


@pytest.mark.parametrize("role", VISIBLE_STATES)
def test_each_role_sees_its_own_and_nothing_more(users_by_role, work, role):
    client, headers = client_and_headers(users_by_role[role])
    pages = list(all_urls(work))
    pages += [
        "/en/",
        f"/en/works/{work.id}/yo-majakalla/",
        f"/api/v1/works/{work.id}/",
        f"/api/v1/authors/{id_of('aino')}/comments/",
    ]
    pages += ["/en/forums/search/?q=words", "/en/desk/?show=all", "/en/tags/?q=z"]
    pages += [reverse(each.name) for each in account_urls.urlpatterns if not each.pattern.regex.groups]
    seen = set()
    for url in pages:
        response = client.get(url, headers=headers)
        assert response.status_code in (200, 302, 401, 403, 404, 405), url
        # A page repeats its own address, which the visitor knew already.
        found = set(STATE_MARKER.findall(re.sub(r"/tags/\w+/", "", response.text)))
        assert found <= VISIBLE_STATES[role], url
        seen |= found
        if "/desk/" in url and role != "librarian":
            assert response.status_code != 200, url
        if users_by_role[role]:
            assert "private" in response["Cache-Control"], url
    assert seen == VISIBLE_STATES[role]

    for state in ("open", "held", "hidden", "banned", "deleted"):
        assert client.get("/api/v1/search/", {"q": f"zz{state}"}).json()["count"] == (state == "open")
    work_json = client.get(f"/api/v1/works/{work.id}/", headers=headers).json()
    assert work_json["comment_count"] == 1
    assert [tag["name"] for tag in work_json["tags"]] == ["zzopen"]
    assert "2 replies" in client.get("/en/forums/").text
    shelves = client.get(users_by_role["owner"].get_absolute_url()).text
    assert ("Have read" in shelves) == (role == "owner")


@pytest.mark.parametrize("role", ["anonymous", "reader", "suspended"])
def test_no_route_lets_one_change_what_is_not_theirs(users_by_role, work, role):
    user = users_by_role[role]
    owner = users_by_role["owner"]
    client, headers = client_and_headers(user)
    data = {
        "title": "Changed",
        "body": "Changed",
        "tags": "changed",
        "names": ["changed"],
        "reason": "x",
        "do": "sweep",
        "version": 1,
        "is_public": "on",
        "name": "x",
        "position": 1,
        "board": Board.objects.last().pk,
        "mode": "all",
        "trusted_after": 1,
        "most_links": 1,
        "into": "x",
    }
    before = snapshot()
    others = list(Contribution.objects.exclude(author=user).order_by("pk").values())
    for url in list(all_urls(work)):
        with transaction.atomic():
            if url.startswith("/api/"):
                responses = [
                    send(url, data, content_type="application/json", headers=headers)
                    for send in (client.post, client.put, client.delete)
                ]
            else:
                responses = [client.post(url, data)]
            assert all(response.status_code < 500 for response in responses), url
            after = snapshot()
            if role == "reader":
                assert all(row in after[Contribution] for row in others), url
                assert after[Board] == before[Board], url
                assert after[Policy] == before[Policy], url
            else:
                assert after == before, url
            assert owner.tokens.count() == 1, url
            assert owner.shelvings.count() == 1, url
            assert owner.import_rows.count() == 1, url
            transaction.set_rollback(True)
