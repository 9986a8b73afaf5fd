from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from community import visibility
from community.contributions.forms import Form
from community.contributions.views import written
from community.models import Tag, Tagging, User
from community.resources import about, cards_of, thing_or_404
from community.tags import actions, queries
from community.view_helpers import form_page, paged, signed_in
from graph.kinds import Kind
from web.pagination import PAGE_SIZE
from web.views import localized_catalogue


class TagsForm(Form):
    tags = forms.CharField(
        label=_("Add tags"),
        help_text=_("Separate tags with commas."),
        max_length=1000,
        widget=forms.TextInput({"list": "tag-suggestions", "autocomplete": "off"}),
    )


@require_safe
def tags(request: HttpRequest) -> HttpResponse:
    text = request.GET.get("q", "")[:100]
    return render(request, "community/tags.html", {"tags": queries.commonest(text, 200), "text": text})


@require_safe
def tag(request: HttpRequest, key: str) -> HttpResponse:
    named = get_object_or_404(Tag, key=queries.key_of(key))
    found = get_object_or_404(visibility.tags(), pk=named.merged_into_id or named.pk)
    if key != found.key.replace(" ", "-"):
        return redirect(found)
    context = paged(request, queries.works_tagged(found), PAGE_SIZE)
    cards = list(cards_of(localized_catalogue(), context["rows"]).values())
    return render(request, "community/tag.html", context | {"tag": found, "cards": cards})


@signed_in
def tag_work(request: HttpRequest, user: User, id: str) -> HttpResponse:
    work = thing_or_404(id, Kind.WORK)

    def add(given: dict[str, Any]) -> HttpResponse:
        added = actions.add_tags(user, work, [name for name in given["tags"].split(",") if name.strip()])
        return written(request, min(added, key=lambda each: not each.hold))

    others = visibility.public(Tagging).filter(about(work.id)).exclude(author=user).select_related("tag")
    return form_page(
        request,
        TagsForm,
        add,
        heading=_("Readers’ tags"),
        template="community/tag_work.html",
        eyebrow=localized_catalogue().ref(work.iri).name,
        suggested=queries.commonest(count=50),
        others={each.tag_id: each for each in others.order_by("-pk")[:500]}.values(),
    )
