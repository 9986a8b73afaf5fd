"""After any imports, the directory that followed them equals one that is built from nothing."""

import random

import pytest

from graph.snapshots import writer
from graph.stores import embedded
from tests.graph.contents import listing

ISBNS = ["9789510000014", "9789510000021"]
NODES = {
    "w": [":w1", ":w2", ":w3"], "e": [":e1", ":e2", ":e3"], "c": [":c1", ":c2", ":c3"], "p": [":p1", ":p2"],
    "s": [":s1", ":s2"], "n": [":n1", ":n2"], "f": [":f1", ":f2"], "d": [":d1", ":d2"], "a": [":a1"],
    "t": [":t1"], "i": [":i1"], "k": [":k1"],
}  # fmt: skip
VALUES = NODES | {"y": ['"1945"', '"1970-luku"'], "x": ["1", "2", "10"], "b": [f'"{i}"' for i in ISBNS]}
STATEMENT_PATTERNS = {
    "w": "a k:romaani|a {f}|k:tekija {p}|k:manifests_in {e}|k:manifests_in {e}|k:manifests_in_part {t}"
    "|k:teema {c}|k:worldPlace {c}|k:onPalkinto {a}|k:sarjassa {s}|k:ketjutettu_asiasana {k}|owl:sameAs {w}",
    "e": "a k:fyysinen_teos|k:ilmestymisvuosi {d}|k:sarjassa {n}|k:kaantaja {p}|sch:isbn {b}"
    "|k:kansikuva {i}|k:hasPublisher :wsoy|owl:sameAs {e}",
    "c": "a skos:Concept|skos:broader {c}|skos:narrower {c}|geo:lat 60|owl:sameAs {c}",
    "p": "a foaf:Person|k:timeOfBirth {d}|k:sameAs {p}|k:hasAward {a}|owl:sameAs {p}",
    "s": "a k:sarja|k:sarjassa {s}|owl:sameAs {s}",
    "n": "a k:sarjaOsa|k:osanumero {x}|k:sarjaInstanssi {s}|k:sarjaInstanssi {s}",
    "f": "rdfs:subClassOf k:romaani|rdfs:subClassOf {f}|owl:sameAs {f}",
    "d": "skos:prefLabel {y}|time:earliestStart {y}|owl:sameAs {d}",
    "a": "k:palkintosarja :prize|t:awardYear {d}",
    "t": "k:partOfCollectiveWorks {e}|k:partOfCollectiveWorks {e}|k:ilmestymisvuosi {d}",
    "i": "an:tiedostoUrl <http://example.org/1.jpg>|k:asiasana {c}|k:kuvittaja {p}",
    "k": "a k:asiasanaYhdiste|k:asiasana {c}",
}


pytestmark = pytest.mark.usefixtures("without_indexes")


def random_description(rng, kind, node):
    patterns = [
        *STATEMENT_PATTERNS[kind].split("|"),
        *(f'skos:prefLabel "{name}"@sv' for name in ("Åke", "Bo")),
    ]
    chosen = [s for s in patterns if rng.random() < (0.15 if "owl:" in s else 0.55)] or patterns[-1:]
    return "".join(
        f"{node} {pattern.format(**{key: rng.choice(values) for key, values in VALUES.items()})} .\n"
        for pattern in chosen
    )


@pytest.mark.parametrize("seed", range(8))
def test_updating_equals_rebuilding(turtle, seed):
    rng = random.Random(seed)
    nodes = [(kind, node) for kind, names in NODES.items() for node in names]
    turtle("".join(random_description(rng, *node) for node in nodes), "all.ttl")
    for _ in range(5):
        changes = []
        for _ in range(rng.randint(1, 2)):
            changes.append("".join(random_description(rng, *node) for node in rng.sample(nodes, 2)))
            turtle(changes[-1], "all.ttl")
        facts, order = listing(ISBNS)
        writer.rebuild()
        rebuilt_facts, rebuilt_order = listing(ISBNS)
        assert facts == rebuilt_facts, (facts - rebuilt_facts, rebuilt_facts - facts, changes)
        assert order == rebuilt_order


@pytest.mark.parametrize("seed", range(4))
def test_a_first_import_that_is_read_while_it_loads_equals_a_rebuild(turtle, monkeypatch, seed):
    monkeypatch.setattr(embedded, "BULK_BYTES", 0)
    rng = random.Random(seed)
    text = "".join(random_description(rng, kind, node) for kind, names in NODES.items() for node in names)
    turtle(text + ':n1 k:osanumero 007 . :w1 skos:prefLabel "A \\"b\\" \\\\ ä\\n"@FI, "C"^^xsd:string .')
    imported = listing(ISBNS)
    writer.rebuild()
    assert imported == listing(ISBNS)
