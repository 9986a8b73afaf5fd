"""The statistics pages, and their tables as CSV files."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from explore.search_filters import filter_context, requested_subset
from explore.spreadsheets import csv_response
from explore.statistics.charts import lay_out_chart
from explore.statistics.figures import Figure
from explore.statistics.pages import PAGES, filled_pages
from explore.statistics.tables import format_rows
from graph import catalogue
from graph.kinds import Kind
from web.pagination import Link

# A page's table is open from the start if it is the only one, and has at most this many rows.
MAX_OPEN_ROWS = 30


@require_safe
def statistics(request: HttpRequest, name: str = "") -> HttpResponse:
    """Show one page of statistics for the search in the query string.

    With `csv=KEY`, send the table of that figure as a file instead. Tabs and figures that the catalogue
    has no data for are left out.
    """
    filled = catalogue.current().cached(filled_pages)
    name = name or next(iter(PAGES if "csv" in request.GET else filled or PAGES))
    if name not in PAGES:
        raise Http404
    subset = requested_subset(request, Kind.WORK)
    figures = PAGES[name].make_figures(subset)
    if key := request.GET.get("csv"):
        return _csv_download(name, figures, key)
    query = subset.selection.url if subset.is_filtered else ""
    tabs = [
        Link(page.title, reverse("statistics", args=[key]) + query, key == name)
        for key, page in PAGES.items()
        if key in filled or key == name
    ]
    figures = [figure for figure in figures if figure.has_chart] or figures
    sections = [
        {
            "figure": figure,
            "chart": lay_out_chart(figure),
            "rows": format_rows(figure),
            "is_table_open": len(figures) == 1 and len(figure.rows) <= MAX_OPEN_ROWS,
        }
        for figure in figures
    ]
    context = {"name": name, "title": PAGES[name].title, "sections": sections, "tabs": tabs}
    return render(request, "explore/statistics.html", filter_context(request, subset) | context)


def _csv_download(page_name: str, figures: list[Figure], key: str) -> HttpResponse:
    for figure in figures:
        if figure.key == key:
            file_name = key if key == page_name else f"{page_name}-{key}"
            return csv_response(file_name, figure.spreadsheet())
    raise Http404
