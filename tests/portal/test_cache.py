import socket

import pytest
from django.core.exceptions import ImproperlyConfigured

from portal import environment
from web.api.throttling import ClientThrottle


def test_limits_hold_while_redis_is_down(dialect, client, settings, monkeypatch, caplog):
    with socket.socket() as unused_port:
        unused_port.bind(("127.0.0.1", 0))
        monkeypatch.setenv("TARINASTO_CACHE_URL", f"redis://:s3cret@127.0.0.1:{unused_port.getsockname()[1]}")
        settings.CACHES = {
            alias: environment.cache_server("TARINASTO_CACHE_URL") for alias in settings.CACHES
        }
        monkeypatch.setattr(ClientThrottle, "THROTTLE_RATES", {"client": "2/day"})
        answers = [client.get("/api/v1/series/", REMOTE_ADDR="192.0.2.7") for _ in range(3)]
        assert [answer.status_code for answer in answers] == [200, 200, 429]
        assert int(answers[2]["Retry-After"]) > 3600
        assert client.post("/en/accounts/login/", {"login": "nobody", "password": "x"}).status_code == 200
    assert "until the cache answers" in caplog.text
    assert "s3cret" not in caplog.text


@pytest.mark.parametrize("url", ["http://:s3cret@cache.invalid", "redis://u:s3cret/x@cache.invalid"])
def test_a_bad_cache_url_is_refused_without_its_password(url, monkeypatch):
    monkeypatch.setenv("TARINASTO_CACHE_URL", url)
    with pytest.raises(ImproperlyConfigured, match="must look like redis://") as caught:
        environment.cache_server("TARINASTO_CACHE_URL")
    assert "s3cret" not in str(caught.value)
