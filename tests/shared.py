"""What tests need from outside the repository. A user may lack it; CI may not."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT.parent / "shared" / "data"


def missing(reason):
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def shared_file(name):
    if not (DATA / name).exists():
        missing(f"needs ../shared/data/{name}")
    return DATA / name
