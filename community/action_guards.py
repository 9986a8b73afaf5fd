"""What every action shares: one transaction, the permission, the rate limit and the audit row."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from community.contributions.models import MAX_REASON
from community.errors import Forbidden, Refused, TooFast
from community.models import Event, User

MINUTE, HOUR, DAY = 60, 3600, 86_400
# For each action of a reader, how many times in how many seconds.
LIMITS = {
    "write": [(10, MINUTE), (200, DAY)],
    "edit": [(20, MINUTE)],
    "delete": [(60, MINUTE)],
    "tag": [(40, MINUTE), (500, DAY)],
    "report": [(20, HOUR)],
    "shelve": [(120, MINUTE)],
    "import": [(10, HOUR)],
    "account": [(30, HOUR)],
}


@contextmanager
def acting(user: User, action: str, *, private: bool = False) -> Iterator[Event]:
    """A reader's action. One that is `private` shows nothing new to others, so suspension does not bar it."""
    with transaction.atomic():
        # One user's actions take turns, so that a limit or a double click is judged on all before it.
        current = User.objects.select_for_update(no_key=True).filter(pk=user.pk, is_active=True).first()
        if not current or (current.is_suspended and not private):
            raise Forbidden(_("Your account is suspended, so you cannot write for others to see."))
        if not user.can_moderate:
            _keep_pace(user, action)
        event = Event(actor=user, action=action)
        yield event
        event.save()


@contextmanager
def moderating(user: User, deed: str, reason: str = "") -> Iterator[Event]:
    require(user.can_moderate)
    with transaction.atomic():
        event = Event(actor=user, action=deed, reason=checked(reason, MAX_REASON))
        yield event
        event.save()


def require(allowed: bool) -> None:
    if not allowed:
        raise Forbidden(_("You do not have permission to do that."))


def checked(text: str, most: int) -> str:
    """Without the control characters that PostgreSQL and XML cannot hold."""
    text = "".join(
        c for c in text.replace("\r\n", "\n") if c in "\n\t" or (c >= " " and c not in "\ufffe\uffff")
    )
    text = text.strip()
    if len(text) > most:
        raise Refused(
            _("The text has %(length)d characters, and the limit is %(most)d.")
            % {"length": len(text), "most": most}
        )
    return text


def _keep_pace(user: User, action: str) -> None:
    now = timezone.now()
    for count, seconds in LIMITS[action]:
        recent = user.events.filter(action=action, at__gt=now - timedelta(seconds=seconds)).order_by("-at")
        for event in recent[count - 1 : count]:
            wait = math.ceil(seconds - (now - event.at).total_seconds())
            message = _("That was a lot in a short time. Please try again in %(minutes)d min.")
            raise TooFast(message % {"minutes": math.ceil(wait / MINUTE)}, wait)
