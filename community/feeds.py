"""Atom feeds. They are the same for everyone, so they hold only what is public."""

from datetime import datetime
from typing import Any

from django.contrib.syndication.views import Feed
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.feedgenerator import Atom1Feed
from django.utils.html import escape
from django.utils.translation import gettext as _

from community import visibility
from community.contributions import markup
from community.contributions.locations import LocatedContribution, locate, select_locations
from community.contributions.models import ContributionType
from community.forums.queries import public_writing
from community.models import Board, Contribution, Topic

FEED_LENGTH = 30


class ForumFeed(Feed):  # type: ignore[type-arg]
    """The feed of a topic, of a board, or of all the forums, depending on the URL's arguments."""

    feed_type = Atom1Feed

    def get_object(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Board | Topic | None:
        if "topic" in kwargs:
            return get_object_or_404(visibility.public(Topic), pk=kwargs["topic"])
        return get_object_or_404(Board, pk=kwargs["board"]) if "board" in kwargs else None

    def title(self, source: Board | Topic | None) -> str:
        return f"{source or _('Forums')} · Tarinasto"

    def link(self, source: Board | Topic | None) -> str:
        return source.get_absolute_url() if source else reverse("community:forums")

    def contributions(self, source: Board | Topic | None) -> QuerySet[Contribution]:
        """Return the public texts that belong in the feed, the newest first."""
        if isinstance(source, Topic):
            return public_writing().filter(Q(pk=source.pk) | Q(post__thread=source))
        if source:
            return public_writing().filter(Q(topic__board=source) | Q(post__thread__board=source))
        return public_writing()

    def items(self, source: Board | Topic | None) -> list[LocatedContribution]:
        return locate(select_locations(self.contributions(source))[:FEED_LENGTH], None, public=True)

    def item_title(self, row: LocatedContribution) -> str:
        return row.place

    def item_description(self, row: LocatedContribution) -> str:
        return escape(markup.to_plain_text(row.item.body))

    def item_link(self, row: LocatedContribution) -> str:
        return row.item.get_absolute_url()

    def item_author_name(self, row: LocatedContribution) -> str:
        return str(row.item.author or _("Former reader"))

    def item_pubdate(self, row: LocatedContribution) -> datetime | None:
        return row.item.published

    def item_updateddate(self, row: LocatedContribution) -> datetime | None:
        return row.item.edited or row.item.published

    def __call__(self, request: Any, *args: Any, **kwargs: Any) -> Any:
        response = super().__call__(request, *args, **kwargs)
        # Hiding a post makes no date newer, so only the ETag can tell that the feed has changed.
        del response["Last-Modified"]
        return response


class BlogFeed(ForumFeed):
    """The feed of the librarians' published blog posts."""

    def title(self, source: object) -> str:
        return f"{_('Blog')} · Tarinasto"

    def link(self, source: object) -> str:
        return reverse("community:blog")

    def contributions(self, source: object) -> QuerySet[Contribution]:
        return visibility.public(Contribution).filter(sort=ContributionType.ARTICLE).order_by("-published")
