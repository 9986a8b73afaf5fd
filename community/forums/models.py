"""The forums' boards, topics, posts and read marks."""

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext, gettext_noop

from community.accounts.models import User
from community.contributions.models import Contribution

# The names and descriptions of a new portal's boards. These are translated until a librarian rewords them.
FIRST_BOARDS = [
    (gettext_noop("Books and reading"), gettext_noop("What are you reading, and what did you think of it?")),
    (
        gettext_noop("Help me find a book"),
        gettext_noop("Ask for a tip, or for a book whose name you forgot."),
    ),
]
_TRANSLATED = {text for board in FIRST_BOARDS for text in board}


class Board(models.Model):
    """A section of the forums, which holds topics."""

    name = models.CharField(max_length=80)
    description = models.CharField(max_length=200, blank=True)
    position = models.PositiveSmallIntegerField(default=0)

    class Meta:
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return gettext(self.name) if self.name in _TRANSLATED else self.name

    def get_absolute_url(self) -> str:
        return reverse("community:board", args=[self.pk])

    @property
    def translated_description(self) -> str:
        """The description, in the current language if it is one that the portal came with."""
        return gettext(self.description) if self.description in _TRANSLATED else self.description


class Topic(Contribution):
    """A discussion on a board. Its own text is the opening message."""

    needs_title = True

    board = models.ForeignKey(Board, models.PROTECT, related_name="topics")
    is_pinned = models.BooleanField(default=False)
    is_locked = models.BooleanField(default=False)

    def get_absolute_url(self) -> str:
        return reverse("community:topic", args=[self.pk])


class Post(Contribution):
    """A reply in a topic, which may quote an earlier text of that topic."""

    thread = models.ForeignKey(Topic, models.PROTECT, related_name="posts")
    # A reference and not a copy, so that a quote is gone when its source is.
    quoted = models.ForeignKey(Contribution, models.SET_NULL, null=True, blank=True, related_name="+")


class ReadMark(models.Model):
    """The time up to which a user has read a topic."""

    user = models.ForeignKey(User, models.CASCADE, related_name="+")
    topic = models.ForeignKey(Topic, models.CASCADE, related_name="+")
    until = models.DateTimeField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "topic"], name="one_read_mark")]

    def __str__(self) -> str:
        return str(self.until)
