import os
import time
from pathlib import Path

import pytest

from graph.errors import TarinastoError
from graph.runtime.subprocesses import in_subprocess


def test_the_work_is_done_when_the_block_ends(tmp_path):
    with in_subprocess(Path.write_text, tmp_path / "done", "yes"):
        pass
    assert (tmp_path / "done").read_text() == "yes"


def test_a_failure_on_either_side_ends_both():
    with pytest.raises(ValueError, match="invalid literal"), in_subprocess(int, "x"):
        pass
    with pytest.raises(TarinastoError, match="ended abruptly"), in_subprocess(os._exit, 3):
        pass
    with pytest.raises(ZeroDivisionError), in_subprocess(time.sleep, 3600):
        raise ZeroDivisionError
