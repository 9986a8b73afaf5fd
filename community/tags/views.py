"""The pages of readers' tags."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from community import visibility
from community.contributions.forms import Form
from community.contributions.views import redirect_to_saved
from community.models import Tag, Tagging, User
from community.resources import about, cards_by_id, entry_or_404
from community.tags import actions, queries
from community.view_helpers import form_page, paginate, sign_in_required
from graph.kinds import Kind
from web.pagination import PAGE_SIZE
from web.views import localized_catalogue


class TagsForm(Form):
    """A form for tags that are separated by commas."""

    tags = forms.CharField(
        label=_("Add tags"),
        help_text=_("Separate tags with commas."),
        max_length=1000,
        widget=forms.TextInput({"list": "tag-suggestions", "autocomplete": "off"}),
    )


@require_safe
def tags(request: HttpRequest) -> HttpResponse:
    """List the most used tags, or those with a word that begins with `?q=`."""
    text = request.GET.get("q", "")[:100]
    return render(request, "community/tags.html", {"tags": queries.most_used_tags(text, 200), "text": text})


@require_safe
def tag_detail(request: HttpRequest, key: str) -> HttpResponse:
    """List the works that have a tag. Another spelling, or a merged tag, redirects to the tag's own URL."""
    named = get_object_or_404(Tag, key=queries.tag_key(key))
    tag = get_object_or_404(visibility.tags(), pk=named.merged_into_id or named.pk)
    if key != tag.key.replace(" ", "-"):
        return redirect(tag)
    context = paginate(request, queries.works_tagged(tag), PAGE_SIZE)
    cards = list(cards_by_id(localized_catalogue(), context["rows"]).values())
    return render(request, "community/tag.html", context | {"tag": tag, "cards": cards})


@sign_in_required
def tag_work(request: HttpRequest, user: User, id: str) -> HttpResponse:
    """Show the form for tagging a work and save it. The page also has links to report others' tags."""
    work = entry_or_404(id, Kind.WORK)

    def add(data: dict[str, Any]) -> HttpResponse:
        added = actions.add_tags(user, work, [name for name in data["tags"].split(",") if name.strip()])
        # The user is told if any of the tags was held.
        held = [tagging for tagging in added if tagging.hold]
        return redirect_to_saved(request, held[0] if held else added[0])

    others = visibility.public(Tagging).filter(about(work.id)).exclude(author=user).select_related("tag")
    one_per_tag = {tagging.tag_id: tagging for tagging in others.order_by("-pk")[:500]}
    return form_page(
        request,
        TagsForm,
        add,
        heading=_("Readers’ tags"),
        template="community/tag_work.html",
        eyebrow=localized_catalogue().ref(work.iri).name,
        suggested=queries.most_used_tags(count=50),
        reportable=one_per_tag.values(),
    )
