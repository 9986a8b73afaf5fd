"""What the editor's views share: the permission check, the page frame, paging, and running an action."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.contrib.auth.views import redirect_to_login
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_http_methods

from editor import access
from editor.errors import EditRefused
from graph.access.localized import LocalizedCatalogue
from graph.directory.read import Entry
from web.pagination import Link, pager

View = Callable[..., HttpResponse]

_SECTIONS = {
    "editor:home": gettext_lazy("Add new"),
    "editor:changes": gettext_lazy("Recent changes"),
    "editor:unverified": gettext_lazy("Unchecked imports"),
    "editor:duplicates": gettext_lazy("Likely duplicates"),
    "editor:links": gettext_lazy("Proposed links"),
    "editor:thin": gettext_lazy("Thinly described"),
    "editor:withdrawn": gettext_lazy("Withdrawn"),
    "editor:chat": gettext_lazy("Staff chat"),
}
_PARAMETERS_KEPT_IN_PAGER = ("kind", "by", "state")


def render_page(
    request: HttpRequest, template: str, title: str, context: dict[str, Any], status: int = 200
) -> HttpResponse:
    """Render a template that extends `editor/base.html`, adding the navigation and `can_edit`.

    The title is also the page's heading, unless the template overrides that block.
    """
    sections = []
    for route, label in _SECTIONS.items():
        url = reverse(route)
        sections.append(Link(label, url, current=url == request.path))
    frame = {
        "page_title": title,
        "editor_sections": sections,
        "can_edit": access.can_edit(request.user),
        "read_only_notice": access.read_only_notice(),
    }
    return render(request, template, frame | context, status=status)


def render_refusal(request: HttpRequest, advice: object, status: int) -> HttpResponse:
    """Render the error page, with a sentence that tells the user why the request was refused."""
    context = {"status": status, "heading": _("That cannot be done"), "advice": advice}
    return render(request, "error.html", context, status=status)


def for_cataloguers(*methods: str, edits: bool = False) -> Callable[[View], View]:
    """Return a decorator that limits a view to cataloguers, and to the given HTTP methods.

    With `edits`, the view is also refused while the catalogue is read-only.
    """
    allowed_methods = [*methods, "HEAD"] if "GET" in methods else list(methods)

    def decorate(view: View) -> View:
        method_checked_view = require_http_methods(allowed_methods)(view)

        @wraps(view)
        def guarded_view(request: HttpRequest, **arguments: Any) -> HttpResponse:
            if not request.user.is_authenticated:
                return redirect_to_login(request.get_full_path())
            if not access.may_catalogue(request.user):
                return render_refusal(request, _("This page is for librarians who catalogue."), 403)
            if edits and access.is_read_only():
                return render_refusal(request, access.READ_ONLY, 403)
            return method_checked_view(request, **arguments)

        return guarded_view

    return decorate


def is_from_script(request: HttpRequest) -> bool:
    """Tell whether the editor's JavaScript sent the request, rather than a plain form or link."""
    return "X-Editor" in request.headers


def get_entry_or_404(localized: LocalizedCatalogue, id: str) -> Entry:
    """Return the directory entry of the thing with an ID, or raise Http404."""
    if entry := localized.find(id):
        return entry
    raise Http404


def run_and_redirect(
    request: HttpRequest, action: Callable[[], object], success_message: str, default: str = "editor:changes"
) -> HttpResponse:
    """Run an action, report its result as a message, and redirect to the posted `next` or to `default`."""
    try:
        action()
        messages.success(request, success_message)
    except EditRefused as error:
        messages.error(request, str(error))
    next_url = request.POST.get("next", "")
    is_local = next_url.startswith("/") and url_has_allowed_host_and_scheme(next_url, None)
    return redirect(next_url if is_local else default)


def paginate(request: HttpRequest, items: Any, size: int) -> tuple[Any, dict[str, Any]]:
    """Return the items of the requested page, and a template context with the pager and the total count.

    A page past the end gives the last page, since a queue shrinks as it is worked through.
    """
    page = Paginator(range(len(items)), size).get_page(request.GET.get("page"))
    parameters = [(name, request.GET[name]) for name in _PARAMETERS_KEPT_IN_PAGER if name in request.GET]
    start = (page.number - 1) * size
    return items[start : start + size], {"pager": pager(page, parameters), "count": len(items)}
