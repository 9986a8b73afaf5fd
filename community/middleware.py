from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.cache import patch_cache_control
from django.utils.deprecation import MiddlewareMixin

from community.errors import Refused
from community.view_helpers import refusal


class PrivacyMiddleware(MiddlewareMixin):
    """Keeps what was made for one person out of every cache, and has the rest checked before reuse."""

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
    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        return refusal(request, str(exception), exception.status) if isinstance(exception, Refused) else None
