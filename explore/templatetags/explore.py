"""What this app adds to the pages of works, authors and places."""

from typing import Any

from django import template
from django.urls import reverse

from explore.maps.places import places_of_entry
from explore.maps.widget import map_options
from graph.access.localized import LocalizedCatalogue
from graph.directory.read import Entry
from graph.kinds import Kind

register = template.Library()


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
