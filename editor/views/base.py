"""What every page of the editor shares."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from editor import access
from editor.errors import NotDone
from graph.access.localized import LocalizedCatalogue
from graph.directory.read import Entry
from web.pagination import pager

View = Callable[..., HttpResponse]


def refusal(request: HttpRequest, advice: object, status: int) -> HttpResponse:
    heading = _("That cannot be done")
    return render(
        request, "error.html", {"status": status, "heading": heading, "advice": advice}, status=status
    )


def staff(*methods: str, edits: bool = False) -> Callable[[View], View]:
    """For cataloguers only. With `edits`, also only where the catalogue can be changed."""

    def decorate(view: View) -> View:
        allowed = require_http_methods([*methods, *["HEAD"] * ("GET" in methods)])(view)

        @wraps(view)
        def guarded(request: HttpRequest, **arguments: Any) -> HttpResponse:
            if not request.user.is_authenticated:
                return redirect_to_login(request.get_full_path())
            if not access.may_catalogue(request.user):
                return refusal(request, _("This page is for librarians who catalogue."), 403)
            if edits and access.is_read_only():
                return refusal(request, access.READ_ONLY, 403)
            return allowed(request, **arguments)

        return guarded

    return decorate


def found(localized: LocalizedCatalogue, id: str) -> Entry:
    if entry := localized.find(id):
        return entry
    raise Http404


def back(request: HttpRequest, default: str) -> HttpResponse:
    wanted = request.POST.get("next", "")
    return redirect(
        wanted if wanted.startswith("/") and url_has_allowed_host_and_scheme(wanted, None) else default
    )


def attempt(
    request: HttpRequest, act: Callable[[], object], done: str, default: str = "editor:changes"
) -> HttpResponse:
    try:
        act()
        messages.success(request, done)
    except NotDone as error:
        messages.error(request, str(error))
    return back(request, default)


def paged(request: HttpRequest, items: Any, size: int) -> tuple[Any, dict[str, Any]]:
    """The items of the page that was asked for. A queue that has shrunk gives its last page."""
    page = Paginator(range(len(items)), size).get_page(request.GET.get("page"))
    kept = [(name, request.GET[name]) for name in ("kind", "by", "state") if name in request.GET]
    start = (page.number - 1) * size
    return items[start : start + size], {"pager": pager(page, kept), "count": len(items)}
