"""The pages that show, edit, delete and report a contribution of any type."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from community import visibility
from community.action_guards import require
from community.contributions import actions
from community.contributions.forms import ArticleForm, Form, ListForm, ReasonForm, TextForm, TitledForm
from community.contributions.locations import locate, page_url
from community.models import Contribution, State, User
from community.moderation import actions as moderation_actions
from community.permissions import can_change
from community.view_helpers import form_page, redirect_back, sign_in_required, viewer_of

_EDIT_FORMS: dict[str, type[Form]] = {"topic": TitledForm, "booklist": ListForm, "article": ArticleForm}


def redirect_to_saved(request: HttpRequest, item: Contribution) -> HttpResponse:
    """Redirect to a contribution that was just saved, with a message if it is held."""
    if item.state == State.HELD:
        messages.info(request, _("Thank you. Others will see it once a librarian has read it."))
    return redirect(page_url(item, viewer_of(request)) or item.get_absolute_url())


def _changeable_or_404(user: User, pk: int) -> Contribution:
    item = get_object_or_404(visibility.readable(Contribution, user), pk=pk).specific
    require(can_change(user, item))
    return item


@require_safe
def show(request: HttpRequest, pk: int) -> HttpResponse:
    """Redirect to the page that has the contribution, or show it by itself if that page is gone."""
    viewer = viewer_of(request)
    item = get_object_or_404(visibility.readable(Contribution, viewer), pk=pk).specific
    if url := page_url(item, viewer):
        return redirect(url)
    context = {"item": item, "place": locate([item], viewer)[0].place}
    return render(request, "community/contribution.html", context)


@sign_in_required
def edit(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    """Show the form that suits the contribution's type, and save the changes."""
    item = _changeable_or_404(user, pk)

    def save(data: dict[str, Any]) -> HttpResponse:
        private = not data.get("is_public", True)
        saved = actions.edit(
            user, item, data.get("title", ""), data["body"], private=private, version=data["version"]
        )
        return redirect_to_saved(request, saved)

    initial = {
        "title": item.title,
        "body": item.body,
        "version": item.version,
        "is_public": item.state != State.PRIVATE,
    }
    return form_page(
        request,
        _EDIT_FORMS.get(item.sort, TextForm),
        save,
        heading=_("Edit"),
        initial=initial,
        button=_("Save"),
    )


@sign_in_required
def delete(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    """Ask for confirmation, and then delete the contribution."""
    item = _changeable_or_404(user, pk)

    def confirm(data: dict[str, Any]) -> HttpResponse:
        actions.delete(user, item)
        return redirect_back(request, "community:writing", _("Deleted"))

    return form_page(
        request, Form, confirm, heading=_("Delete this for good?"), preview=item, button=_("Delete")
    )


@sign_in_required
def report(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    """Ask for a reason, and then report a public contribution to the librarians."""
    item = get_object_or_404(visibility.public(Contribution), pk=pk)

    def send(data: dict[str, Any]) -> HttpResponse:
        moderation_actions.report(user, item, data["reason"])
        return redirect_back(request, item.get_absolute_url(), _("Thank you. A librarian will look at it."))

    return form_page(request, ReasonForm, send, heading=_("Report to a librarian"), preview=item)
