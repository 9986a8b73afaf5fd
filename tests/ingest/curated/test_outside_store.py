"""Records join the works of an outside triple store."""

import pytest

from graph import cluster
from graph.kinds import Kind
from graph.snapshots import writer
from tests.conftest import PREFIXES
from tests.editor.driving import iri
from tests.endpoint import STORES
from tests.ingest.curated.samples import NIGHT, book, described, detail, iris, record_ids

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("without_indexes")]


@pytest.fixture(params=STORES)
def load(request, data_folder, settings, tmp_path, monkeypatch):
    """A function that puts Turtle straight into the outside store, as its owner would."""
    monkeypatch.setattr(cluster, "enabled", lambda: False)
    with STORES[request.param]() as server:
        settings.SPARQL_URL, settings.SPARQL_UPDATE_URL = server.query_url, server.update_url

        def run(text):
            path = tmp_path / "curated.ttl"
            path.write_text(PREFIXES + text, encoding="utf-8")
            server.load(path, "default" if request.param == "plain" else "graph=urn:curated")
            writer.rebuild()

        yield run


def test_records_join_the_works_that_were_there_and_those_that_come_later(load, marc):
    load(NIGHT)
    marc(described(), book(2, title="Aamu"))
    assert record_ids("night") == ["1"]
    assert detail("night")["description"] == "Kuratoitu."
    assert iris(Kind.AUTHOR) == [iri("aho")]
    load(':morning a k:romaani ; skos:prefLabel "Aamu"@fi ; k:tekija :aho .')
    marc(book(3, title="Ilta"))
    assert record_ids("morning") == ["2"]
