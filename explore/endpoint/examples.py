"""The query page's examples. Each is a file in explore/queries/, and finds something in the demo."""

import re

from django.utils.translation import gettext_lazy as _

from graph.rdf.sparql import query
from graph.vocabulary import PREFIXES

TITLES = {
    "themes": _("The commonest themes"),
    "awards": _("Themes of award winners"),
    "decades": _("Editions and their length by decade"),
    "translators": _("The busiest translators"),
    "places": _("Where stories are set"),
    "construct": _("Authors and their works as a graph"),
}


def example(name: str) -> str:
    """Return the text of an example query, with declarations of the prefixes that it uses."""
    text = query(f"explore/{name}")
    used = [prefix for prefix in PREFIXES if re.search(rf"\b{prefix}:", text)]
    return "".join(f"PREFIX {prefix}: <{PREFIXES[prefix]}>\n" for prefix in used) + "\n" + text
