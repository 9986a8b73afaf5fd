"""Shelves and ratings, book lists, and the rows of imports that wait for a choice."""

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from community.accounts.models import User
from community.contributions.models import Contribution
from graph.models import Resource

RATINGS = range(1, 6)


class Shelf(models.TextChoices):
    """The three shelves that every reader has."""

    WANT = "want", _("Want to read")
    READING = "reading", _("Reading now")
    READ = "read", _("Have read")


class Shelving(models.Model):
    """One reader's shelf or rating, or both, for one work."""

    user = models.ForeignKey(User, models.CASCADE, related_name="shelvings")
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="+")
    # The work's title, to show if the work leaves the catalogue.
    title = models.TextField(blank=True)
    shelf = models.CharField(max_length=10, choices=Shelf, blank=True)
    rating = models.PositiveSmallIntegerField(null=True, blank=True)
    read_on = models.DateField(null=True, blank=True)
    updated = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["user", "resource"], name="one_shelving"),
            models.CheckConstraint(condition=models.Q(rating__range=(1, 5)), name="one_to_five_stars"),
        ]

    def __str__(self) -> str:
        return self.title


class BookList(Contribution):
    """A named list of works, with an optional description. A featured one is shown on the home page."""

    needs_title = True
    needs_body = False

    is_featured = models.BooleanField(default=False)

    def get_absolute_url(self) -> str:
        return reverse("community:list", args=[self.pk])


class ListItem(models.Model):
    """A work at its position on a book list."""

    booklist = models.ForeignKey(BookList, models.CASCADE, related_name="items")
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="+")
    position = models.PositiveIntegerField()

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["booklist", "resource"], name="once_on_a_list")]

    def __str__(self) -> str:
        return self.resource_id


class ImportRow(models.Model):
    """A row of an imported file that waits for the reader to say which book it is."""

    user = models.ForeignKey(User, models.CASCADE, related_name="import_rows")
    title = models.TextField()
    author = models.TextField(blank=True)
    shelf = models.CharField(max_length=10, choices=Shelf, blank=True)
    rating = models.PositiveSmallIntegerField(null=True, blank=True)
    read_on = models.DateField(null=True, blank=True)
    # The IDs of the works that it may be.
    candidates = models.JSONField(default=list)

    def __str__(self) -> str:
        return self.title
