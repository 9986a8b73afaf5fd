"""Fifty readers browse and post without a pause, and part of the time an import runs."""

import json
import statistics
import threading
import time
from collections import Counter
from collections.abc import Sequence
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from random import Random
from typing import NamedTuple

from benchmarks import requests
from benchmarks.portal import Client, output, run
from benchmarks.processes import children, megabytes

CLIENTS = 50
# How many of a hundred requests are of each sort.
MIX = {"work": 40, "author": 12, "other": 14, "search": 12, "json": 10, "index": 7, "comment": 3, "rating": 2}
SAMPLE = 1500

_ACCOUNTS = """
import json, secrets
from community.accounts.actions import make_token
from community.models import Policy, User
Policy.objects.update_or_create(pk=1, defaults={"mode": "open"})
names = (f"reader-{secrets.token_hex(4)}" for _ in range(%d))
print(json.dumps([make_token(User.objects.create(username=name), "benchmark") for name in names]))
"""


class Answer(NamedTuple):
    ended: float
    milliseconds: float
    sort: str
    # Empty if all was well.
    fault: str


def make_readers(data: Path, count: int) -> list[str]:
    """Their tokens. What they write is published at once."""
    return list(json.loads(output(data, "shell", "--no-imports", "-c", _ACCOUNTS % count)))


def post(connection: HTTPConnection, token: str, sort: str, work: str, random: Random) -> None:
    method, route, body = {
        "comment": ("POST", "comments", {"body": f"I read it in *{random.randrange(10**6)}* sittings."}),
        "rating": ("PUT", "rating", {"rating": random.randint(1, 5)}),
    }[sort]
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
    connection.request(method, f"/api/v1/works/{work}/{route}/", json.dumps(body), headers)


def _paths(client: Client, random: Random) -> dict[str, list[str]]:
    refs = requests.sample(client, random, "works", SAMPLE)
    works = [client.json(f"/api/v1/works/{ref['id']}/") for ref in refs]
    others = [requests.page(ref) for work in works for ref in work["characters"] + work["series"]]
    ids = [ref["id"] for ref in refs]
    return {
        "work": [requests.page(ref) for ref in refs],
        "author": [requests.page(ref) for work in works for ref in work["authors"]],
        "other": others + [path for paths in requests.linked_pages(works).values() for path in paths[:300]],
        "search": [f"/fi/search/?{asked}" for asked in requests.searches(works, random)],
        "json": [f"/api/v1/works/{id}/" for id in ids],
        "index": ["/fi/", "/sv/", "/en/", "/fi/works/", "/fi/authors/", "/fi/forums/"],
        "comment": ids,
        "rating": ids,
    }


def _browse(
    port: int, paths: dict[str, list[str]], tokens: Sequence[str], seed: int, until: float, log: list[Answer]
) -> None:
    random, connection = Random(seed), HTTPConnection("127.0.0.1", port, timeout=60)
    while (started := time.monotonic()) < until:
        (sort,) = random.choices(list(MIX), list(MIX.values()))
        try:
            if sort in ("comment", "rating"):
                post(connection, random.choice(tokens), sort, random.choice(paths[sort]), random)
            else:
                connection.request("GET", random.choice(paths[sort]), headers={"Accept-Encoding": "gzip"})
            response = connection.getresponse()
            response.read()
            fault = "" if response.status in (200, 201) else str(response.status)
        except (OSError, HTTPException) as error:
            fault = type(error).__name__
            connection.close()
        log.append(Answer(time.monotonic(), 1000 * (time.monotonic() - started), sort, fault))


def measure_crowd(client: Client, data: Path, night: Path, seconds: float) -> None:
    """The import of `night` starts when two fifths of the time have passed."""
    paths, tokens = _paths(client, Random(2)), make_readers(data, 4 * CLIENTS)
    log: list[Answer] = []
    started = time.monotonic()
    importing: list[float] = []

    def import_night() -> None:
        importing.append(time.monotonic())
        run(data, "ingest", str(night), "--source", f"night-{time.time():.0f}")
        importing.append(time.monotonic())

    threads: list[threading.Thread] = [threading.Timer(0.4 * seconds, import_night)]
    for seed in range(CLIENTS):
        arguments = client.port, paths, tokens, seed, started + seconds, log
        threads.append(threading.Thread(target=_browse, args=arguments))
    for thread in threads:
        thread.start()
    memory = []
    for fifth in range(1, 6):
        time.sleep(max(started + seconds * fifth / 5 - time.monotonic(), 0))
        workers = children(client.pid)
        memory.append([max(megabytes(pid, part) for pid in workers) for part in ("VmRSS", "Pss")])
    for thread in threads:
        thread.join()
    if len(importing) < 2:
        raise SystemExit("The import failed.")

    first, last = importing[0], min(importing[1], started + seconds)
    print(f"\n{CLIENTS} clients for {seconds:g} s. The import took {importing[1] - first:.0f} s.\n")
    print("| while | requests a second | median ms | p95 ms |\n|---|---|---|---|")
    for name, is_during, span in (
        ("not importing", False, seconds - last + first),
        ("importing", True, last - first),
    ):
        spent = [each.milliseconds for each in log if (first <= each.ended <= last) == is_during]
        p95 = statistics.quantiles(spent, n=20)[-1]
        print(f"| {name} | {len(spent) / span:.0f} | {statistics.median(spent):.0f} | {p95:.0f} |")
    faults = Counter(f"{each.sort} {each.fault}" for each in log if each.fault)
    print(f"\nErrors in {len(log):,} requests: {dict(faults) or 'none'}.")
    sizes = ", ".join(f"{resident:.0f} ({own:.0f})" for resident, own in memory)
    print(f"The largest worker after each fifth, in MB resident (with shared pages divided): {sizes}.")
