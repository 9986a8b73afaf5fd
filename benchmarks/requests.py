"""What to ask of a portal: random things, the largest ones, and searches made from what works say."""

from collections import Counter
from itertools import pairwise
from pathlib import Path
from random import Random
from typing import Any
from urllib.parse import urlencode, urlsplit

import numpy as np

from benchmarks.portal import Client
from graph.directory.read import Directory
from graph.kinds import Kind

Json = dict[str, Any]

MAX_POST_LENGTH = 2000
_POST = (
    "Looking for a fantasy book that I read as a kid, around 1998.\n"
    "I do not remember the title or the author, but this is what I think happened in it. {}\n"
    "The cover may have been blue. It is not any of the books that I have found so far. Thanks for any help!"
)


def page(ref: Json) -> str:
    """Return the path of the page that a ref in the API's JSON links to."""
    return urlsplit(ref["url"]).path


def sample(client: Client, random: Random, route: str, count: int) -> list[Json]:
    """Return the refs of up to `count` random things from one of the API's lists."""
    total = client.json(f"/api/v1/{route}/?page_size=1")["count"]
    places = random.sample(range(1, total + 1), min(count, total))
    return [client.json(f"/api/v1/{route}/?page_size=1&page={place}")["results"][0] for place in places]


def largest(client: Client, data: Path, kind: Kind, count: int) -> list[Json]:
    """Return the IDs, IRIs and pages of the things of a kind that have the most works."""
    home = data / "catalogue"
    directory = Directory(home / (home / "CURRENT").read_text().strip())
    numbers = directory.all(kind)
    entries = directory.entries(numbers[np.argsort(-directory.things["works"][numbers])[:count]])
    return [{"id": e.id, "iri": e.iri, "url": client.location(f"/fi/{kind.path}/{e.id}/")} for e in entries]


def linked_pages(works: list[Json]) -> dict[str, list[str]]:
    """Return the concept, place and publisher pages that the works link to, the commonest first."""

    def distinct(refs: list[Json]) -> list[str]:
        return [path for path, _ in Counter(map(page, refs)).most_common(len(works))]

    return {
        "concept page": distinct([ref for work in works for ref in work["themes"] + work["genres"]]),
        "place page": distinct([ref for work in works for ref in work["places"]]),
        "publisher page": distinct([ref for w in works for e in w["editions"] for ref in e["publishers"]]),
    }


def searches(works: list[Json], random: Random) -> list[str]:
    """Return distinct query strings: known titles, scattered details, broad subjects, and chosen facets."""

    def label(refs: list[Json]) -> str:
        return str(random.choice(refs)["label"]).partition(",")[0] if refs else ""

    found: dict[str, None] = {}
    for position, work in enumerate(works):
        surname, theme = label(work["authors"]), label(work["themes"])
        parameters = [
            {"q": f"{work['label']} {surname}"},
            {"q": f"{surname} {theme}"},
            {"q": theme},
            {"q": f"{theme} {label(work['places'])} {label(work['genres'])}"},
            {"q": random.choice((work["description"] or work["label"]).split())},
            {"q": label(work["places"]), "genre": [ref["id"] for ref in work["genres"][:1]]},
            {
                "theme": [ref["id"] for ref in work["themes"][:1]],
                "form": [ref["id"] for ref in work["forms"]],
            },
        ][position % 7]
        found[urlencode(parameters, doseq=True)] = None
    return list(found)


def descriptions(works: list[Json], random: Random) -> list[str]:
    """Return query strings of a few words from a work's description, and one that is misremembered."""
    texts = [work["description"].split() for work in works if work["description"]]
    return [
        urlencode({"q": " ".join([*random.sample(text, min(4, len(text))), random.choice(other)])})
        for text, other in pairwise(texts)
    ]


def posts(works: list[Json], random: Random) -> list[str]:
    """Return query strings of the greatest length: sentences of asking around several works' descriptions."""
    texts = [work["description"] for work in works if work["description"]]
    found = []
    for _ in texts:
        story = " ".join(random.choices(texts, k=12))[: MAX_POST_LENGTH - len(_POST)]
        found.append(urlencode({"q": _POST.format(story)}))
    return found
