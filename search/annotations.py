"""Words that people attach to things outside the catalogue, such as readers' tags.

They change by the minute and can be hidden at any time, so they are looked up for each search and never
indexed.
"""

from collections.abc import Collection

from graph import extensions
from graph.extensions import Annotation

# What a matching annotation is worth, on the scale of `indexed_fields.SCORES`.
SCORE = 12.0


def find_annotations(forms: Collection[str]) -> dict[str, Annotation]:
    """Return the annotation that matches one search term, by the ID of each thing that has one.

    `forms` are the forms of the term. Each is split by `words` and joined again by spaces.
    """
    return {id: found for find in extensions.search_annotations for id, found in find(forms).items()}
