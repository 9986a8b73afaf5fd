from contextlib import suppress
from typing import Any

from django.conf import settings
from django.db import Error
from django.http import HttpRequest

from community import visibility
from community.moderation.queue import waiting
from community.view_helpers import viewer_of


def account(request: HttpRequest) -> dict[str, Any]:
    context: dict[str, Any] = {"viewer": None, "sends_mail": settings.SENDS_MAIL}
    # Error pages are drawn with this too, also when the database is down.
    with suppress(Error):
        if viewer := viewer_of(request):
            context |= {
                "viewer": viewer,
                "notice_count": visibility.notices(viewer).filter(is_read=False).count(),
                "queue_count": waiting(viewer).count() if viewer.can_moderate else 0,
            }
    return context
