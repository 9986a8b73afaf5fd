"""The package as users install it. It runs in CI, and through `make test-slow` or `make test-install`."""

import shutil
import subprocess
import sys

import pytest

from tests.conftest import DIALECT
from tests.servers import serving, tarinasto
from tests.shared import ROOT, skip_unless_in_ci

pytestmark = pytest.mark.slow


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The working tree as a fresh clone would have it: nothing ignored, so no compiled translations."""
    if not shutil.which("git") or not (ROOT / ".git").exists():
        skip_unless_in_ci("needs a git checkout")
    copy = tmp_path_factory.mktemp("repository")
    for name in run("git", "ls-files", "-coz", "--exclude-standard", cwd=ROOT).split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    run("git", "init", cwd=copy)
    run("git", "add", ".", cwd=copy)
    run("git", "-c", "user.name=Test", "-c", "user.email=test@example.org", "commit", "-m", "Test", cwd=copy)
    return copy


@pytest.fixture(scope="module")
def venv(tmp_path_factory):
    """One environment for both installs, so that the second finds the dependencies already there."""
    run(sys.executable, "-m", "venv", ".", cwd=(folder := tmp_path_factory.mktemp("venv")))
    return folder


@pytest.mark.parametrize("method", ["wheel", "git"])
def test_it_serves_and_imports_outside_the_checkout(method, repository, venv, tmp_path):
    source = f"git+{repository.as_uri()}"
    if method == "wheel":
        run(sys.executable, "-m", "build", "--outdir", tmp_path, repository, cwd=tmp_path)
        (source,) = tmp_path.glob("*.whl")
    run(venv / "bin/pip", "uninstall", "--yes", "tarinasto", cwd=tmp_path)
    run(venv / "bin/pip", "install", "--no-compile", source, cwd=tmp_path)
    command, folder = [venv / "bin/tarinasto"], tmp_path / "data"
    with serving(folder, command=command) as server:
        assert "Millaista tarinaa etsit?" in server.get("/fi/").text
        assert "model-written sample" in server.get("/en/works/").text
        assert server.get("/static/css/covers.css").status == 200
        tarinasto(folder, "ingest", shutil.copy(DIALECT, tmp_path), command=command)
        assert "Sinuhe egyptiern" in server.get("/sv/works/").text
