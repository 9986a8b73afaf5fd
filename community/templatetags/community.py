"""The community's parts of the catalogue's pages."""

from typing import Any

from django import template
from django.db.models import Case, Sum, When, Window
from django.utils.safestring import SafeString

from community import visibility
from community.comments.models import DISCUSSED
from community.comments.queries import PAGE, comments_on
from community.contributions import markup
from community.contributions.forms import TextForm
from community.contributions.locations import placed, with_places
from community.contributions.models import Sort
from community.models import Article, BookList, Comment, Contribution, Mention, State, Tagging
from community.resources import about, traces
from community.shelves.models import Shelf
from community.shelves.queries import with_covers
from community.summary import summary_of
from graph.directory.read import Entry
from graph.kinds import Kind

register = template.Library()


def _page(context: template.Context, **more: Any) -> dict[str, Any]:
    return {"viewer": context.get("viewer"), "request": context.get("request"), **more}


@register.inclusion_tag("community/_readers_panel.html", takes_context=True)
def readers_panel(context: template.Context, work: Entry) -> dict[str, Any]:
    found = _page(context, work=work, summary=summary_of(work.id))
    if viewer := found["viewer"]:
        found |= {
            "mine": visibility.shelvings(viewer, viewer).filter(about(work.id)).first(),
            "my_tags": visibility.own(Tagging, viewer)
            .filter(about(work.id), tag__is_banned=False)
            .select_related("tag"),
            "my_lists": visibility.own(BookList, viewer).order_by("-pk"),
            "shelves": Shelf.choices,
            "stars": range(1, 6),
        }
    return found


@register.inclusion_tag("community/_discussion.html", takes_context=True)
def discussion(context: template.Context, entry: Entry) -> dict[str, Any]:
    if entry.kind not in DISCUSSED:
        return {}
    found, present = _page(context, entry=entry, form=TextForm(), rows=[], count=0), traces(entry.id)
    if Comment in present:
        # Counted in the same query, and only those that everyone sees.
        count = Window(Sum(Case(When(visibility.is_public(Comment), then=1), default=0)))
        if rows := list(comments_on(entry.id, found["viewer"]).annotate(public_count=count)[: PAGE + 1]):
            found |= {"rows": rows[:PAGE], "has_more": len(rows) > PAGE, "count": rows[0].public_count}
    if entry.kind is Kind.WORK and Mention in present:
        naming = visibility.public(Contribution).filter(
            pk__in=Mention.objects.filter(about(entry.id)).values("contribution")
        )
        elsewhere = naming.exclude(about(entry.id, "comment__resource")).order_by("-published")
        found["mentions"] = placed(with_places(elsewhere)[:10], None, public=True)
    return found


@register.inclusion_tag("community/_home.html")
def from_the_librarians() -> dict[str, Any]:
    return {
        "rows": visibility.public(Article).select_related("author").order_by("-published")[:3],
        "lists": with_covers(
            visibility.public(BookList).filter(is_featured=True).order_by("-published")[:2], 6
        ),
    }


@register.filter
def threaded(comments: list[Comment]) -> list[tuple[Comment, bool]]:
    """Each with whether it begins a run of replies whose parent is not shown above it."""
    threads = [None, *(each.parent_id or each.pk for each in comments)]
    return [
        (each, bool(each.parent_id) and each.parent_id != threads[at]) for at, each in enumerate(comments)
    ]


@register.filter
def rendered(item: Contribution) -> SafeString:
    return markup.html(item.body, item.links, headings=item.sort == Sort.ARTICLE)


@register.filter
def excerpt(item: Contribution) -> str:
    return markup.plain(item.body[:2000])


@register.filter
def is_published(item: Contribution) -> bool:
    return item.state == State.PUBLISHED


@register.filter
def as_stars(rating: float | None) -> str:
    return ("★" * int((rating or 0) + 0.5)).ljust(5, "☆")
