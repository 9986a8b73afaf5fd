"""The pages for reading and writing comments. A resource's own page shows the first of them."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from community import visibility
from community.comments import actions
from community.comments.models import COMMENTABLE_KINDS
from community.comments.queries import PAGE_SIZE, comment_count, comments_on
from community.contributions.forms import TextForm
from community.contributions.views import redirect_to_saved
from community.models import Comment, User
from community.resources import entry_or_404
from community.view_helpers import (
    form_page,
    paginate,
    parse_number,
    refusal_page,
    sign_in_required,
    viewer_of,
)
from web.views import localized_catalogue
from web.withdrawn import find_withdrawn


@require_safe
def comments(request: HttpRequest, id: str) -> HttpResponse:
    """List all the comments on a resource, a page at a time."""
    entry = entry_or_404(id, *COMMENTABLE_KINDS)
    context = {
        "ref": localized_catalogue().ref(entry.iri),
        "entry": entry,
        "count": comment_count(entry.id),
        "form": TextForm(),
    }
    context |= paginate(request, comments_on(entry.id, viewer_of(request)), PAGE_SIZE)
    return render(request, "community/comments.html", context)


@sign_in_required
def write_comment(request: HttpRequest, user: User, id: str) -> HttpResponse:
    """Show the form for a comment, or for a reply to the one that `?reply=` names, and save it."""
    if request.method == "POST" and find_withdrawn(localized_catalogue(), id):
        return refusal_page(request, _("The library has withdrawn this, so nothing was saved."), 410)
    entry = entry_or_404(id, *COMMENTABLE_KINDS)
    reply_to = parse_number(request.GET.get("reply"))
    answered = visibility.public(Comment).filter(pk=reply_to or 0).first()
    # A POST goes on to the action, whose refusal gives the typed text back.
    if reply_to and not answered and request.method != "POST":
        raise Http404

    def save(data: dict[str, Any]) -> HttpResponse:
        return redirect_to_saved(request, actions.comment(user, entry, data["body"], reply_to))

    return form_page(
        request,
        TextForm,
        save,
        heading=_("Reply") if reply_to else _("Write a comment"),
        eyebrow=localized_catalogue().ref(entry.iri).name,
        preview=answered,
    )
