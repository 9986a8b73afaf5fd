from collections.abc import Callable

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe
from django_stubs_ext import StrOrPromise

from explore.search_filters import asked_subset, panel
from explore.spreadsheets import csv_response
from explore.statistics import awards, lengths, origins, trends, years
from explore.statistics.figures import Figure
from explore.subsets import Subset
from graph.kinds import Kind
from web.pagination import Link

# By the last part of its address. The first is the section's front page.
PAGES: dict[str, tuple[StrOrPromise, Callable[[Subset], list[Figure]]]] = {
    "themes": (_("Themes"), trends.themes),
    "genres": (_("Genres"), trends.genres),
    "length": (_("Length"), lengths.lengths),
    "awards": (_("Awards"), awards.awards),
    "years": (_("Years"), years.years),
    "translations": (_("Translations"), origins.translations),
    "gender": (_("Gender"), origins.genders),
}


@require_safe
def statistics(request: HttpRequest, name: str = next(iter(PAGES))) -> HttpResponse:
    if name not in PAGES:
        raise Http404
    subset = asked_subset(request, Kind.WORK)
    title, count = PAGES[name]
    figures, selection = count(subset), subset.selection
    if key := request.GET.get("csv"):
        figure = next((each for each in figures if each.key == key), None)
        if not figure:
            raise Http404
        return csv_response("-".join(dict.fromkeys([name, key])), figure.spreadsheet())
    query = selection.url if selection.text or selection.is_narrowed else ""
    tabs = [
        Link(page[0], reverse("statistics", args=[key]) + query, key == name) for key, page in PAGES.items()
    ]
    context = {"title": title, "figures": figures, "tabs": tabs}
    return render(request, "explore/statistics.html", panel(request, subset) | context)
