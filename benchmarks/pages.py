"""Timing one request at a time: each kind of page, and search against its baselines."""

import statistics
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from random import Random
from urllib.parse import urlencode

from benchmarks import baselines, crowd, requests
from benchmarks.portal import Client
from graph.kinds import Kind

WARM_UP = 12
LARGEST = 10
COMMENTS = 3
_STATISTICS = ("themes", "genres", "length", "awards", "years", "translations", "gender")


def _commented(client: Client, data: Path, refs: list[requests.Json], random: Random) -> list[str]:
    """Give each work a rating and some comments, and return the paths of their pages."""
    for ref, token in zip(refs, crowd.make_readers(data, len(refs)), strict=True):
        with closing(HTTPConnection("127.0.0.1", client.port)) as connection:
            for request_type in ["rating"] + ["comment"] * COMMENTS:
                crowd.post(connection, token, request_type, ref["id"], random)
                answer = connection.getresponse()
                if answer.read() and answer.status >= 300:
                    raise SystemExit(f"A {request_type} was answered with {answer.status}.")
    return [requests.page(ref) for ref in refs]


def measure_pages(client: Client, data: Path, works: list[requests.Json], random: Random) -> None:
    """Time each kind of page and JSON, and print a table row for each."""
    count = len(works)

    def sample(route: str) -> list[requests.Json]:
        return requests.sample(client, random, route, count)

    def pages(refs: list[requests.Json]) -> list[str]:
        return [requests.page(ref) for ref in refs]

    def details(suffix: str = "") -> list[str]:
        return [f"/api/v1/works/{ref['id']}/{suffix}" for ref in sample("works")]

    kinds = Kind.AUTHOR, Kind.CONCEPT, Kind.PUBLISHER
    largest = {kind: pages(requests.largest(client, data, kind, LARGEST)) for kind in kinds}
    genres = [ref["id"] for work in works for ref in work["genres"]]
    narrowed = [f"?genre={id}" for id in list(dict.fromkeys(genres))[:4]] or [""]
    for name, paths in {
        "base template alone": ["/en/about/"] * count,
        f"work page with {COMMENTS} comments": _commented(client, data, sample("works"), random),
        "work JSON": details(),
        "recommendations JSON": details("recommendations/"),
        "context JSON": details("context/"),
        "author page": pages(sample("authors")),
        "character page": pages(sample("characters")),
        "series page": pages(sample("series")),
        **requests.linked_pages(works),
        **{f"the {LARGEST} largest {kind.path}": paths for kind, paths in largest.items()},
        "the largest publisher, 20 pages": [
            f"{path}?page={n}" for path in largest[Kind.PUBLISHER][:1] for n in range(1, 21)
        ],
        "index of works, 20 pages": [f"/fi/works/?page={n}" for n in range(1, 21)],
        "home page": ["/fi/", "/sv/", "/en/"] * 7,
        "statistics": [f"/fi/statistics/{name}/{query}" for name in _STATISTICS for query in ["", *narrowed]],
        "map": [f"/fi/maps/{query}" for query in ["", *narrowed]],
    }.items():
        if paths:
            print(client.time(paths).row(name), flush=True)


def measure_search(client: Client, engine: str, searches: list[str]) -> float:
    """Time the searches, print their table rows, and return the 95th percentile of the JSON ones."""
    client.time(f"/fi/search/?{query}" for query in searches[:WARM_UP])
    timing = client.time(f"/api/v1/search/?{query}" for query in searches[WARM_UP::2])
    print(timing.row(f"search JSON with facets, {engine}"), flush=True)
    if engine == "tantivy":
        pages = client.time(f"/fi/search/?{query}" for query in searches[WARM_UP + 1 :: 2])
        print(pages.row(f"search page with facets, {engine}"), flush=True)
    return timing.p95


def measure_best(client: Client, works: list[requests.Json], searches: list[str], random: Random) -> None:
    """Time `match=best` with short queries and with whole posts, and print how they compare."""

    def measure(name: str, queries: list[str]) -> float:
        paths = [f"/api/v1/search/?match=best&{query}" for query in queries]
        client.time(paths[:WARM_UP])
        timing = client.time(paths[WARM_UP:])
        print(timing.row(f"match=best with facets, {name}"), flush=True)
        return timing.p95

    print("\n| request | n | median ms | p95 ms |\n|---|---|---|---|")
    short = measure("a short query", searches)
    if sum(bool(work["description"]) for work in works) > WARM_UP + 1:
        measure("five words of a description", requests.descriptions(works, random))
        post = measure("a whole post", requests.posts(works, random))
        print(f"\nAt p95, a whole post takes {post / short:.1f} times as long as a short query.", flush=True)


def compare_facets(client: Client, bare: Path) -> None:
    """Time the facet counts against plain SPARQL, and print how much faster the portal is.

    The selections are all works, and those with the commonest value of each flat facet.
    """
    times = [(client.time(["/api/v1/search/?kind=work"]).median, baselines.count_facets(bare, {}))]
    offered = client.json("/api/v1/search/?kind=work")["facets"]
    for name in ("form", "language", "original_language", "publisher", "author_gender"):
        value = offered[name][0]
        portal = client.time([f"/api/v1/search/?{urlencode({name: value['id']})}"]).median
        times.append((portal, baselines.count_facets(bare, {name: value["iri"]})))
    ours, theirs = (statistics.median(each) for each in zip(*times, strict=True))
    min_ratio = min(sparql / portal for portal, sparql in times)
    print(
        f"\nAll facets of {len(times)} broad selections, median: {ours:.0f} ms through HTTP, "
        f"{theirs:,.0f} ms by SPARQL; {theirs / ours:.0f} times as fast, "
        f"and at least {min_ratio:.0f} times.",
        flush=True,
    )
