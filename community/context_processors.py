"""The template variables that describe the signed-in user."""

from contextlib import suppress
from typing import Any

from django.conf import settings
from django.db import Error
from django.http import HttpRequest

from community import visibility
from community.moderation.queue import queued_contributions
from community.view_helpers import viewer_of


def account(request: HttpRequest) -> dict[str, Any]:
    """Give every template `viewer`, `sends_mail`, and the counts of unread notices and queued items."""
    context: dict[str, Any] = {"viewer": None, "sends_mail": settings.SENDS_MAIL}
    # Error pages are drawn with this too, also when the database is down.
    with suppress(Error):
        if viewer := viewer_of(request):
            context |= {
                "viewer": viewer,
                "notice_count": visibility.notices(viewer).filter(is_read=False).count(),
                "queue_count": queued_contributions(viewer).count() if viewer.can_moderate else 0,
            }
    return context
