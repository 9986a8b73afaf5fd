from typing import Any

from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from community import visibility
from community.accounts.actions import read_notices
from community.contributions.forms import TextForm, TitledForm
from community.contributions.locations import placed, with_places
from community.contributions.views import written
from community.forums import actions, queries
from community.forums.forms import ArrangeForm, BoardForm
from community.models import Board, Contribution, ReadMark, Topic, User
from community.view_helpers import for_moderators, form_page, number, paged, signed_in, viewer_of


@require_safe
def forums(request: HttpRequest) -> HttpResponse:
    counts = dict(visibility.public(Topic).values_list("board").annotate(Count("pk")))
    boards = [(board, counts.get(board.pk, 0)) for board in Board.objects.all()]
    return render(
        request, "community/forums.html", {"boards": boards, "rows": queries.topics(viewer_of(request))[:12]}
    )


@require_safe
def board(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Board, pk=pk)
    topics = queries.topics(viewer_of(request), found)
    return render(request, "community/board.html", {"board": found} | paged(request, topics, queries.PAGE))


@require_safe
def topic(request: HttpRequest, pk: int) -> HttpResponse:
    viewer = viewer_of(request)
    found = get_object_or_404(visibility.readable(Topic, viewer).select_related("author", "board"), pk=pk)
    context = paged(request, queries.posts_in(found, viewer), queries.PAGE)
    posts = context["rows"]
    quotes = (
        visibility.public(Contribution)
        .select_related("author")
        .in_bulk({post.quoted_id for post in posts} - {None})
    )
    mark = ReadMark.objects.filter(user=viewer, topic=found).first() if viewer else None
    for post in posts:
        post.quote = quotes.get(post.quoted_id)
        post.is_new = mark and post.published and post.published > mark.until and post.author != viewer
    if viewer:
        actions.mark_read(viewer, found, max(each.published or found.created for each in [found, *posts]))
        read_notices(viewer, [post.pk for post in posts if post.published])
    is_first = not (context["pager"] and context["pager"].previous)
    return render(
        request, "community/topic.html", context | {"topic": found, "is_first": is_first, "form": TextForm()}
    )


@signed_in
def unread(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    found = get_object_or_404(visibility.readable(Topic, user), pk=pk)
    mark = ReadMark.objects.filter(user=user, topic=found).first()
    first = queries.posts_in(found, user).filter(published__gt=mark.until).first() if mark else None
    return redirect(first or found)


@require_safe
def search(request: HttpRequest) -> HttpResponse:
    text = request.GET.get("q", "")[:200]
    context = paged(request, with_places(queries.search(text)), queries.PAGE)
    context |= {"rows": placed(context["rows"], None, public=True), "text": text}
    return render(request, "community/forum_search.html", context)


@signed_in
def start_topic(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    found = get_object_or_404(Board, pk=pk)
    return form_page(
        request,
        TitledForm,
        lambda given: written(request, actions.start_topic(user, found, given["title"], given["body"])),
        heading=_("Start a topic"),
        eyebrow=found,
    )


@signed_in
def reply(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    found, quote = (
        get_object_or_404(visibility.readable(Topic, user), pk=pk),
        number(request.GET.get("quote")),
    )
    return form_page(
        request,
        TextForm,
        lambda given: written(request, actions.reply(user, found, given["body"], quote)),
        heading=_("Reply"),
        eyebrow=found,
        shown=actions.quotable(found, quote) if quote else None,
    )


@for_moderators
def arrange(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    found = get_object_or_404(visibility.readable(Topic, user), pk=pk)

    def save(given: dict[str, Any]) -> HttpResponse:
        actions.arrange(user, found, **given)
        return redirect(found)

    initial = {name: getattr(found, name) for name in ("board", "is_pinned", "is_locked", "version")}
    return form_page(
        request,
        ArrangeForm,
        save,
        heading=_("Pin, lock or move"),
        initial=initial,
        eyebrow=found,
        button=_("Save"),
    )


@for_moderators
def edit_board(request: HttpRequest, user: User, pk: int | None = None) -> HttpResponse:
    found = get_object_or_404(Board, pk=pk) if pk else Board()

    def save(given: dict[str, Any]) -> HttpResponse:
        actions.save_board(user, found, **given)
        return redirect(found)

    return form_page(request, BoardForm, save, heading=_("Board"), initial=vars(found), button=_("Save"))
