"""Measures a portal on a generated catalogue, and prints Markdown. See docs/performance.md."""

import argparse
import os
import shutil
from pathlib import Path
from random import Random

from benchmarks import requests
from benchmarks.generate import generate
from benchmarks.portal import Client, run, serving

WARM_UP = 12


def measure_pages(client: Client, works: list[requests.Json], random: Random, count: int) -> None:
    def pages(route: str) -> list[str]:
        return [requests.page(ref) for ref in requests.sample(client, random, route, count)]

    def details(suffix: str = "") -> list[str]:
        return [
            f"/api/v1/works/{ref['id']}/{suffix}" for ref in requests.sample(client, random, "works", count)
        ]

    linked = requests.linked_pages(works)
    for name, paths in {
        "base template alone": ["/en/about/"] * count,
        "work page": pages("works"),
        "work JSON": details(),
        "recommendations JSON": details("recommendations/"),
        "context JSON": details("context/"),
        "author page": pages("authors"),
        "character page": pages("characters"),
        "series page": pages("series"),
        **linked,
        "largest publisher, 20 pages": [f"{linked['publisher page'][0]}?page={n}" for n in range(1, 21)],
        "index of works, 20 pages": [f"/fi/works/?page={n}" for n in range(1, 21)],
        "home page": ["/fi/", "/sv/", "/en/"] * 5,
    }.items():
        print(client.time(paths).row(name), flush=True)


def measure_search(client: Client, engine: str, searches: list[str]) -> float:
    client.time(f"/fi/search/?{asked}" for asked in searches[:WARM_UP])
    timing = client.time(f"/api/v1/search/?{asked}" for asked in searches[WARM_UP::2])
    print(timing.row(f"search JSON with facets, {engine}"), flush=True)
    if engine == "tantivy":
        pages = client.time(f"/fi/search/?{asked}" for asked in searches[WARM_UP + 1 :: 2])
        print(pages.row(f"search page with facets, {engine}"), flush=True)
    return timing.p95


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--scale", type=float, default=1)
    parser.add_argument("--requests", type=int, default=200, help="of each kind (%(default)s)")
    parser.add_argument("--folder", type=Path, default=Path(".bench"), help="what is built is kept here")
    parser.add_argument("--whoosh", action="store_true", help="measure Whoosh too; it indexes slowly, once")
    options = parser.parse_args()

    folder = options.folder.absolute() / f"scale-{options.scale:g}"
    folder.mkdir(parents=True, exist_ok=True)
    source, data, whoosh = folder / "catalogue.nt", folder / "tantivy", folder / "whoosh"
    if not source.exists():
        generate(source.with_suffix(".part"), options.scale, 1)
        source.with_suffix(".part").rename(source)
    if not (data / "catalogue" / "CURRENT").exists():
        print("Import: {:.0f} s, {:.1f} GB at the peak.\n".format(*run(data, "ingest", str(source))))
    if options.whoosh and not whoosh.exists():
        shutil.copytree(data, whoosh)
        print("Rebuild with Whoosh: {:.0f} s, {:.1f} GB.\n".format(*run(whoosh, "reindex", engine="whoosh")))

    random = Random(1)
    print(f"Scale {options.scale:g} on {os.cpu_count()} cores.\n")
    print("| request | n | median ms | p95 ms |\n|---|---|---|---|")
    with serving(data) as client:
        refs = requests.sample(client, random, "works", 2 * options.requests + WARM_UP)
        works = [client.json(f"/api/v1/works/{ref['id']}/") for ref in refs]
        client.time(requests.page(ref) for ref in refs[:WARM_UP])
        searches = requests.searches(works, random)
        measure_pages(client, works[: options.requests], random, options.requests)
        fast = measure_search(client, "tantivy", searches)
    if options.whoosh:
        with serving(whoosh, "whoosh") as client:
            slow = measure_search(client, "whoosh", searches)
        print(f"\nAt p95, Tantivy is {slow / fast:.0f} times as fast as Whoosh.")


if __name__ == "__main__":
    main()
