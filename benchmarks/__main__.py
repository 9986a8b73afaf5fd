"""Measures a portal on a generated catalogue, and prints Markdown. See docs/performance.md."""

import argparse
import os
import shutil
import time
from pathlib import Path
from random import Random

from django.conf import settings

# The portal's modules need settings to be imported, and its own would make a data folder.
settings.configure()

from benchmarks import baselines, requests  # noqa: E402
from benchmarks.crowd import measure_crowd  # noqa: E402
from benchmarks.generate import generate  # noqa: E402
from benchmarks.pages import WARM_UP, compare_facets, measure_best, measure_pages, measure_search  # noqa: E402
from benchmarks.portal import run, serving  # noqa: E402
from benchmarks.saves import measure_saves  # noqa: E402

PARTS = ("import", "pages", "best", "facets", "crowd", "saves")
NIGHT_SCALE = 0.01


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--scale", type=float, default=1)
    parser.add_argument("--file", type=Path, help="import this in place of a generated catalogue")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--requests", type=int, default=200, help="of each kind (%(default)s)")
    parser.add_argument("--seconds", type=float, default=300, help="of the crowd (%(default)s)")
    parser.add_argument("--folder", type=Path, default=Path(".bench"), help="what is built is kept here")
    parser.add_argument("--whoosh", action="store_true", help="measure Whoosh too; it indexes slowly, once")
    return parser.parse_args()


def _write_nightly_file(folder: Path) -> Path:
    """Write a nightly import: a thousand works that the catalogue does not have yet."""
    path = folder / "night.nt"
    generate(path, NIGHT_SCALE, 2)
    path.write_text(path.read_text().replace("example.org/bench/", f"example.org/{time.time():.0f}/"))
    return path


def main() -> None:
    """Generate and import the catalogue if need be, and run the parts that were asked for."""
    options = _options()
    folder = options.folder.absolute() / (options.file.name if options.file else f"scale-{options.scale:g}")
    folder.mkdir(parents=True, exist_ok=True)
    source = options.file or folder / "catalogue.nt"
    data = folder / "tantivy"
    whoosh = folder / "whoosh"
    bare = folder / "bare"
    if not (options.file or source.exists()):
        generate(source.with_suffix(".part"), options.scale, 1)
        source.with_suffix(".part").rename(source)
    print(f"{folder.name} on {os.cpu_count()} cores.\n", flush=True)

    is_rdf = source.suffix == ".nt"
    load = None
    if is_rdf and ("import" in options.only or ("facets" in options.only and not bare.exists())):
        load = baselines.bare_load(source, bare)
        print(f"Oxigraph's bare load: {load}.", flush=True)
    if "import" in options.only or not (data / "catalogue" / "CURRENT").exists():
        shutil.rmtree(data, ignore_errors=True)
        cost = run(data, "ingest", str(source))
        comparison = f"; {cost.seconds / load.seconds:.1f} times the bare load" if load else ""
        print(f"Import: {cost}{comparison}.")
    if options.whoosh and not whoosh.exists():
        shutil.copytree(data, whoosh)
        print(f"Rebuild with Whoosh: {run(whoosh, 'reindex', engine='whoosh')}.")

    random = Random(1)
    with serving(data) as client:
        refs = requests.sample(client, random, "works", 2 * options.requests + WARM_UP)
        works = [client.json(f"/api/v1/works/{ref['id']}/") for ref in refs]
        searches = requests.searches(works, random)
        client.time(requests.page(ref) for ref in refs[:WARM_UP])
        client.time(f"/api/v1/search/?{query}" for query in searches[:WARM_UP] if query.startswith("q="))
        if is_rdf and "facets" in options.only:
            compare_facets(client, bare)
        if "pages" in options.only:
            print("\n| request | n | median ms | p95 ms |\n|---|---|---|---|")
            measure_pages(client, data, works[: options.requests], random)
            fast = measure_search(client, "tantivy", searches)
            if options.whoosh:
                with serving(whoosh, "whoosh") as other:
                    slow = measure_search(other, "whoosh", searches)
                print(f"\nAt p95, Tantivy is {slow / fast:.0f} times as fast as Whoosh.")
        if "best" in options.only:
            measure_best(client, works, searches, random)
        if "crowd" in options.only:
            measure_crowd(client, data, _write_nightly_file(folder), options.seconds)
    if "saves" in options.only:
        measure_saves(data, {ref["id"]: ref["label"] for ref in refs[:WARM_UP]})


if __name__ == "__main__":
    main()
