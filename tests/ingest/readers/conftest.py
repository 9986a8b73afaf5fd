import pytest

from tests.ingest.readers.samples import events


@pytest.fixture
def read(tmp_path):
    def run(content, **options):
        path = tmp_path / "data"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return events(path, **options)

    return run
