"""The portal's changes to allauth's behaviour."""

import logging
from types import SimpleNamespace
from typing import Any
from urllib.parse import urlsplit

from allauth.account.adapter import DefaultAccountAdapter
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _

logger = logging.getLogger(__name__)


class Adapter(DefaultAccountAdapter):  # type: ignore[misc]
    """An allauth adapter that does not trust the Host header, and survives a failing mail server."""

    def send_mail(self, template_prefix: str, email: str, context: dict[str, Any]) -> None:
        """Send the mail, if the portal sends any. Links use PUBLIC_URL, whatever the request's Host."""
        if not settings.SENDS_MAIL:
            return
        links = {
            name: settings.PUBLIC_URL + urlsplit(url).path
            for name, url in context.items()
            if name.endswith("_url")
        }
        site = SimpleNamespace(name="Tarinasto", domain=urlsplit(settings.PUBLIC_URL).netloc)
        try:
            super().send_mail(template_prefix, email, context | links | {"current_site": site})
        except OSError as error:
            logger.error("Mail could not be sent: %s", error)
            messages.error(
                self.request, _("The mail could not be sent. Try again later, or ask at the library.")
            )

    def is_safe_url(self, url: str) -> bool:
        # Not ALLOWED_HOSTS, which may be "*".
        return url_has_allowed_host_and_scheme(url, self.request.get_host())

    def get_client_ip(self, request: HttpRequest) -> str:
        """Return the client's address, or the peer's if the request did not pass all the trusted proxies."""
        if request.headers.get("X-Forwarded-For", "").count(",") + 1 < settings.TRUSTED_PROXIES:
            return str(request.META["REMOTE_ADDR"])
        return str(super().get_client_ip(request))
