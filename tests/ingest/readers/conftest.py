import pytest

from tests.ingest.readers.samples import read_events


@pytest.fixture
def read(tmp_path):
    """Return a function that saves text or bytes as a file, and returns the events of reading it."""

    def run(content, **options):
        path = tmp_path / "data"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_events(path, **options)

    return run
