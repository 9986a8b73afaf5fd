"""What this app adds to the pages of works, authors and places, and the parts of its own pages."""

from typing import Any

from django import template
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from explore.maps import places
from explore.maps.views import canvas
from explore.statistics import charts
from explore.statistics.figures import Cell, Column, Figure, formatted
from graph.access.localized import LocalizedCatalogue
from graph.directory.read import Entry
from graph.kinds import Kind
from web.templatetags.web import grouped, lang

register = template.Library()

_WORK_FORMATS = {"bibframe": "BIBFRAME", "ris": "RIS", "bibtex": "BibTeX"}


@register.simple_tag
def small_map(localized: LocalizedCatalogue, entry: Entry) -> str:
    """The page names the same places in words, which is the map's alternative."""
    found = places.around(localized, entry)
    if not len(found.numbers):
        return ""
    context: dict[str, Any] = {"map": canvas(localized, found, reverse("own-markers", args=[entry.id]))}
    if entry.kind is Kind.PLACE:
        context["stories"] = f"{reverse('map')}?place={entry.id}"
    return render_to_string("explore/_small_map.html", context)


@register.simple_tag
def citation_links(work: Entry) -> SafeString:
    start = reverse("work-as", args=[work.id, "ris"]).removesuffix("ris/")
    markup = '<a href="{}{}/" rel="nofollow">{}</a>'
    return format_html_join("\n", markup, ((start, *each) for each in _WORK_FORMATS.items()))


@register.simple_tag
def chart(figure: Figure) -> SafeString:
    return charts.chart(
        figure, _("Chart: %(title)s. The table after it has the figures.") % {"title": figure.title}
    )


@register.simple_tag
def figure_rows(figure: Figure) -> SafeString:
    """In Python, because a template loop over hundreds of cells would take longer than counting them."""
    rows = (
        (
            lang(row.label),
            row.label.text,
            format_html_join("", "{}", zip(map(_cell, figure.columns, row.cells))),
        )
        for row in figure.rows
    )
    return format_html_join("\n", '<tr><th scope="row"{}>{}</th>{}</tr>', rows)


def _cell(column: Column, cell: Cell) -> SafeString:
    if cell.words is not None:
        return format_html('<td class="words">{}</td>', cell.words.text)
    if cell.works == 0 or (cell.works is None and cell.measure is None):
        return format_html('<td class="muted">{}</td>', "–" if cell.works is None else 0)
    measure = "" if cell.measure is None else formatted(cell.measure, column.decimals)
    if cell.works is None:
        return format_html("<td>{}</td>", measure)
    link = '<a href="{}" rel="nofollow">'
    if measure:
        return format_html(
            f"<td>{{}} <small>{link}({{}})</a></small></td>", measure, cell.url, grouped(cell.works)
        )
    return format_html(f"<td>{link}{{}}</a></td>", cell.url, grouped(cell.works))
