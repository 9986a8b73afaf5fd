"""Tags that put the community's parts on the catalogue's pages, and filters for showing contributions."""

from dataclasses import dataclass
from typing import Any

from django import template
from django.db.models import Case, Sum, When, Window
from django.utils.safestring import SafeString
from django_stubs_ext import StrOrPromise

from community import visibility
from community.comments.models import COMMENTABLE_KINDS
from community.comments.queries import PAGE_SIZE, comments_on
from community.contributions import markup
from community.contributions.forms import TextForm
from community.contributions.locations import LocatedContribution, locate, select_locations
from community.contributions.models import ContributionType
from community.models import Article, BookList, Comment, Contribution, Mention, Tagging
from community.permissions import Permissions, permissions_for
from community.resources import about, models_with_rows
from community.shelves.models import RATINGS, Shelf, Shelving
from community.shelves.queries import with_covers
from community.summary import summary_of
from graph.directory.read import Entry
from graph.kinds import Kind

register = template.Library()


@dataclass(frozen=True)
class ToggleButton:
    """A button that sets a shelf or a rating or, if that is already set, removes it."""

    choice: str | int
    label: StrOrPromise
    is_pressed: bool

    @property
    def value(self) -> str | int:
        """The value that the button posts."""
        return "" if self.is_pressed else self.choice


def _base_context(context: template.Context, **values: Any) -> dict[str, Any]:
    return {"viewer": context.get("viewer"), "request": context.get("request"), **values}


@register.inclusion_tag("community/_shelf_buttons.html", takes_context=True)
def shelf_buttons(context: template.Context, work: Entry) -> dict[str, Any]:
    """Render the buttons that put a work on a shelf. A visitor gets one that leads to signing in."""
    shelving = _own_shelving(context, work)
    shelf = shelving.shelf if shelving else ""
    buttons = [ToggleButton(key, label, key == shelf) for key, label in Shelf.choices]
    return _base_context(context, work=work, buttons=buttons)


@register.inclusion_tag("community/_readers_panel.html", takes_context=True)
def readers_panel(context: template.Context, work: Entry) -> dict[str, Any]:
    """Render a work's rating and tags, and a signed-in reader's forms to rate, tag and list it."""
    panel = _base_context(context, work=work, summary=summary_of(work.id))
    viewer = panel["viewer"]
    if not viewer:
        return panel
    shelving = _own_shelving(context, work)
    rating = (shelving.rating or 0) if shelving else 0
    my_tags = visibility.own(Tagging, viewer).filter(about(work.id), tag__is_banned=False)
    return panel | {
        "rating_buttons": [ToggleButton(n, "★" if n <= rating else "☆", n == rating) for n in RATINGS],
        "my_tags": my_tags.select_related("tag"),
        "my_lists": visibility.own(BookList, viewer).order_by("-pk"),
    }


def _own_shelving(context: template.Context, work: Entry) -> Shelving | None:
    viewer = context.get("viewer")
    return visibility.shelvings(viewer, viewer).filter(about(work.id)).first() if viewer else None


@register.inclusion_tag("community/_discussion.html", takes_context=True)
def discussion(context: template.Context, entry: Entry) -> dict[str, Any]:
    """Render the first page of comments on a resource and, for a work, the texts that mention it."""
    if entry.kind not in COMMENTABLE_KINDS:
        return {}
    section = _base_context(context, entry=entry, form=TextForm(), rows=[], count=0)
    present = models_with_rows(entry.id)
    if Comment in present:
        section |= _first_comments(entry, section["viewer"])
    if entry.kind is Kind.WORK and Mention in present:
        section["mentions"] = _latest_mentions(entry)
    return section


def _first_comments(entry: Entry, viewer: visibility.Viewer) -> dict[str, Any]:
    # The same query counts the comments, and only those that everyone sees.
    public_count = Window(Sum(Case(When(visibility.is_public(Comment), then=1), default=0)))
    rows = list(comments_on(entry.id, viewer).annotate(public_count=public_count)[: PAGE_SIZE + 1])
    if not rows:
        return {}
    return {"rows": rows[:PAGE_SIZE], "has_more": len(rows) > PAGE_SIZE, "count": rows[0].public_count}


def _latest_mentions(work: Entry) -> list[LocatedContribution]:
    """Return the latest public texts that link to the work, except the comments on the work itself."""
    mentions = Mention.objects.filter(about(work.id))
    texts = visibility.public(Contribution).filter(pk__in=mentions.values("contribution"))
    elsewhere = texts.exclude(about(work.id, "comment__resource")).order_by("-published")
    return locate(select_locations(elsewhere)[:10], None, public=True)


@register.inclusion_tag("community/_home.html")
def from_the_librarians() -> dict[str, Any]:
    """Render the featured book lists and the latest blog posts, for the home page."""
    articles = visibility.public(Article).select_related("author").order_by("-published")
    featured = visibility.public(BookList).filter(is_featured=True).order_by("-published")
    return {"rows": articles[:3], "lists": with_covers(featured[:2], count=6)}


@register.simple_tag(takes_context=True)
def get_permissions(context: template.Context, item: Contribution) -> Permissions:
    """Return what the page's `viewer` may do with the item. On a topic's page, its lock counts too."""
    return permissions_for(context.get("viewer"), item, context.get("topic"))


@register.filter
def threaded(comments: list[Comment]) -> list[tuple[Comment, bool]]:
    """Pair each comment with whether it begins a run of replies whose parent is not shown above it."""
    pairs = []
    previous_thread = None
    for comment in comments:
        is_orphan = comment.parent_id is not None and comment.parent_id != previous_thread
        pairs.append((comment, is_orphan))
        previous_thread = comment.parent_id or comment.pk
    return pairs


@register.filter
def rendered(item: Contribution) -> SafeString:
    """Return the contribution's Markdown as safe HTML. Only a blog post may have headings."""
    return markup.to_html(item.body, item.links, headings=item.sort == ContributionType.ARTICLE)


@register.filter
def excerpt(item: Contribution) -> str:
    """Return the beginning of the contribution as plain text, without its spoilers."""
    return markup.to_plain_text(item.body[:2000])


@register.filter
def as_stars(rating: float | None) -> str:
    """Return a rating as five stars, filled up to the nearest whole number."""
    return ("★" * int((rating or 0) + 0.5)).ljust(5, "☆")
