"""The model of comments, and the kinds of resource that take them."""

from django.db import models

from community.contributions.models import Contribution
from graph.kinds import Kind
from graph.models import Resource

COMMENTABLE_KINDS = (Kind.WORK, Kind.AUTHOR, Kind.CHARACTER, Kind.SERIES)


class Comment(Contribution):
    """A reader's comment on a resource of the catalogue, or a reply to such a comment."""

    resource = models.ForeignKey(Resource, models.PROTECT, related_name="+")
    # The comment that began the thread. Replies go one level deep, which a phone has room for.
    parent = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="replies")
