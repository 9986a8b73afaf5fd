"""Words that people attach to things outside the catalogue, such as readers' tags.

They change by the minute and can be hidden at any time, so they are looked up for each search and never
indexed.
"""

from collections.abc import Collection

from graph import extensions
from graph.extensions import Annotation

SCORE = 12.0


def annotated(forms: Collection[str]) -> dict[str, Annotation]:
    """Find, by each thing's ID, the annotation that matches one search term.

    `forms` are the forms of the term, each as `words` gives it and joined by spaces.
    """
    return {id: found for find in extensions.search_annotations for id, found in find(forms).items()}
