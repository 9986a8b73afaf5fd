"""The import paths that the released docs name keep working."""

from pkgutil import resolve_name

import pytest


@pytest.mark.parametrize(
    "path",
    [
        "graph.reader.Reader",
        "ingest.marc.convert.convert",
        "ingest.grouping.works.group",
        "ingest.marc.identity.same_things",
        "editor.store.shielding.shield",
        "portal.wsgi.application",
    ],
)
def test_a_released_path_leads_to_something_callable(path):
    assert callable(resolve_name(path))
