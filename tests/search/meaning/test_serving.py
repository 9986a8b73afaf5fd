"""The encoding that `serve` runs in the background."""

import pytest

from graph.errors import Busy
from graph.runtime import datafolder
from tests.conftest import DIALECT, PREFIXES
from tests.search.meaning.tiny_model import write_model
from tests.servers import serving, tarinasto, wait_for

pytestmark = pytest.mark.slow


def is_unused(folder):
    try:
        with datafolder.using(folder, alone=True):
            return True
    except Busy:
        return False


def test_the_server_encodes_the_catalogue_and_each_import_and_takes_the_encoder_with_it(tmp_path):
    folder, model = tmp_path / "data", write_model(tmp_path / "tiny")
    variables = {"TARINASTO_ENCODER": str(model)}
    (more := tmp_path / "more.ttl").write_text(PREFIXES + ':new a k:teos ; skos:prefLabel "Whale" .')
    tarinasto(folder, "ingest", DIALECT)
    with serving(folder, "--workers", "1", variables=variables) as server:
        assert wait_for(lambda: "search by meaning: 10\n" in server.log.read_text())
        tarinasto(folder, "ingest", more)
        assert wait_for(lambda: "search by meaning: 1\n" in server.log.read_text())
        assert "11 of 11 works are encoded" in tarinasto(folder, "doctor", variables=variables).stdout
        server.process.terminate()
        server.process.wait()
        assert wait_for(lambda: is_unused(folder))


def test_the_server_searches_by_words_if_the_model_is_missing(tmp_path):
    tarinasto(folder := tmp_path / "data", "ingest", DIALECT)
    with serving(folder, "--workers", "1", variables={"TARINASTO_ENCODER": str(tmp_path / "none")}) as server:
        assert wait_for(lambda: "There is no folder" in server.log.read_text())
        assert server.get("/api/v1/search/?q=a+story+of+the+sea&match=best").status == 200
