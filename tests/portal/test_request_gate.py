import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from portal import request_gate


def test_requests_run_one_at_a_time_and_a_failure_ends_a_turn(monkeypatch):
    monkeypatch.setattr(request_gate, "TURN_SECONDS", 600)
    running, seen = [], []

    def application(environ, start_response):
        running.append(environ)
        threading.Event().wait(0.002)
        seen.append(len(running))
        running.pop()
        return 1 / environ

    wrapped = request_gate.RequestGate(application)
    with pytest.raises(ZeroDivisionError):
        wrapped(0, None)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(wrapped, range(1, 20), [None] * 19))
    assert seen == [1] * 20


def test_a_request_that_waits_holds_nobody_up():
    together = threading.Barrier(2, timeout=60)
    wrapped = request_gate.RequestGate(lambda environ, start_response: together.wait())
    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(wrapped, "ab", "ab")) == [0, 1]
