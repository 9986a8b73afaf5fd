"""After SIGKILL or a full disk, the portal serves the old state or the new, whole."""

import subprocess
import sys

import pytest

from tests.servers import environment
from tests.shared import ROOT

pytestmark = pytest.mark.slow

# In a mount namespace of its own, the data folder is a small disk that vanishes with the process.
_MOUNT = 'cp -r data kept && mount -t tmpfs -o size=200m tmpfs data && cp -r kept/. data && exec "$@"'
ON_SMALL_DISK = ["unshare", "-rm", "sh", "-c", _MOUNT, "sh"]


def run_trials(folder, *arguments, prefix=()):
    """Run the trials, and return for each which state it left and whether it said that the disk is full."""
    variables = {"DJANGO_SETTINGS_MODULE": "portal.settings", "PYTHONPATH": str(ROOT)}
    command = [*prefix, sys.executable, "-m", "tests.faults.trials", *map(str, arguments)]
    env = environment(folder / "data", variables)
    done = subprocess.run(command, env=env, cwd=folder, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr[-5000:]
    return [tuple(line.split()) for line in done.stdout.splitlines()]


@pytest.mark.parametrize("action", ["import", "edit", "merge", "reindex"])
def test_a_killed_writer_leaves_a_whole_state(action, tmp_path):
    states = [state for state, _ in run_trials(tmp_path, "kill", action, 13)]
    assert len(states) == 13
    assert set(states) == ({"old"} if action == "reindex" else {"old", "new"})


@pytest.mark.parametrize("action", ["import", "edit", "comment"])
def test_a_full_disk_is_named_and_leaves_a_whole_state(action, tmp_path):
    (tmp_path / "probe" / "data").mkdir(parents=True)
    try:
        subprocess.run([*ON_SMALL_DISK, "true"], cwd=tmp_path / "probe", capture_output=True, check=True)
        prefix = ON_SMALL_DISK
    except (OSError, subprocess.CalledProcessError):
        prefix = ()
    outcomes = set(run_trials(tmp_path, "fill", action, 2 if action == "comment" else 6, prefix=prefix))
    assert ("old", "full") in outcomes
    assert outcomes <= {("old", "full"), ("new", "-")}
