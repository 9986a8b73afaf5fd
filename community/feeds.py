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
from community.contributions.locations import Placed, placed, with_places
from community.contributions.models import Sort
from community.forums.queries import public_writing
from community.models import Board, Contribution, Topic

LENGTH = 30


class ForumFeed(Feed):  # type: ignore[type-arg]
    """Of a topic, of a board, or of all the forums."""

    feed_type = Atom1Feed

    def get_object(self, request: HttpRequest, *args: Any, **asked: Any) -> Board | Topic | None:
        if "topic" in asked:
            return get_object_or_404(visibility.public(Topic), pk=asked["topic"])
        return get_object_or_404(Board, pk=asked["board"]) if "board" in asked else None

    def title(self, place: Board | Topic | None) -> str:
        return f"{place or _('Forums')} · Tarinasto"

    def link(self, place: Board | Topic | None) -> str:
        return place.get_absolute_url() if place else reverse("community:forums")

    def writing(self, place: Board | Topic | None) -> QuerySet[Contribution]:
        if isinstance(place, Topic):
            return public_writing().filter(Q(pk=place.pk) | Q(post__thread=place))
        return public_writing().filter(Q(topic__board=place) | Q(post__thread__board=place) if place else Q())

    def items(self, place: Board | Topic | None) -> list[Placed]:
        return placed(with_places(self.writing(place))[:LENGTH], None, public=True)

    def item_title(self, each: Placed) -> str:
        return each.place

    def item_description(self, each: Placed) -> str:
        return escape(markup.plain(each.item.body))

    def item_link(self, each: Placed) -> str:
        return each.item.get_absolute_url()

    def item_author_name(self, each: Placed) -> str:
        return str(each.item.author or _("Former reader"))

    def item_pubdate(self, each: Placed) -> datetime | None:
        return each.item.published

    def item_updateddate(self, each: Placed) -> datetime | None:
        return each.item.edited or each.item.published

    def __call__(self, request: Any, *args: Any, **asked: Any) -> Any:
        response = super().__call__(request, *args, **asked)
        # Hiding a post makes no date newer, so only the ETag can tell that the feed has changed.
        del response["Last-Modified"]
        return response


class BlogFeed(ForumFeed):
    def title(self, place: object) -> str:
        return f"{_('Blog')} · Tarinasto"

    def link(self, place: object) -> str:
        return reverse("community:blog")

    def writing(self, place: object) -> QuerySet[Contribution]:
        return visibility.public(Contribution).filter(sort=Sort.ARTICLE).order_by("-published")
