import random

import numpy as np
import pytest

from graph import catalogue, fields
from graph.directory import links
from graph.directory.layout import ROLE


@pytest.mark.parametrize("many", [0, 1])
def test_both_ways_of_finding_links_give_what_a_scan_gives(demo, monkeypatch, many):
    monkeypatch.setattr(links, "LARGE_SHARE", many)
    directory = catalogue.current().directory
    rng = random.Random(1)
    found = 0
    everything = directory.links[["source", "target", "role"]].tolist()
    for _ in range(60):
        ends = rng.sample(range(len(directory.kinds)), rng.choice([0, 1, 2, 80]))
        ends = rng.choice([ends, sorted(ends), ends * 2])
        roles = rng.sample((fields.AUTHORS, *fields.SUBJECTS), rng.randrange(6))
        wanted = [link for link in everything if not roles or link[2] in map(ROLE.get, roles)]
        for side, find_links in enumerate((directory.links_from, directory.links_to)):
            given = find_links(np.array(ends, np.int32), *roles)[["source", "target", "role"]].tolist()
            expected = [link for end in ends for link in wanted if link[side] == end]
            assert [link[side] for link in given] == [link[side] for link in expected]
            assert sorted(given) == sorted(expected)
            found += len(given)
    assert found > 500
