"""Error answers: a page for readers, JSON under /api/."""

import logging

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext_lazy as _

from graph.errors import StoreError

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
}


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
    return _answer(request, 500)


class StoreErrorMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if not isinstance(exception, StoreError):
            return None
        logger.warning("%s", exception)
        response = _answer(request, 503)
        response["Retry-After"] = "10"
        response["Cache-Control"] = "no-store"
        return response
