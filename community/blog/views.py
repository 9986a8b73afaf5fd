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
from community.contributions.views import written
from community.models import Article, User
from community.resources import cards_of
from community.view_helpers import form_page, paged, signed_in, viewer_of
from web.views import localized_catalogue


@require_safe
def blog(request: HttpRequest) -> HttpResponse:
    found = visibility.readable(Article, viewer_of(request)).select_related("author")
    return render(
        request,
        "community/blog.html",
        paged(request, found.order_by(F("published").desc(nulls_first=True), "-pk"), 12),
    )


@require_safe
def article(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(visibility.readable(Article, viewer_of(request)), pk=pk)
    cards = list(cards_of(localized_catalogue(), found.links.values()).values())
    return render(request, "community/article.html", {"item": found, "cards": cards})


@signed_in
def write_article(request: HttpRequest, user: User) -> HttpResponse:
    require(user.can_publish)

    def save(given: dict[str, Any]) -> HttpResponse:
        return written(
            request, actions.write_article(user, given["title"], given["body"], draft=not given["is_public"])
        )

    return form_page(request, ArticleForm, save, heading=_("Write a blog post"), button=_("Save"))
