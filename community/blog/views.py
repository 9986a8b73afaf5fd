"""The blog's pages."""

from typing import Any

from django.db.models import F
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from community import visibility
from community.action_guards import require
from community.blog import actions
from community.contributions.forms import ArticleForm
from community.contributions.views import redirect_to_saved
from community.models import Article, User
from community.resources import cards_by_id
from community.view_helpers import form_page, paginate, sign_in_required, viewer_of
from web.views import localized_catalogue


@require_safe
def blog(request: HttpRequest) -> HttpResponse:
    """List the blog posts, the newest first, with drafts on top for those who may see them."""
    articles = visibility.readable(Article, viewer_of(request)).select_related("author")
    articles = articles.order_by(F("published").desc(nulls_first=True), "-pk")
    return render(request, "community/blog.html", paginate(request, articles, 12))


@require_safe
def article(request: HttpRequest, pk: int) -> HttpResponse:
    """Show a blog post, and the books that its [[Titles]] link to."""
    item = get_object_or_404(visibility.readable(Article, viewer_of(request)), pk=pk)
    cards = list(cards_by_id(localized_catalogue(), item.links.values()).values())
    return render(request, "community/article.html", {"item": item, "cards": cards})


@sign_in_required
def write_article(request: HttpRequest, user: User) -> HttpResponse:
    """Show the form for a new blog post, and save it."""
    require(user.can_publish)

    def save(data: dict[str, Any]) -> HttpResponse:
        item = actions.write_article(user, data["title"], data["body"], draft=not data["is_public"])
        return redirect_to_saved(request, item)

    return form_page(request, ArticleForm, save, heading=_("Write a blog post"), button=_("Save"))
