"""The moderation policy, readers' reports and the audit log."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from community.accounts.models import User
from community.contributions.models import Contribution


class PolicyMode(models.TextChoices):
    """Whose texts are held, besides those that the word list or the link limit catches."""

    OPEN = "open", _("Publish at once")
    NEWCOMERS = "newcomers", _("Hold newcomers’ first posts")
    ALL = "all", _("Hold everything")


class Policy(models.Model):
    """The library's settings for holding texts. The table has one row at most."""

    mode = models.CharField(max_length=10, choices=PolicyMode, default=PolicyMode.NEWCOMERS)
    trusted_after = models.PositiveSmallIntegerField(default=2)
    most_links = models.PositiveSmallIntegerField(default=2)
    words = models.TextField(blank=True)
    version = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.mode

    @classmethod
    def current(cls) -> "Policy":
        """Return the saved policy, or an unsaved one with the defaults."""
        return cls.objects.first() or cls(pk=1)


class Report(models.Model):
    """A reader's complaint about a contribution. It is open until a decision or deletion closes it."""

    contribution = models.ForeignKey(Contribution, models.CASCADE, related_name="reports")
    reporter = models.ForeignKey(User, models.CASCADE, related_name="reports")
    reason = models.TextField()
    created = models.DateTimeField(default=timezone.now)
    is_open = models.BooleanField(default=True, db_index=True)

    def __str__(self) -> str:
        return self.reason


class AuditAction(models.TextChoices):
    """The actions of librarians that the audit log shows."""

    APPROVE = "approve", _("Approved")
    HIDE = "hide", _("Hidden")
    RESTORE = "restore", _("Restored")
    DISMISS = "dismiss", _("Reports dismissed")
    SUSPEND = "suspend", _("Suspended")
    REINSTATE = "reinstate", _("Suspension lifted")
    HIDE_ALL = "sweep", _("All writing hidden")
    RESTORE_ALL = "unsweep", _("All writing restored")
    PASSWORD_LINK = "reset", _("Password link made")
    MERGE = "merge", _("Tags merged")
    BAN = "ban", _("Tag banned")
    UNBAN = "unban", _("Tag allowed")
    ARRANGE = "arrange", _("Topic pinned, locked or moved")
    BOARD = "board", _("Board saved")
    FEATURE = "feature", _("Home page changed")
    POLICY = "policy", _("Policy changed")
    ROLE = "role", _("Role changed")


class Event(models.Model):
    """A record of one action, for the audit log and for the rate limits to count.

    It holds no text that a reader wrote, and does not say which book was concerned.
    """

    actor = models.ForeignKey(User, models.SET_NULL, null=True, related_name="events")
    # An AuditAction, or a key of `action_guards.RATE_LIMITS`.
    action = models.CharField(max_length=12, db_index=True)
    contribution = models.ForeignKey(Contribution, models.SET_NULL, null=True, related_name="+")
    subject = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    detail = models.TextField(blank=True)
    reason = models.TextField(blank=True)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        indexes = [models.Index(fields=["actor", "action", "at"])]

    def __str__(self) -> str:
        return str(AuditAction(self.action).label) if self.action in AuditAction.values else self.action
