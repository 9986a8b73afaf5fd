from typing import ClassVar, cast

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as translated
from django.utils.translation import gettext_lazy as _

from community.accounts.models import User
from graph.models import Resource

MAX_TITLE = 150
MAX_TEXT = 10_000
MAX_REASON = 500


class State(models.TextChoices):
    PRIVATE = "private", _("Private")
    HELD = "held", _("Waiting for a librarian")
    PUBLISHED = "published", _("Published")
    HIDDEN = "hidden", _("Hidden")
    DELETED = "deleted", _("Deleted")


class Sort(models.TextChoices):
    """Each value is the name of a subclass of Contribution."""

    COMMENT = "comment", _("Comment")
    TOPIC = "topic", _("Forum topic")
    POST = "post", _("Forum post")
    TAGGING = "tagging", _("Tag")
    LIST = "booklist", _("Book list")
    ARTICLE = "article", _("Blog post")


class Hold(models.TextChoices):
    ALL = "all", _("Everything is held")
    NEWCOMER = "newcomer", _("New writer")
    WORD = "word", _("Word on the list")
    LINKS = "links", _("Many links")
    AGAIN = "again", _("Was hidden before")


class Contribution(models.Model):
    """Anything that a person writes for others. One table, so that one queue and one rule cover it all."""

    most_text: ClassVar[int] = MAX_TEXT
    needs_title: ClassVar[bool] = False
    needs_body: ClassVar[bool] = True

    sort = models.CharField(max_length=10, choices=Sort)
    author = models.ForeignKey(User, models.SET_NULL, null=True, related_name="contributions")
    # As it was at the time of writing, and so that showing a page needs no look at permissions.
    by_librarian = models.BooleanField(default=False)
    title = models.CharField(max_length=MAX_TITLE, blank=True)
    body = models.TextField(blank=True)
    # SQLite compares only ASCII letters without regard to case.
    folded = models.TextField(blank=True)
    # The ID of the work that each [[Title]] means.
    links = models.JSONField(default=dict, blank=True)
    state = models.CharField(max_length=10, choices=State)
    hold = models.CharField(max_length=10, choices=Hold, blank=True)
    # Why a librarian hid it. It stays until one approves.
    reason = models.TextField(blank=True)
    # The state to go back to, if it was hidden with all else that its author wrote.
    swept_from = models.CharField(max_length=10, choices=State, blank=True)
    # Grows with each change. A decision names the version that it was made on.
    version = models.PositiveIntegerField(default=0)
    created = models.DateTimeField(default=timezone.now)
    edited = models.DateTimeField(null=True, blank=True)
    published = models.DateTimeField(null=True, blank=True)

    class Meta:
        indexes = [models.Index(fields=["state", "sort", "published"])]

    def __str__(self) -> str:
        return self.title or translated("Untitled")

    def get_absolute_url(self) -> str:
        """Leads to wherever it now is."""
        return reverse("community:go", args=[self.pk])

    @property
    def specific(self) -> "Contribution":
        return cast(Contribution, getattr(self, self.sort)) if type(self) is Contribution else self

    @property
    def screened_text(self) -> str:
        return f"{self.title}\n{self.body}"

    def move_to(self, state: str) -> None:
        self.state = state
        self.version += 1
        if state == State.PUBLISHED:
            self.hold = self.reason = ""
            self.published = self.published or timezone.now()


class Mention(models.Model):
    contribution = models.ForeignKey(Contribution, models.CASCADE, related_name="mentions")
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return self.resource_id


class Notice(models.Model):
    """Of a reply to the user or, if the text is their own, of a librarian's hiding it."""

    user = models.ForeignKey(User, models.CASCADE, related_name="notices")
    contribution = models.ForeignKey(Contribution, models.CASCADE, related_name="+")
    is_read = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "contribution"], name="one_notice")]

    def __str__(self) -> str:
        return f"{self.contribution_id} to {self.user_id}"
