"""Schemathesis against the OpenAPI document, on the real server. With TEST_EXAMPLES, in all its phases."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from graph.rdf.terms import digest
from tests.conftest import PREFIXES
from tests.editor.driving import BOOKS, iri
from tests.servers import MAKE_LIBRARIAN, serving, tarinasto


@pytest.mark.slow
def test_no_request_gives_a_server_error_or_breaks_the_schema(server_database, tmp_path):
    (tmp_path / "books.ttl").write_text(PREFIXES + BOOKS + ":sinuhe k:paahenkilo :hero .", encoding="utf-8")
    folder = tmp_path / "data"
    tarinasto(folder, "ingest", "books.ttl")
    token = tarinasto(folder, "shell", "-v0", "-c", MAKE_LIBRARIAN).stdout.strip()
    # Random IDs would meet nothing but 404.
    things = {"works": "sinuhe", "authors": "waltari", "series": "yellow", "characters": "hero"}
    (tmp_path / "schemathesis.toml").write_text(
        "".join(
            f'[[operations]]\ninclude-path-regex = "^/api/v1/{route}/"\nparameters.id = "{digest(iri(name))}"\n'
            for route, name in things.items()
        )
    )
    examples = os.environ.get("TEST_EXAMPLES")
    with serving(folder, "--workers", "1") as server:
        command = [
            *(Path(sys.executable).with_name("schemathesis"), "run", f"{server.url}/api/v1/schema/"),
            *("--checks", "not_a_server_error,response_schema_conformance", "--seed", "1"),
            *(("--max-examples", examples) if examples else ("--max-examples", "8", "--phases", "fuzzing")),
            *("--header", f"Authorization: Bearer {token}", "--suppress-health-check", "all"),
        ]
        variables = os.environ | {"NO_PROXY": "127.0.0.1"}
        result = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, text=True)
        print(result.stdout[-1500:])
        assert result.returncode == 0, result.stdout[-8000:] + result.stderr
        assert "Traceback" not in server.log.read_text()
