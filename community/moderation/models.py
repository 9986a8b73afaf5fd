from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from community.accounts.models import User
from community.contributions.models import Contribution


class Mode(models.TextChoices):
    OPEN = "open", _("Publish at once")
    NEWCOMERS = "newcomers", _("Hold newcomers’ first posts")
    ALL = "all", _("Hold everything")


class Policy(models.Model):
    """There is one row at most."""

    mode = models.CharField(max_length=10, choices=Mode, default=Mode.NEWCOMERS)
    trusted_after = models.PositiveSmallIntegerField(default=2)
    most_links = models.PositiveSmallIntegerField(default=2)
    words = models.TextField(blank=True)
    version = models.PositiveIntegerField(default=0)

    def __str__(self) -> str:
        return self.mode

    @classmethod
    def current(cls) -> "Policy":
        return cls.objects.first() or cls(pk=1)


class Report(models.Model):
    contribution = models.ForeignKey(Contribution, models.CASCADE, related_name="reports")
    reporter = models.ForeignKey(User, models.CASCADE, related_name="reports")
    reason = models.TextField()
    created = models.DateTimeField(default=timezone.now)
    is_open = models.BooleanField(default=True, db_index=True)

    def __str__(self) -> str:
        return self.reason


class Deed(models.TextChoices):
    """What the audit log shows."""

    APPROVE = "approve", _("Approved")
    HIDE = "hide", _("Hidden")
    RESTORE = "restore", _("Restored")
    DISMISS = "dismiss", _("Reports dismissed")
    SUSPEND = "suspend", _("Suspended")
    REINSTATE = "reinstate", _("Suspension lifted")
    SWEEP = "sweep", _("All writing hidden")
    UNSWEEP = "unsweep", _("All writing restored")
    RESET = "reset", _("Password link made")
    MERGE = "merge", _("Tags merged")
    BAN = "ban", _("Tag banned")
    UNBAN = "unban", _("Tag allowed")
    ARRANGE = "arrange", _("Topic pinned, locked or moved")
    BOARD = "board", _("Board saved")
    FEATURE = "feature", _("Home page changed")
    POLICY = "policy", _("Policy changed")
    ROLE = "role", _("Role changed")


class Event(models.Model):
    """A row for each action. Rate limits count them. They hold no reader's text, and no book."""

    actor = models.ForeignKey(User, models.SET_NULL, null=True, related_name="events")
    # A Deed, or a key of `acting.LIMITS`.
    action = models.CharField(max_length=12, db_index=True)
    contribution = models.ForeignKey(Contribution, models.SET_NULL, null=True, related_name="+")
    subject = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    detail = models.TextField(blank=True)
    reason = models.TextField(blank=True)
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        indexes = [models.Index(fields=["actor", "action", "at"])]

    def __str__(self) -> str:
        return str(Deed(self.action).label) if self.action in Deed.values else self.action
