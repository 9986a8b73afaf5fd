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
from community.contributions.locations import address
from community.models import Contribution, State, User
from community.moderation import actions as moderation
from community.view_helpers import back, form_page, signed_in, viewer_of

_FORMS: dict[str, type[Form]] = {"topic": TitledForm, "booklist": ListForm, "article": ArticleForm}


def written(request: HttpRequest, item: Contribution) -> HttpResponse:
    if item.state == State.HELD:
        messages.info(request, _("Thank you. Others will see it once a librarian has read it."))
    return redirect(address(item, viewer_of(request)) or item.get_absolute_url())


def _changeable(user: User, pk: int) -> Contribution:
    item = get_object_or_404(visibility.readable(Contribution, user), pk=pk).specific
    require(actions.may_change(user, item))
    return item


@require_safe
def go(request: HttpRequest, pk: int) -> HttpResponse:
    viewer = viewer_of(request)
    item = get_object_or_404(visibility.readable(Contribution, viewer), pk=pk).specific
    url = address(item, viewer)
    return redirect(url) if url else render(request, "community/alone.html", {"item": item})


@signed_in
def edit(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    item = _changeable(user, pk)

    def save(given: dict[str, Any]) -> HttpResponse:
        private = not given.get("is_public", True)
        saved = actions.edit(
            user, item, given.get("title", ""), given["body"], private=private, version=given["version"]
        )
        return written(request, saved)

    initial = {
        "title": item.title,
        "body": item.body,
        "version": item.version,
        "is_public": item.state != State.PRIVATE,
    }
    return form_page(
        request, _FORMS.get(item.sort, TextForm), save, heading=_("Edit"), initial=initial, button=_("Save")
    )


@signed_in
def delete(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    item = _changeable(user, pk)

    def confirmed(given: dict[str, Any]) -> HttpResponse:
        actions.delete(user, item)
        return back(request, "community:writing", _("Deleted"))

    return form_page(
        request, Form, confirmed, heading=_("Delete this for good?"), shown=item, button=_("Delete")
    )


@signed_in
def report(request: HttpRequest, user: User, pk: int) -> HttpResponse:
    item = get_object_or_404(visibility.public(Contribution), pk=pk)

    def send(given: dict[str, Any]) -> HttpResponse:
        moderation.report(user, item, given["reason"])
        return back(request, item.get_absolute_url(), _("Thank you. A librarian will look at it."))

    return form_page(request, ReasonForm, send, heading=_("Report to a librarian"), shown=item)
