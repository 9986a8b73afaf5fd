"""Pages offer only what the actions allow, and say why a form was not taken."""

from django.urls import reverse

from community.accounts.roles import set_role
from community.blog.actions import write_article
from community.models import Comment


def test_a_former_librarian_is_not_offered_their_blog_post_to_change(work, librarian):
    article = write_article(librarian, "News", "Text", draft=False)
    tools = [reverse(f"community:{name}", args=[article.pk]) for name in ("edit", "delete")]
    for url in tools:
        assert url in librarian.client.get(article.get_absolute_url()).text
    set_role(librarian, [])
    for url in tools:
        assert url not in librarian.client.get(article.get_absolute_url()).text
        assert url not in librarian.client.get(reverse("community:writing")).text


def test_the_error_of_a_hidden_field_is_shown(work, ann):
    response = ann.client.post(reverse("community:comment", args=[work.id]), {"body": "Mine", "version": "x"})
    assert "Enter a whole number." in response.text
    assert "Mine" in response.text
    assert Comment.objects.count() == 0
