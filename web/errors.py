"""Error responses, which are pages for readers and JSON under /api/."""

import logging
import sys
from typing import cast

from django.core.exceptions import BadRequest, PermissionDenied, SuspiciousOperation
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext_lazy as _

from graph.errors import StoreError
from graph.runtime import disk
from graph.snapshots import auto_repair
from web.views import localized_catalogue
from web.withdrawn import Withdrawn, find_withdrawn

logger = logging.getLogger(__name__)

_MESSAGES = {
    400: (_("That request could not be understood"), _("Check the address and try again.")),
    404: (
        _("This page is not on our shelves"),
        _("The address may be mistyped, or the page has been removed."),
    ),
    500: (_("Something went wrong on our side"), _("The fault has been logged. Please try again later.")),
    503: (
        _("The catalogue is taking a break"),
        _("It is not answering right now. Please try again in a moment."),
    ),
    507: (
        _("The server's disk is full"),
        _("Nothing was saved. Go back, and try again once the administrator has made room."),
    ),
}
_CLIENT_ERRORS = (Http404, PermissionDenied, BadRequest, SuspiciousOperation)


def _error_response(request: HttpRequest, status: int) -> HttpResponse:
    heading, advice = _MESSAGES[status]
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": f"{heading}. {advice}"}, status=status)
    context = {"status": status, "heading": heading, "advice": advice, "is_server_error": status >= 500}
    return render(request, "error.html", context, status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Answer 400, as Django's `handler400`."""
    return _error_response(request, 400)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Answer 404, as Django's `handler404`, or 410 if the `id` in the route is that of a withdrawn thing."""
    id = request.resolver_match.kwargs.get("id") if request.resolver_match else None
    if id and (thing := find_withdrawn(localized_catalogue(), str(id))):
        return gone(request, thing)
    return _error_response(request, 404)


def gone(request: HttpRequest, thing: Withdrawn) -> HttpResponse:
    """Answer 410, with the page that says that a thing was withdrawn."""
    context = {"thing": thing, "heading": thing.name or _("No longer in the catalogue")}
    response = render(request, "web/withdrawn.html", context, status=410)
    # Browsers may keep a 410 for good, but the thing can return.
    response["Cache-Control"] = "no-cache"
    return response


def server_error(request: HttpRequest) -> HttpResponse:
    """Answer 500, or 507 if the cause is a full disk, as Django's `handler500`."""
    # A session is saved outside the view, so a full disk can end here too.
    return _error_response(request, 507 if disk.is_full(sys.exception()) else 500)


def _retry_later(request: HttpRequest, status: int) -> HttpResponse:
    response = _error_response(request, status)
    response["Retry-After"] = "10"
    response["Cache-Control"] = "no-store"
    return response


class StoreErrorMiddleware(MiddlewareMixin):
    """Middleware that answers 503 for a store that is down or damaged, and 507 for a full disk.

    Damage starts a repair. On a full disk, the reserved space is freed and a read is tried once more.
    """

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponseBase | None:
        if isinstance(exception, _CLIENT_ERRORS):
            return None
        if disk.is_full(exception):
            logger.error("%s", disk.explanation(exception))
            if disk.release_reserve() and request.method in ("GET", "HEAD"):
                return cast(HttpResponseBase, self.get_response(request))
            return _retry_later(request, 507)
        if auto_repair.may_be_caused_by_damage(exception):
            auto_repair.start_repair()
        elif not isinstance(exception, StoreError):
            return None
        logger.warning("%s", exception)
        return _retry_later(request, 503)
