"""The forums' pages."""

from typing import Any

from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from community import visibility
from community.accounts.actions import read_notices
from community.contributions.forms import TextForm, TitledForm
from community.contributions.locations import locate, select_locations
from community.contributions.views import redirect_to_saved
from community.forums import actions, queries
from community.forums.forms import ArrangeForm, BoardForm
from community.models import Board, Contribution, ReadMark, Topic, User
from community.permissions import can_post_in
from community.view_helpers import (
    form_page,
    moderator_required,
    paginate,
    parse_number,
    sign_in_required,
    viewer_of,
)


@require_safe
def forums(request: HttpRequest) -> HttpResponse:
    """Show the forums' front page: the boards and the latest discussions."""
    counts = dict(visibility.public(Topic).values_list("board").annotate(Count("pk")))
    boards = [(board, counts.get(board.pk, 0)) for board in Board.objects.all()]
    latest_topics = queries.topics(viewer_of(request))[:12]
    return render(request, "community/forums.html", {"boards": boards, "rows": latest_topics})


@require_safe
def board_detail(request: HttpRequest, pk: int) -> HttpResponse:
    """List a board's topics, a page at a time."""
    board = get_object_or_404(Board, pk=pk)
    topics = queries.topics(viewer_of(request), board)
    return render(
        request, "community/board.html", {"board": board} | paginate(request, topics, queries.PAGE_SIZE)
    )


@require_safe
def topic_detail(request: HttpRequest, pk: int) -> HttpResponse:
    """Show a page of a topic's posts, and mark them and their notices as read."""
    viewer = viewer_of(request)
    topic = get_object_or_404(visibility.readable(Topic, viewer).select_related("author", "board"), pk=pk)
    context = paginate(request, queries.posts_in(topic, viewer), queries.PAGE_SIZE)
    posts = context["rows"]
    quotes = (
        visibility.public(Contribution)
        .select_related("author")
        .in_bulk({post.quoted_id for post in posts} - {None})
    )
    mark = ReadMark.objects.filter(user=viewer, topic=topic).first() if viewer else None
    for post in posts:
        post.quote = quotes.get(post.quoted_id)
        post.is_new = mark and post.published and post.published > mark.until and post.author != viewer
    if viewer:
        latest_shown = max(item.published or topic.created for item in [topic, *posts])
        actions.mark_read(viewer, topic, latest_shown)
        read_notices(viewer, [post.pk for post in posts if post.published])
    context |= {
        "topic": topic,
        "is_first_page": not (context["pager"] and context["pager"].previous),
        "can_post": can_post_in(viewer, topic),
        "form": TextForm(),
    }
    return render(request, "community/topic.html", context)


@sign_in_required
def unread(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    """Redirect to the first post that the user has not read, or else to the start of the topic."""
    topic = get_object_or_404(visibility.readable(Topic, user), pk=pk)
    mark = ReadMark.objects.filter(user=user, topic=topic).first()
    first = queries.posts_in(topic, user).filter(published__gt=mark.until).first() if mark else None
    return redirect(first or topic)


@require_safe
def search(request: HttpRequest) -> HttpResponse:
    """List the public topics and posts that match `?q=`."""
    text = request.GET.get("q", "")[:200]
    context = paginate(request, select_locations(queries.search(text)), queries.PAGE_SIZE)
    context |= {"rows": locate(context["rows"], None, public=True), "text": text}
    return render(request, "community/forum_search.html", context)


@sign_in_required
def start_topic(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    """Show the form for a new topic on a board, and save it."""
    board = get_object_or_404(Board, pk=pk)

    def save(data: dict[str, Any]) -> HttpResponse:
        return redirect_to_saved(request, actions.start_topic(user, board, data["title"], data["body"]))

    return form_page(request, TitledForm, save, heading=_("Start a topic"), eyebrow=board)


@sign_in_required
def reply(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    """Show the form for a post, with the text that `?quote=` names, and save it."""
    topic = get_object_or_404(visibility.readable(Topic, user), pk=pk)
    quote = parse_number(request.GET.get("quote"))

    def save(data: dict[str, Any]) -> HttpResponse:
        return redirect_to_saved(request, actions.reply(user, topic, data["body"], quote))

    quoted = actions.quotable(topic, quote) if quote else None
    return form_page(request, TextForm, save, heading=_("Reply"), eyebrow=topic, preview=quoted)


@moderator_required
def arrange(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    """Let a moderator pin, lock or move a topic."""
    topic = get_object_or_404(visibility.readable(Topic, user), pk=pk)

    def save(data: dict[str, Any]) -> HttpResponse:
        actions.arrange(user, topic, **data)
        return redirect(topic)

    initial = {name: getattr(topic, name) for name in ("board", "is_pinned", "is_locked", "version")}
    return form_page(
        request,
        ArrangeForm,
        save,
        heading=_("Pin, lock or move"),
        initial=initial,
        eyebrow=topic,
        button=_("Save"),
    )


@moderator_required
def edit_board(request: HttpRequest, user: User, pk: int | None = None) -> HttpResponse:
    """Let a moderator edit a board or, with no `pk`, add one."""
    board = get_object_or_404(Board, pk=pk) if pk else Board()

    def save(data: dict[str, Any]) -> HttpResponse:
        actions.save_board(user, board, **data)
        return redirect(board)

    return form_page(request, BoardForm, save, heading=_("Board"), initial=vars(board), button=_("Save"))
