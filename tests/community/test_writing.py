import pytest
from django.db import OperationalError, connection
from django.test import Client
from hypothesis import given
from hypothesis import strategies as st

from community import visibility
from community.comments.actions import comment
from community.contributions import markup
from community.contributions.actions import delete, edit
from community.errors import Conflict, Forbidden, Refused
from community.forums.actions import arrange, reply, start_topic
from community.models import Board, Comment, Contribution, Event, Tagging
from community.moderation import actions as moderation
from community.shelves.actions import make_list, shelve
from community.tags.actions import add_tags, merge_tags
from portal.navigation import community_cache
from tests.web.pages import url_of

MARKUP_PIECES = [
    "||",
    "[[",
    "]]",
    "[a](",
    "javascript:x",
    ")",
    "<script>",
    "<img src=x>",
    "![",
    "*",
    "`",
    "\n",
    "> ",
    '"',
    "a",
    "<http://a.example>",
]


@given(st.lists(st.sampled_from(MARKUP_PIECES), max_size=25).map("".join))
def test_markup_gives_no_script_or_picture(text):
    html = markup.to_html(text, {})
    assert "<script" not in html
    assert "<img" not in html
    assert 'href="javascript' not in html
    assert html.count("<label") == html.count("</label>")


def test_a_spoiler_is_left_out_of_excerpts():
    assert markup.to_plain_text("It was ||the *butler*|| all along") == "It was [Spoiler] all along"
    assert "<em>butler</em></span></label> all" in markup.to_html("It was ||the *butler*|| all along", {})


def test_newcomers_are_held_until_trusted(work, ann, librarian):
    for number in range(2):
        held = comment(ann, work, f"Text {number}")
        assert held.state == "held"
        moderation.decide(librarian, held, held.version, "approve")
    assert comment(ann, work, "Third").state == "published"


def test_words_links_and_edits_are_screened(work, ann, policy):
    policy(words="casino*\nbad word")
    assert comment(ann, work, "ca**si**nos").hold == "word"
    assert comment(ann, work, "BAD  word").hold == "word"
    assert comment(ann, work, "http://a.example www.b.example [c](//c.example)").hold == "links"
    fine = comment(ann, work, "bad wording")
    assert fine.state == "published"
    assert edit(ann, fine, "", "casino").state == "held"


def test_a_decision_on_an_old_version_is_refused(work, ann, librarian):
    held = comment(ann, work, "Mild")
    edit(ann, held, "", "Rude")
    with pytest.raises(Conflict):
        moderation.decide(librarian, held, held.version, "approve")
    moderation.decide(librarian, held, held.version + 1, "hide", "Rude")
    with pytest.raises(Conflict):
        moderation.decide(librarian, held, held.version + 1, "approve")
    assert list(Event.objects.filter(actor=librarian).values_list("action", "reason")) == [("hide", "Rude")]


def test_what_was_hidden_cannot_be_slipped_back(work, ann, librarian, policy):
    listed = make_list(ann, "List", public=True)
    (tagging,) = add_tags(ann, work, ["rude"])
    for item in (listed, tagging):
        moderation.decide(librarian, item, item.version, "hide", "No")
    made_private = edit(ann, listed, "List", "", private=True)
    assert edit(ann, made_private, "List", "").state == "held"
    delete(ann, tagging)
    assert add_tags(ann, work, ["RUDE"])[0].state == "held"


def test_hiding_everything_can_be_undone_exactly(work, ann, librarian, policy):
    comment(ann, work, "One")
    hidden = comment(ann, work, "Two")
    moderation.decide(librarian, hidden, hidden.version, "hide", "No")
    policy(mode="all")
    comment(ann, work, "Three")
    moderation.hide_all_writing(librarian, ann, "Spam")
    assert set(ann.contributions.values_list("state", flat=True)) == {"hidden"}
    moderation.restore_all_writing(librarian, ann)
    assert [each.state for each in ann.contributions.order_by("pk")] == ["published", "hidden", "held"]


def test_a_refused_form_gives_the_text_back(work, ann, policy):
    url = f"/en/comments/{work.id}/new/"
    text = "My precious text"
    expired = Client(enforce_csrf_checks=True)
    expired.force_login(ann)
    responses = [
        expired.post(url, {"body": text}),
        Client().post(url, {"body": text}),
        ann.client.post(url, {"body": text, "website": "x"}),
        ann.client.post(url, {"body": text * 1000}),
        ann.client.post(url + "?reply=999", {"body": text}),
    ]
    assert not Comment.objects.exists()
    for number in range(10):
        assert comment(ann, work, str(number)) == comment(ann, work, str(number))
    responses.append(ann.client.post(url, {"body": text}))
    assert [response.status_code for response in responses] == [403, 403, 400, 400, 400, 429]
    for response in responses:
        assert text in response.text


def test_a_title_links_only_to_a_certain_work(work, ann, policy, client):
    topic = start_topic(
        ann, Board.objects.first(), "Sea books", "[[yö majakalla]] [[Poems]] [[Poems / Bo Berg]]"
    )
    assert set(topic.links) == {"yö majakalla", "Poems / Bo Berg"}
    assert "Sea books" in client.get(url_of(client, "lighthouse")).text
    assert "Sea books" not in client.get(url_of(client, "poems")).text
    assert "Sea books" in client.get("/en/forums/search/?q=YÖ").text


def test_replies_bring_notices_and_unread_marks(work, ann, ben, librarian, policy):
    topic = start_topic(ann, Board.objects.first(), "Topic", "Text")
    policy(mode="all")
    post = reply(ben, topic, "Answer")
    assert not visibility.notices(ann).exists()
    assert "Unread" not in ann.client.get("/en/forums/").text
    moderation.decide(librarian, post, post.version, "approve")
    assert visibility.notices(ann).filter(is_read=False).count() == 1
    assert "Unread" in ann.client.get("/en/forums/").text
    ann.client.get(topic.get_absolute_url())
    assert "Unread" not in ann.client.get("/en/forums/").text
    arrange(
        librarian, topic, topic.version, board=Board.objects.last(), is_pinned=True, is_locked=True, reason=""
    )
    topic.refresh_from_db()
    with pytest.raises(Forbidden):
        reply(ben, topic, "More")


def test_tags_fold_and_merge(work, ann, ben, librarian, policy, client):
    tag = add_tags(ann, work, ["Sci-Fi", "SCI FI"])[0].tag
    add_tags(ben, work, ["science fiction"])
    assert Tagging.objects.count() == 2
    merge_tags(librarian, tag, "Science Fiction")
    (merged,) = client.get(f"/api/v1/works/{work.id}/").json()["tags"]
    assert merged["name"] == "science fiction"
    assert merged["count"] == 2
    assert client.get("/en/tags/sci-fi/").url == "/en/tags/science-fiction/"
    assert "/en/tags/science-fiction/" in client.get("/en/search/?q=science").text
    with pytest.raises(Refused):
        add_tags(ann, work, ["fine", "!!!"])
    assert Tagging.objects.count() == 2


def test_a_work_page_costs_few_queries_and_no_cookie(work, ann, policy, client, django_assert_num_queries):
    url = url_of(client, "lighthouse")
    # The menu's own queries are made twice a minute, and not for each page.
    community_cache.set("empty", set(), timeout=600)
    # So is the count of readers, every ten minutes.
    client.get(url)
    with django_assert_num_queries(2):
        client.get(url)
    for number in range(3):
        comment(ann, work, f"Text {number}")
        reply(ann, start_topic(ann, Board.objects.first(), f"T{number}", "Text"), "[[Yö majakalla]]")
        add_tags(ann, work, [f"tag {number}"])
    shelve(ann, work, rating=4)
    with django_assert_num_queries(6):
        response = client.get(url)
    assert not response.cookies
    for text in ("Text 2", "T2", "tag 2", "4.0"):
        assert text in response.text


def test_rows_outlive_their_work(work, ann, librarian, policy, turtle):
    made = comment(ann, work, "Still here")
    shelve(ann, work, shelf="read")
    turtle(':lighthouse :note "Withdrawn" .', "books.ttl")
    assert "Still here" in ann.client.get(made.get_absolute_url()).text
    assert "Yö majakalla" in ann.client.get("/en/me/").text
    for url in ("/en/desk/?show=all", ann.get_absolute_url()):
        assert "No longer in the catalogue" in librarian.client.get(url).text
    assert Contribution.objects.count() == 1


def test_the_error_page_needs_no_database(work, ann):
    def fail_query(*args):
        raise OperationalError

    ann.client.raise_request_exception = False
    with connection.execute_wrapper(fail_query):
        response = ann.client.get("/en/forums/")
    assert response.status_code == 500
    assert "Something went wrong" in response.text


def test_a_link_finds_its_page(work, ann, ben, librarian, policy, client):
    topic = start_topic(ann, Board.objects.first(), "Topic", "Text")
    first = comment(ann, work, "First")
    for number in range(31):
        post = reply(librarian, topic, f"Post {number}")
        newest = comment(librarian, work, f"Comment {number}")
    late_reply = comment(ben, work, "Late reply", first.pk)
    for item, is_on_page_two in ((post, True), (newest, False), (late_reply, True)):
        url = client.get(item.get_absolute_url()).url
        assert ("page=2" in url) == is_on_page_two
        assert f'id="c{item.pk}"' in client.get(url).text


def test_the_desk_acts_in_bulk_and_sets_the_policy(work, ann, librarian, client):
    held = [comment(ann, work, "One"), *add_tags(ann, work, ["sea"]), make_list(ann, "List", public=True)]
    items = [f"{item.pk}:{item.version}" for item in held]
    edit(ann, held[0], "", "Changed meanwhile")
    page = librarian.client.post("/en/desk/decide/", {"do": "hide", "items": items}, follow=True).text
    assert "Give a reason" in page
    page = librarian.client.post("/en/desk/decide/", {"do": "approve", "items": items}, follow=True).text
    assert "Items handled: 2." in page
    assert "Someone changed this" in page
    assert "Changed meanwhile" not in librarian.client.get("/en/desk/?sort=post").text
    settings = {"mode": "open", "trusted_after": 1, "most_links": 1, "version": 0}
    assert librarian.client.post("/en/desk/policy/", settings).status_code == 302
    # The same form again now names an old version.
    assert librarian.client.post("/en/desk/policy/", settings).status_code == 409
    assert "mode=open" in librarian.client.get("/en/desk/log/?action=policy").text


def test_the_home_page_features_the_librarians_work(work, ann, librarian, client):
    librarian.client.post("/en/blog/new/", {"title": "Winter reading", "body": "Text", "is_public": "on"})
    url = librarian.client.post(
        f"/en/lists/new/?work={work.id}", {"title": "Sea stories", "is_public": "on"}
    ).url
    assert ann.client.post(url + "feature/", {"featured": 1}).status_code == 403
    assert "Sea stories" not in client.get("/en/").text
    librarian.client.post(url + "feature/", {"featured": 1})
    home_page = client.get("/en/").text
    assert "Winter reading" in home_page
    assert "Sea stories" in home_page
