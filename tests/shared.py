"""What tests need from outside the repository. A user may lack it; CI may not."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT.parent / "shared" / "data"


def skip_unless_in_ci(reason):
    """Skip the test for lack of something. In CI, where nothing may be lacking, fail it."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def shared_file(name):
    """Return the path of a file in ../shared/data."""
    if not (DATA / name).exists():
        skip_unless_in_ci(f"needs ../shared/data/{name}")
    return DATA / name
