"""Middleware that sets the cache headers of pages, and shows refused actions."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.cache import patch_cache_control
from django.utils.deprecation import MiddlewareMixin

from community.errors import Refused
from community.view_helpers import refusal_page


class PrivacyMiddleware(MiddlewareMixin):
    """Keeps personal responses out of every cache, and has other responses revalidated before reuse."""

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        if response.get("Content-Type", "").startswith("image/"):
            return response
        if (
            settings.SESSION_COOKIE_NAME in request.COOKIES
            or "Authorization" in request.headers
            or response.cookies
        ):
            # Not stored at all: the next person at a library's computer can press Back.
            patch_cache_control(response, private=True, no_store=True)
        elif "Cache-Control" not in response:
            # What a librarian hides must be gone at once. The ETag keeps the check cheap to send.
            patch_cache_control(response, no_cache=True)
        return response


class RefusalMiddleware(MiddlewareMixin):
    """Turns a Refused error that a view did not catch into a page that gives the reason."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if isinstance(exception, Refused):
            return refusal_page(request, str(exception), exception.status)
        return None
