"""A load test: fifty readers browse and post without a pause, and part of the time an import runs."""

import json
import statistics
import time
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from random import Random
from typing import NamedTuple

from benchmarks import requests
from benchmarks.portal import Client, output, run
from benchmarks.processes import children, megabytes

CLIENTS = 50
# How many of a hundred requests are of each type.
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
    """The outcome of one request."""

    ended: float
    milliseconds: float
    request_type: str
    # Empty if all was well.
    fault: str


def make_readers(data: Path, count: int) -> list[str]:
    """Create reader accounts whose posts are published at once, and return their API tokens."""
    return list(json.loads(output(data, "shell", "--no-imports", "-c", _ACCOUNTS % count)))


def post(connection: HTTPConnection, token: str, request_type: str, work: str, random: Random) -> None:
    """Send a random comment or rating of a work. The caller reads the response."""
    method, route, body = {
        "comment": ("POST", "comments", {"body": f"I read it in *{random.randrange(10**6)}* sittings."}),
        "rating": ("PUT", "rating", {"rating": random.randint(1, 5)}),
    }[request_type]
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
    connection.request(method, f"/api/v1/works/{work}/{route}/", json.dumps(body), headers)


def _paths(client: Client, random: Random) -> dict[str, list[str]]:
    """Return, for each type of request, the paths to ask for or the IDs of the works to post about."""
    refs = requests.sample(client, random, "works", SAMPLE)
    works = [client.json(f"/api/v1/works/{ref['id']}/") for ref in refs]
    others = [requests.page(ref) for work in works for ref in work["characters"] + work["series"]]
    ids = [ref["id"] for ref in refs]
    return {
        "work": [requests.page(ref) for ref in refs],
        "author": [requests.page(ref) for work in works for ref in work["authors"]],
        "other": others + [path for paths in requests.linked_pages(works).values() for path in paths[:300]],
        "search": [f"/fi/search/?{query}" for query in requests.searches(works, random)],
        "json": [f"/api/v1/works/{id}/" for id in ids],
        "index": ["/fi/", "/sv/", "/en/", "/fi/works/", "/fi/authors/", "/fi/forums/"],
        "comment": ids,
        "rating": ids,
    }


def _browse(
    port: int, paths: dict[str, list[str]], tokens: Sequence[str], seed: int, until: float
) -> list[Answer]:
    """Act as one reader until the time is up, and return how each request went."""
    random = Random(seed)
    connection = HTTPConnection("127.0.0.1", port, timeout=60)
    answers = []
    while (started := time.monotonic()) < until:
        (request_type,) = random.choices(list(MIX), list(MIX.values()))
        try:
            if request_type in ("comment", "rating"):
                post(
                    connection,
                    random.choice(tokens),
                    request_type,
                    random.choice(paths[request_type]),
                    random,
                )
            else:
                connection.request(
                    "GET", random.choice(paths[request_type]), headers={"Accept-Encoding": "gzip"}
                )
            response = connection.getresponse()
            response.read()
            fault = "" if response.status in (200, 201) else str(response.status)
        except (OSError, HTTPException) as error:
            fault = type(error).__name__
            connection.close()
        answers.append(Answer(time.monotonic(), 1000 * (time.monotonic() - started), request_type, fault))
    return answers


def _import_after(delay: float, data: Path, file: Path) -> tuple[float, float]:
    """Wait, import the file, and return when the import began and ended."""
    time.sleep(delay)
    began = time.monotonic()
    run(data, "ingest", str(file), "--source", f"night-{time.time():.0f}")
    return began, time.monotonic()


def measure_crowd(client: Client, data: Path, night: Path, seconds: float) -> None:
    """Run the load test, and print its figures. `night` is imported after two fifths of the time."""
    paths = _paths(client, Random(2))
    tokens = make_readers(data, 4 * CLIENTS)
    started = time.monotonic()
    until = started + seconds
    memory = []
    with ThreadPoolExecutor(CLIENTS + 1) as executor:
        importing = executor.submit(_import_after, 0.4 * seconds, data, night)
        readers = [
            executor.submit(_browse, client.port, paths, tokens, seed, until) for seed in range(CLIENTS)
        ]
        for fifth in range(1, 6):
            time.sleep(max(started + seconds * fifth / 5 - time.monotonic(), 0))
            workers = children(client.pid)
            memory.append([max(megabytes(pid, part) for pid in workers) for part in ("VmRSS", "Pss")])
    log = [answer for reader in readers for answer in reader.result()]
    import_began, import_ended = importing.result()

    overlap_ended = min(import_ended, until)
    overlap = overlap_ended - import_began
    print(f"\n{CLIENTS} clients for {seconds:g} s. The import took {import_ended - import_began:.0f} s.\n")
    print("| while | requests a second | median ms | p95 ms |\n|---|---|---|---|")
    for name, is_during, span in (("not importing", False, seconds - overlap), ("importing", True, overlap)):
        spent = [
            each.milliseconds for each in log if (import_began <= each.ended <= overlap_ended) == is_during
        ]
        p95 = statistics.quantiles(spent, n=20)[-1]
        print(f"| {name} | {len(spent) / span:.0f} | {statistics.median(spent):.0f} | {p95:.0f} |")
    faults = Counter(f"{each.request_type} {each.fault}" for each in log if each.fault)
    print(f"\nErrors in {len(log):,} requests: {dict(faults) or 'none'}.")
    sizes = ", ".join(f"{resident:.0f} ({own:.0f})" for resident, own in memory)
    print(f"The largest worker after each fifth, in MB resident (with shared pages divided): {sizes}.")
