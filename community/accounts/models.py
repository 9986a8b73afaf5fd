"""Users and their API tokens."""

from hashlib import sha256

from django.contrib.auth.models import AbstractUser
from django.core.validators import RegexValidator
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

# Latin letters only, so that no name can pass for another's.
NAME_VALIDATORS = [
    RegexValidator(
        r"\A[0-9A-Za-zÀ-ÖØ-öø-ž][0-9A-Za-zÀ-ÖØ-öø-ž_.-]{1,29}\Z",
        _("Use 2 to 30 letters, digits, dots, hyphens or underscores."),
    )
]


class User(AbstractUser):
    """A reader's account. A librarian is a reader with permissions: see `roles`."""

    shelves_are_public = models.BooleanField(default=False)
    suspended_at = models.DateTimeField(null=True, blank=True)
    suspended_until = models.DateTimeField(null=True, blank=True)
    suspension_reason = models.TextField(blank=True)

    class Meta:
        permissions = [("moderate", "Can moderate"), ("publish", "Can write the blog and feature lists")]

    def get_absolute_url(self) -> str:
        return reverse("community:reader", args=[self.pk])

    @property
    def is_suspended(self) -> bool:
        """Whether a suspension is in force now. One without an end date lasts until it is lifted."""
        return bool(self.suspended_at and (not self.suspended_until or self.suspended_until > timezone.now()))

    @property
    def can_write(self) -> bool:
        """Whether the user may write for others to see."""
        return not self.is_suspended

    @property
    def can_moderate(self) -> bool:
        """Whether the user may use the moderation desk and manage the forums."""
        return not self.is_suspended and self.has_perm("community.moderate")

    @property
    def can_publish(self) -> bool:
        """Whether the user may write the blog and put book lists on the home page."""
        return not self.is_suspended and self.has_perm("community.publish")


class Token(models.Model):
    """A reader's key to the API. Only its hash is stored; it is random, so a fast hash is enough."""

    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=60)
    digest = models.CharField(max_length=64, unique=True)
    created = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name

    @staticmethod
    def digest_of(secret: str) -> str:
        """Return the hash under which a token's secret is stored."""
        return sha256(secret.encode()).hexdigest()
