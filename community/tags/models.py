"""Tags, the index of their words, and readers' uses of them."""

from itertools import combinations
from typing import Any

from django.db import models
from django.urls import reverse

from community.contributions.models import Contribution
from graph.models import Resource

MAX_TAG = 40


class Tag(models.Model):
    """A word or phrase that readers put on works. Saving a new one indexes its words in TagWords."""

    name = models.CharField(max_length=MAX_TAG)
    # The name's words as search has them. Spellings with the same key are one tag.
    key = models.CharField(max_length=200, unique=True)
    is_banned = models.BooleanField(default=False)
    merged_into = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+")

    def __str__(self) -> str:
        return self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        is_new = self._state.adding
        super().save(*args, **kwargs)
        if is_new:
            parts = self.key.split()
            phrases = {" ".join(parts[start:stop]) for start, stop in combinations(range(len(parts) + 1), 2)}
            TagWords.objects.bulk_create(TagWords(tag=self, words=phrase) for phrase in phrases)

    def get_absolute_url(self) -> str:
        return reverse("community:tag", args=[self.key.replace(" ", "-")])


class TagWords(models.Model):
    """A word or a run of words in a tag's key, indexed so that a search need not read every tag."""

    tag = models.ForeignKey(Tag, models.CASCADE, related_name="+")
    words = models.CharField(max_length=200, db_index=True)

    def __str__(self) -> str:
        return self.words


class Tagging(Contribution):
    """One reader's tag on one work. Its title is the tag as they gave it."""

    needs_body = False

    tag = models.ForeignKey(Tag, models.PROTECT, related_name="taggings")
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="+")
