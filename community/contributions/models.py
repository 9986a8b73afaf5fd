"""The base model of all that people write, and the mentions and notices that arise from it."""

from typing import ClassVar, cast

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from community.accounts.models import User
from graph.models import Resource

MAX_TITLE = 150
MAX_TEXT = 10_000
MAX_REASON = 500


class State(models.TextChoices):
    """The stage that a contribution is at, which decides who may see it."""

    PRIVATE = "private", _("Private")
    HELD = "held", _("Waiting for a librarian")
    PUBLISHED = "published", _("Published")
    HIDDEN = "hidden", _("Hidden")
    DELETED = "deleted", _("Deleted")


class ContributionType(models.TextChoices):
    """The values of `Contribution.sort`. Each is the name of a subclass, in lower case."""

    COMMENT = "comment", _("Comment")
    TOPIC = "topic", _("Forum topic")
    POST = "post", _("Forum post")
    TAGGING = "tagging", _("Tag")
    LIST = "booklist", _("Book list")
    ARTICLE = "article", _("Blog post")


class HoldReason(models.TextChoices):
    """Why a contribution is held for a librarian to read."""

    ALL = "all", _("Everything is held")
    NEWCOMER = "newcomer", _("New writer")
    WORD = "word", _("Word on the list")
    LINKS = "links", _("Many links")
    AGAIN = "again", _("Was hidden before")


class Contribution(models.Model):
    """Anything that a person writes for others.

    Its subclasses share this table, so that one moderation queue and one rule of visibility cover them all.
    """

    max_body_length: ClassVar[int] = MAX_TEXT
    needs_title: ClassVar[bool] = False
    needs_body: ClassVar[bool] = True

    # The type of the contribution, which names its subclass.
    sort = models.CharField(max_length=10, choices=ContributionType)
    author = models.ForeignKey(User, models.SET_NULL, null=True, related_name="contributions")
    # Whether the author was a moderator when writing. Stored, so that pages need not look up permissions.
    by_librarian = models.BooleanField(default=False)
    title = models.CharField(max_length=MAX_TITLE, blank=True)
    body = models.TextField(blank=True)
    # The words of the title and body in lower case, for searching: SQLite ignores case only in ASCII.
    folded = models.TextField(blank=True)
    # The ID of the work that each [[Title]] means.
    links = models.JSONField(default=dict, blank=True)
    state = models.CharField(max_length=10, choices=State)
    hold = models.CharField(max_length=10, choices=HoldReason, blank=True)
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
        return self.title or gettext("Untitled")

    def get_absolute_url(self) -> str:
        """Return a permanent URL that redirects to the page where the contribution now is."""
        return reverse("community:go", args=[self.pk])

    @property
    def specific(self) -> "Contribution":
        """The same contribution as an instance of its subclass, such as Comment or Topic."""
        return cast(Contribution, getattr(self, self.sort)) if type(self) is Contribution else self

    @property
    def screened_text(self) -> str:
        """The text that the moderation policy's word list and link limit are applied to."""
        return f"{self.title}\n{self.body}"

    @property
    def is_published(self) -> bool:
        """Whether its own state is published. `visibility.public` also considers its topic and tag."""
        return self.state == State.PUBLISHED

    @property
    def is_held(self) -> bool:
        """Whether it waits for a librarian's approval."""
        return self.state == State.HELD

    @property
    def is_hidden(self) -> bool:
        """Whether a librarian has hidden it."""
        return self.state == State.HIDDEN

    @property
    def is_draft(self) -> bool:
        """Whether it is a blog post that is kept private."""
        return self.sort == ContributionType.ARTICLE and self.state == State.PRIVATE

    @property
    def is_tagging(self) -> bool:
        """Whether it is a tag on a work, which has no body and cannot be edited."""
        return self.sort == ContributionType.TAGGING

    def move_to(self, state: str) -> None:
        """Change the state and raise the version, without saving. Publishing clears hold and reason."""
        self.state = state
        self.version += 1
        if state == State.PUBLISHED:
            self.hold = self.reason = ""
            self.published = self.published or timezone.now()


class Mention(models.Model):
    """A [[Title]] link from a contribution to a work, whose page lists the texts that mention it."""

    contribution = models.ForeignKey(Contribution, models.CASCADE, related_name="mentions")
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="+")

    def __str__(self) -> str:
        return self.resource_id


class Notice(models.Model):
    """Tells a user of a reply or, if the contribution is their own, that a librarian has hidden it."""

    user = models.ForeignKey(User, models.CASCADE, related_name="notices")
    contribution = models.ForeignKey(Contribution, models.CASCADE, related_name="+")
    is_read = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "contribution"], name="one_notice")]

    def __str__(self) -> str:
        return f"{self.contribution_id} to {self.user_id}"
