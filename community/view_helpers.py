"""Decorators and helpers that the community's views share."""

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
    """Return the signed-in user, or None for a visitor."""
    user = getattr(request, "user", None)
    return user if user and user.is_authenticated else None


def sign_in_required(view: View) -> View:
    """Decorate a view that needs a signed-in user, whom it gets as its second argument.

    A visitor's GET is redirected to signing in. A visitor's POST is refused, and the typed text given back.
    """

    @require_http_methods(["GET", "HEAD", "POST"])
    @wraps(view)
    def wrapper(request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if user := viewer_of(request):
            return view(request, user, **kwargs)
        if request.method == "POST":
            return refusal_page(request, _("You are not signed in, so nothing was saved."), 403)
        return redirect_to_login(request.get_full_path())

    return wrapper


def moderator_required(view: View) -> View:
    """Decorate a view like `sign_in_required`, and also refuse users who may not moderate."""

    @wraps(view)
    def wrapper(request: HttpRequest, user: User, **kwargs: Any) -> HttpResponse:
        require(user.can_moderate)
        return view(request, user, **kwargs)

    return sign_in_required(wrapper)


def refusal_page(request: HttpRequest, message: str, status: int) -> HttpResponse:
    """Return a page that says why a request was refused, and gives back the text that was typed."""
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


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Answer a request that failed the CSRF check. The CSRF_FAILURE_VIEW setting names this view."""
    return refusal_page(request, _("The form had expired, so nothing was saved."), 403)


def redirect_back(request: HttpRequest, default_url: str, message: str = "") -> HttpResponse:
    """Redirect to the form's `next` if it is on this site, else to `default_url`, and show any message."""
    if message:
        messages.success(request, message)
    url = request.POST.get("next", "")
    is_local = url.startswith("/") and url_has_allowed_host_and_scheme(url, None)
    return redirect(url if is_local else default_url)


def parse_number(text: str | None) -> int | None:
    """Return the text as a number, or None unless it is one to nine ASCII digits."""
    return int(text) if text and text.isascii() and text.isdigit() and len(text) < 10 else None


def paginate(request: HttpRequest, rows: QuerySet[Any], size: int) -> dict[str, Any]:
    """Return the template context for the requested page of a queryset: `rows`, `total` and `pager`."""
    page = page_of(request, rows.count(), size)
    other_parameters = [(name, request.GET[name]) for name in request.GET if name != "page"]
    start = (page.number - 1) * size
    return {
        "rows": list(rows[start : start + size]),
        "total": page.paginator.count,
        "pager": pager(page, other_parameters),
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
    """Show a form, and when it is posted valid, return what `perform` makes of its cleaned data.

    If `perform` raises Refused, the form comes back as it was filled in, with the reason. Other keyword
    arguments go to the template; the default one knows `eyebrow`, `note`, `preview` and `button`.
    """
    form = form_class(initial=dict(initial or {}))
    status = 200
    if request.method == "POST":
        data = request.POST.copy()
        form = form_class(data, request.FILES)
        status = 400
        try:
            if form.is_valid():
                return perform(form.cleaned_data)
        except Refused as error:
            status = error.status
            form.add_error(None, str(error))
            if isinstance(error, Conflict) and initial and "version" in initial:
                # The user has now been warned, so sending the form again replaces the current version.
                data["version"] = initial["version"]
    return render(request, template, {"form": form, "heading": heading, **context}, status=status)
