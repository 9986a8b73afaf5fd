"""The guards that actions share: one transaction, the permission, the rate limit and the audit row."""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from community.contributions.models import MAX_REASON
from community.errors import Forbidden, RateLimited, Refused
from community.models import Event, User

MINUTE = 60
HOUR = 60 * MINUTE
DAY = 24 * HOUR
# For each action of a reader, its limits as (times allowed, period in seconds).
RATE_LIMITS = {
    "write": [(10, MINUTE), (200, DAY)],
    "edit": [(20, MINUTE)],
    "delete": [(60, MINUTE)],
    "tag": [(40, MINUTE), (500, DAY)],
    "report": [(20, HOUR)],
    "shelve": [(120, MINUTE)],
    "import": [(10, HOUR)],
    "account": [(30, HOUR)],
}
# Control characters other than tab and line feed, and two non-characters.
_UNSTORABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]")


@contextmanager
def reader_action(user: User, action: str, *, private: bool = False) -> Iterator[Event]:
    """Run a reader's action in a transaction, after checking for suspension and the rate limit.

    Yields the audit event, which is saved when the block ends. `action` is a key of RATE_LIMITS. A
    `private` action shows nothing new to others, so a suspended reader may do it too.
    """
    with transaction.atomic():
        # The lock makes a user's actions take turns, so that rate limits and checks for a double click
        # see all the earlier ones.
        current = User.objects.select_for_update(no_key=True).filter(pk=user.pk, is_active=True).first()
        if not current or (current.is_suspended and not private):
            raise Forbidden(_("Your account is suspended, so you cannot write for others to see."))
        if not user.can_moderate:
            _check_rate_limit(user, action)
        event = Event(actor=user, action=action)
        yield event
        event.save()


@contextmanager
def moderator_action(user: User, action: str, reason: str = "") -> Iterator[Event]:
    """Run a moderator's action in a transaction, after checking the permission.

    Yields the audit event, which is saved when the block ends. `action` is an AuditAction.
    """
    require(user.can_moderate)
    with transaction.atomic():
        event = Event(actor=user, action=action, reason=clean_text(reason, MAX_REASON))
        yield event
        event.save()


def require(allowed: bool) -> None:
    """Raise Forbidden unless `allowed` is true."""
    if not allowed:
        raise Forbidden(_("You do not have permission to do that."))


def clean_text(text: str, max_length: int) -> str:
    """Return the text stripped, and without the control characters that PostgreSQL and XML cannot hold.

    Raises Refused if it is then longer than `max_length`.
    """
    text = _UNSTORABLE.sub("", text).strip()
    if len(text) > max_length:
        raise Refused(
            _("The text has %(length)d characters, and the limit is %(most)d.")
            % {"length": len(text), "most": max_length}
        )
    return text


def _check_rate_limit(user: User, action: str) -> None:
    now = timezone.now()
    for count, seconds in RATE_LIMITS[action]:
        recent = user.events.filter(action=action, at__gt=now - timedelta(seconds=seconds)).order_by("-at")
        # If there is a `count`th latest event, the limit is full until that one leaves the period.
        if blocking := recent[count - 1 : count].first():
            wait = math.ceil(seconds - (now - blocking.at).total_seconds())
            message = _("That was a lot in a short time. Please try again in %(minutes)d min.")
            raise RateLimited(message % {"minutes": math.ceil(wait / MINUTE)}, wait)
