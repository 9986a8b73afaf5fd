"""Error answers: a page for readers, JSON under /api/."""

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
_CLIENT_FAULTS = (Http404, PermissionDenied, BadRequest, SuspiciousOperation)


def _answer(request: HttpRequest, status: int) -> HttpResponse:
    heading, advice = _MESSAGES[status]
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": f"{heading}. {advice}"}, status=status)
    return render(
        request, "error.html", {"status": status, "heading": heading, "advice": advice}, status=status
    )


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _answer(request, 400)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _answer(request, 404)


def server_error(request: HttpRequest) -> HttpResponse:
    # A session is saved outside the view, so a full disk can end here too.
    return _answer(request, 507 if disk.is_full(sys.exception()) else 500)


def _for_now(request: HttpRequest, status: int) -> HttpResponse:
    response = _answer(request, status)
    response["Retry-After"] = "10"
    response["Cache-Control"] = "no-store"
    return response


class StoreErrorMiddleware(MiddlewareMixin):
    """Answers for a store that is down, a snapshot that is damaged, and a disk that is full."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponseBase | None:
        if isinstance(exception, _CLIENT_FAULTS):
            return None
        if disk.is_full(exception):
            logger.error("%s", disk.explanation(exception))
            if disk.release_reserve() and request.method in ("GET", "HEAD"):
                return cast(HttpResponseBase, self.get_response(request))
            return _for_now(request, 507)
        if auto_repair.explains(exception):
            auto_repair.start_repair()
        elif not isinstance(exception, StoreError):
            return None
        logger.warning("%s", exception)
        return _for_now(request, 503)
