"""What this app adds to the pages of works, authors and places, and the facet panel of its own pages."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from django import template
from django.urls import reverse
from django.utils.safestring import SafeString
from django.utils.translation import get_language

from explore.maps.places import places_of_entry
from explore.maps.widget import map_options
from graph.access.localized import LocalizedCatalogue
from graph.directory.read import Entry
from graph.kinds import Kind

register = template.Library()

# A panel is about 50 kB.
MAX_CACHED_PANELS = 32
_panels: dict[Hashable, SafeString] = {}


@register.inclusion_tag("explore/_small_map.html")
def small_map(localized: LocalizedCatalogue, entry: Entry) -> dict[str, Any]:
    """Show a map of a place, or of the places of a work or a person, if any has coordinates.

    The map needs no text alternative of its own, since the page names the same places in words.
    """
    places = places_of_entry(localized, entry)
    if not places:
        return {}
    return {
        "map": map_options(localized, places, reverse("own-markers", args=[entry.id])),
        "stories_url": f"{reverse('map')}?place={entry.id}" if entry.kind is Kind.PLACE else "",
    }


@register.inclusion_tag("explore/_citation_links.html")
def citation_links(work: Entry) -> dict[str, Any]:
    """Show the links to a work as BIBFRAME, RIS and BibTeX."""
    # The addresses differ only in their last part, and reversing one is cheaper than three.
    return {"base_url": reverse("work-as", args=[work.id, "ris"]).removesuffix("ris/")}


@register.simple_tag(takes_context=True)
def facet_panel(context: template.RequestContext) -> SafeString:
    """Include search/_facets.html, from a cache if this process has rendered the same panel lately.

    All the tabs of the maps and the statistics have the same panel, and it can cost more than their own
    content. Nothing is invalidated, since the key holds all that the panel shows.
    """
    panel = template.Engine.get_default().get_template("search/_facets.html")
    sections = tuple(replace(section, options=tuple(section.options)) for section in context["facets"])
    key = (panel, get_language(), context.request.GET.urlencode(), context["selection"], sections)
    html = _panels.get(key)
    if html is None:
        if len(_panels) >= MAX_CACHED_PANELS:
            _panels.clear()
        html = _panels[key] = panel.render(context)
    return html
