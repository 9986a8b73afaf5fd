"""Reports, and what librarians decide."""

from datetime import timedelta
from typing import Any

from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from community import visibility
from community.action_guards import acting, checked, moderating, require
from community.contributions.actions import locked
from community.contributions.models import MAX_REASON
from community.errors import Conflict, Refused
from community.models import Contribution, Notice, Policy, Report, State, User
from community.moderation.models import Deed

# For each decision, the states that it can be made in, and the state that it leads to.
DECISIONS: dict[str, tuple[tuple[State, ...], State]] = {
    Deed.APPROVE: ((State.HELD,), State.PUBLISHED),
    Deed.DISMISS: ((State.PUBLISHED,), State.PUBLISHED),
    Deed.RESTORE: ((State.HIDDEN,), State.PUBLISHED),
    Deed.HIDE: ((State.HELD, State.PUBLISHED), State.HIDDEN),
}


def _conflict() -> Conflict:
    return Conflict(_("Someone changed this a moment ago. Check it, and try again."))


def _need(reason: str) -> None:
    if not checked(reason, MAX_REASON):
        raise Refused(_("Give a reason. The writer will see it."))


def report(user: User, item: Contribution, reason: str) -> None:
    """A report hides nothing by itself, or a few readers could silence another."""
    with acting(user, "report") as event:
        require(visibility.public(Contribution).filter(pk=item.pk).exists())
        given = {"reason": checked(reason, MAX_REASON)}
        Report.objects.update_or_create(contribution=item, reporter=user, is_open=True, defaults=given)
        event.contribution = item


def decide(user: User, item: Contribution, version: int, deed: str, reason: str = "") -> None:
    """`version` is the one that the librarian saw: a text that has changed since needs a new look."""
    with moderating(user, deed, reason) as event:
        item, (before, after) = locked(item), DECISIONS[deed]
        if item.version != version or item.state not in before:
            raise _conflict()
        item.move_to(after)
        item.swept_from = ""
        if deed == Deed.HIDE:
            _need(reason)
            item.reason = event.reason
            if item.author:
                Notice.objects.update_or_create(
                    user=item.author, contribution=item, defaults={"is_read": False}
                )
        item.save()
        item.reports.update(is_open=False)
        event.contribution, event.subject = item, item.author


def locked_reader(reader: User) -> User:
    reader = User.objects.select_for_update(no_key=True).get(pk=reader.pk)
    if reader.is_superuser or reader.get_all_permissions():
        raise Refused(_("This cannot be done to a librarian."))
    return reader


def suspend(user: User, reader: User, reason: str, days: int | None = None) -> None:
    with moderating(user, Deed.SUSPEND, reason) as event:
        _need(reason)
        reader = locked_reader(reader)
        if reader.is_suspended:
            raise _conflict()
        reader.suspended_at, reader.suspension_reason = timezone.now(), event.reason
        reader.suspended_until = reader.suspended_at + timedelta(days=days) if days else None
        reader.save()
        event.subject, event.detail = reader, f"{days} d" if days else ""


def reinstate(user: User, reader: User, reason: str = "") -> None:
    with moderating(user, Deed.REINSTATE, reason) as event:
        suspended = User.objects.filter(pk=reader.pk, suspended_at__isnull=False)
        if not suspended.update(suspended_at=None, suspended_until=None, suspension_reason=""):
            raise _conflict()
        event.subject = reader


def sweep(user: User, reader: User, reason: str) -> None:
    """Hide all that the reader has written for others."""
    with moderating(user, Deed.SWEEP, reason) as event:
        _need(reason)
        shown = locked_reader(reader).contributions.filter(state__in=[State.HELD, State.PUBLISHED])
        Report.objects.filter(contribution__in=shown).update(is_open=False)
        count = shown.update(
            swept_from=F("state"), state=State.HIDDEN, reason=event.reason, version=F("version") + 1
        )
        event.subject, event.detail = reader, str(count)


def unsweep(user: User, reader: User, reason: str = "") -> None:
    """What was held is held again, and what was hidden on its own account stays hidden."""
    with moderating(user, Deed.UNSWEEP, reason) as event:
        swept = reader.contributions.filter(state=State.HIDDEN).exclude(swept_from="")
        count = swept.update(state=F("swept_from"), swept_from="", reason="", version=F("version") + 1)
        event.subject, event.detail = reader, str(count)


def set_policy(user: User, version: int, **values: Any) -> None:
    with moderating(user, Deed.POLICY) as event:
        before = Policy.objects.get_or_create(pk=1)[0]
        if not Policy.objects.filter(pk=1, version=version).update(version=version + 1, **values):
            raise _conflict()
        changed = {name: value for name, value in values.items() if getattr(before, name) != value}
        event.detail = ", ".join(
            name if name == "words" else f"{name}={value}" for name, value in changed.items()
        )
