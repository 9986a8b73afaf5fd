"""What the community's views share."""

from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods
from django_stubs_ext import StrOrPromise

from community.action_guards import require
from community.errors import Conflict, Refused
from community.models import User
from web.pagination import page_of, pager

View = Callable[..., HttpResponse]


def viewer_of(request: HttpRequest) -> User | None:
    user = getattr(request, "user", None)
    return user if user and user.is_authenticated else None


def signed_in(view: View) -> View:
    """Gives the view the user as its second argument."""

    @require_http_methods(["GET", "HEAD", "POST"])
    @wraps(view)
    def checked(request: HttpRequest, **arguments: Any) -> HttpResponse:
        if user := viewer_of(request):
            return view(request, user, **arguments)
        if request.method == "POST":
            return refusal(request, _("You are not signed in, so nothing was saved."), 403)
        return redirect_to_login(request.get_full_path())

    return checked


def for_moderators(view: View) -> View:
    @wraps(view)
    def checked(request: HttpRequest, user: User, **arguments: Any) -> HttpResponse:
        require(user.can_moderate)
        return view(request, user, **arguments)

    return signed_in(checked)


def refusal(request: HttpRequest, message: str, status: int) -> HttpResponse:
    """Says why, and gives back what was typed."""
    context: dict[str, Any] = {"message": message, "status": status}
    if request.POST.get("body") or request.POST.get("title"):
        context["typed"] = request.POST
        # A form that another site made must not be one click from being sent in the reader's name.
        if request.headers.get("Origin", "").partition("://")[2] == request.get_host():
            context["resend"] = {
                name: request.POST[name] for name in ("version", "is_public") if name in request.POST
            }
            context["can_resend"] = True
    return render(request, "community/refusal.html", context, status=status)


def expired(request: HttpRequest, reason: str = "") -> HttpResponse:
    return refusal(request, _("The form had expired, so nothing was saved."), 403)


def back(request: HttpRequest, otherwise: str, message: str = "") -> HttpResponse:
    if message:
        messages.success(request, message)
    url = request.POST.get("next", "")
    return redirect(url if url.startswith("/") and url_has_allowed_host_and_scheme(url, None) else otherwise)


def number(text: str | None) -> int | None:
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 10 else None


def paged(request: HttpRequest, rows: QuerySet[Any], size: int) -> dict[str, Any]:
    page = page_of(request, rows.count(), size)
    kept = [(name, request.GET[name]) for name in request.GET if name != "page"]
    start = (page.number - 1) * size
    return {
        "rows": list(rows[start : start + size]),
        "total": page.paginator.count,
        "pager": pager(page, kept),
    }


def form_page(
    request: HttpRequest,
    form_class: type[forms.Form],
    perform: Callable[[dict[str, Any]], HttpResponse],
    *,
    heading: StrOrPromise,
    initial: Mapping[str, Any] | None = None,
    template: str = "community/form.html",
    **context: Any,
) -> HttpResponse:
    """Shows a form, and acts on it. If the action is refused, the form comes back as it was filled in."""
    status, form = 200, form_class(initial=dict(initial or {}))
    if request.method == "POST":
        data = request.POST.copy()
        status, form = 400, form_class(data, request.FILES)
        try:
            if form.is_valid():
                return perform(form.cleaned_data)
        except Refused as error:
            status = error.status
            form.add_error(None, str(error))
            if isinstance(error, Conflict) and initial and "version" in initial:
                data["version"] = initial["version"]
    return render(request, template, {"form": form, "heading": heading, **context}, status=status)
