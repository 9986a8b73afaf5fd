"""The facet panel as search/_facets.html lays it out: which sections are open, and where each link leads."""

from dataclasses import dataclass

from graph.rdf.terms import Text
from search.facets import DECADE, Facet
from search.panel import Group, Value
from search.selection import Choice, Selection

OPEN_SECTIONS = 3


@dataclass(frozen=True)
class Option:
    """One value of a facet, with the addresses that a reader can go to from it."""

    id: str
    name: str
    text: Text
    count: int
    # The CSS class that indents it under a broader value.
    indent: str
    chosen: bool
    # Chooses the value, or takes the choice back. With a long query, a form chooses, and this is empty.
    url: str
    # Leaves out whatever has the value. It is empty for a chosen value and for a decade.
    exclude_url: str


@dataclass(frozen=True)
class Section:
    """One facet of the panel, which the reader can fold and unfold."""

    facet: Facet
    options: list[Option]
    is_open: bool
    has_year_form: bool
    # Whether to offer "Show more".
    can_expand: bool


def sections(groups: list[Group], selection: Selection, expanded: str) -> list[Section]:
    """Lay out the facets that have values. The first few, those in use and the `expanded` one are open."""
    has_years = selection.year_from is not None or selection.year_to is not None
    # Appending to one address is much quicker than encoding a new selection for each of a hundred values.
    url_prefix = f"{selection.url}&" if selection.parameters else selection.url
    result = []
    for position, group in enumerate(group for group in groups if group.values):
        is_expanded = group.facet.name == expanded
        is_decade = group.facet.name == DECADE.name
        is_in_use = group.has_choice or (is_decade and has_years)
        section = Section(
            facet=group.facet,
            options=[_option(group.facet, value, selection, url_prefix) for value in group.values],
            is_open=position < OPEN_SECTIONS or is_in_use or is_expanded,
            has_year_form=is_decade,
            can_expand=group.has_more and not is_expanded,
        )
        result.append(section)
    return result


def _option(facet: Facet, value: Value, selection: Selection, url_prefix: str) -> Option:
    exclude_url = ""
    if value.chosen:
        url = selection.without(Choice(facet, value.id)).url
    elif selection.has_long_text:
        url = ""
    elif facet.name == DECADE.name:
        url = selection.within_years(int(value.id), int(value.id) + 9).url
    else:
        url = f"{url_prefix}{facet.name}={value.id}"
        exclude_url = f"{url_prefix}{facet.name}=-{value.id}"
    return Option(
        id=value.id,
        name=value.ref.name,
        text=value.ref.text,
        count=value.count,
        indent=f"depth-{value.depth}",
        chosen=value.chosen,
        url=url,
        exclude_url=exclude_url,
    )
