"""Words that people attach to things outside the catalogue, such as readers' tags.

They change by the minute and can be hidden at any time, so they are looked up for each search and never
indexed. Each function in SEARCH_ANNOTATIONS gets the forms of one search term, as `words` gives them and
joined by spaces. It returns, by the ID of each thing that has one, the annotation that matched.
"""

from collections.abc import Collection
from dataclasses import dataclass

from django.conf import settings
from django.utils.module_loading import import_string

from graph.access.localized import Ref

SCORE = 12.0


@dataclass(frozen=True)
class Annotation:
    # For the API and for the reader, such as "tags" and "readers' tag".
    field: str
    label: str
    ref: Ref


def annotated(forms: Collection[str]) -> dict[str, Annotation]:
    return {
        id: found for path in settings.SEARCH_ANNOTATIONS for id, found in import_string(path)(forms).items()
    }
