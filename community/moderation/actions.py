"""Readers' reports, and the decisions that moderators make about texts, readers and the policy."""

from datetime import timedelta
from typing import Any

from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from community import visibility
from community.action_guards import clean_text, moderator_action, reader_action, require
from community.contributions.actions import lock_for_update
from community.contributions.models import MAX_REASON
from community.errors import Conflict, Refused
from community.models import Contribution, Notice, Policy, Report, State, User
from community.moderation.models import AuditAction

# For each decision, the states that it can be made in, and the state that it leads to.
DECISIONS: dict[str, tuple[tuple[State, ...], State]] = {
    AuditAction.APPROVE: ((State.HELD,), State.PUBLISHED),
    AuditAction.DISMISS: ((State.PUBLISHED,), State.PUBLISHED),
    AuditAction.RESTORE: ((State.HIDDEN,), State.PUBLISHED),
    AuditAction.HIDE: ((State.HELD, State.PUBLISHED), State.HIDDEN),
}


def _conflict() -> Conflict:
    return Conflict(_("Someone changed this a moment ago. Check it, and try again."))


def _require_reason(reason: str) -> None:
    if not clean_text(reason, MAX_REASON):
        raise Refused(_("Give a reason. The writer will see it."))


def report(user: User, item: Contribution, reason: str) -> None:
    """Report a public contribution to the moderators, or update the user's open report of it.

    A report hides nothing by itself, or a few readers could silence another.
    """
    with reader_action(user, "report") as event:
        require(visibility.public(Contribution).filter(pk=item.pk).exists())
        defaults = {"reason": clean_text(reason, MAX_REASON)}
        Report.objects.update_or_create(contribution=item, reporter=user, is_open=True, defaults=defaults)
        event.contribution = item


def decide(user: User, item: Contribution, version: int, action: str, reason: str = "") -> None:
    """Make one of the DECISIONS on a contribution, and close its reports. Hiding needs a reason.

    `version` is the one that the moderator saw. A text that has changed since needs a new look, so it
    raises Conflict.
    """
    with moderator_action(user, action, reason) as event:
        item = lock_for_update(item)
        allowed_states, new_state = DECISIONS[action]
        if item.version != version or item.state not in allowed_states:
            raise _conflict()
        item.move_to(new_state)
        item.swept_from = ""
        if action == AuditAction.HIDE:
            _require_reason(reason)
            item.reason = event.reason
            if item.author:
                Notice.objects.update_or_create(
                    user=item.author, contribution=item, defaults={"is_read": False}
                )
        item.save()
        item.reports.update(is_open=False)
        event.contribution = item
        event.subject = item.author


def lock_reader(reader: User) -> User:
    """Lock the reader's row and return a fresh copy of it. Raises Refused if the account is a librarian's."""
    reader = User.objects.select_for_update(no_key=True).get(pk=reader.pk)
    if reader.is_superuser or reader.get_all_permissions():
        raise Refused(_("This cannot be done to a librarian."))
    return reader


def suspend(user: User, reader: User, reason: str, days: int | None = None) -> None:
    """Stop a reader from writing for others, for some days or until the suspension is lifted."""
    with moderator_action(user, AuditAction.SUSPEND, reason) as event:
        _require_reason(reason)
        reader = lock_reader(reader)
        if reader.is_suspended:
            raise _conflict()
        reader.suspended_at = timezone.now()
        reader.suspension_reason = event.reason
        reader.suspended_until = reader.suspended_at + timedelta(days=days) if days else None
        reader.save()
        event.subject = reader
        event.detail = f"{days} d" if days else ""


def reinstate(user: User, reader: User, reason: str = "") -> None:
    """Lift a reader's suspension. Raises Conflict if there is none."""
    with moderator_action(user, AuditAction.REINSTATE, reason) as event:
        suspended = User.objects.filter(pk=reader.pk, suspended_at__isnull=False)
        if not suspended.update(suspended_at=None, suspended_until=None, suspension_reason=""):
            raise _conflict()
        event.subject = reader


def hide_all_writing(user: User, reader: User, reason: str) -> None:
    """Hide all of a reader's published and held contributions, and remember the state that each had."""
    with moderator_action(user, AuditAction.HIDE_ALL, reason) as event:
        _require_reason(reason)
        visible_or_held = lock_reader(reader).contributions.filter(state__in=[State.HELD, State.PUBLISHED])
        Report.objects.filter(contribution__in=visible_or_held).update(is_open=False)
        count = visible_or_held.update(
            swept_from=F("state"), state=State.HIDDEN, reason=event.reason, version=F("version") + 1
        )
        event.subject = reader
        event.detail = str(count)


def restore_all_writing(user: User, reader: User, reason: str = "") -> None:
    """Undo `hide_all_writing`. What was held is held again, and what was hidden separately stays hidden."""
    with moderator_action(user, AuditAction.RESTORE_ALL, reason) as event:
        swept = reader.contributions.filter(state=State.HIDDEN).exclude(swept_from="")
        count = swept.update(state=F("swept_from"), swept_from="", reason="", version=F("version") + 1)
        event.subject = reader
        event.detail = str(count)


def set_policy(user: User, version: int, **values: Any) -> None:
    """Change fields of the moderation policy. Raises Conflict if it is no longer at `version`."""
    with moderator_action(user, AuditAction.POLICY) as event:
        old_policy = Policy.objects.get_or_create(pk=1)[0]
        if not Policy.objects.filter(pk=1, version=version).update(version=version + 1, **values):
            raise _conflict()
        changed = {name: value for name, value in values.items() if getattr(old_policy, name) != value}
        # The word list is too long to log, so only its name is.
        event.detail = ", ".join(
            name if name == "words" else f"{name}={value}" for name, value in changed.items()
        )
