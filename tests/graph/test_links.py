import random

import numpy as np
import pytest

from graph import catalogue, fields
from graph.directory import links
from graph.directory.layout import ROLE


@pytest.mark.parametrize("many", [0, 1])
def test_both_ways_of_finding_links_give_what_a_scan_gives(demo, monkeypatch, many):
    monkeypatch.setattr(links, "MANY", many)
    directory, chance, found = catalogue.current().directory, random.Random(1), 0
    everything = directory.links[["source", "target", "role"]].tolist()
    for _ in range(60):
        ends = chance.sample(range(len(directory.kinds)), chance.choice([0, 1, 2, 80]))
        ends = chance.choice([ends, sorted(ends), ends * 2])
        roles = chance.sample((fields.AUTHORS, *fields.SUBJECTS), chance.randrange(6))
        wanted = [link for link in everything if not roles or link[2] in map(ROLE.get, roles)]
        for side, ask in enumerate((directory.links_from, directory.links_to)):
            given = ask(np.array(ends, np.int32), *roles)[["source", "target", "role"]].tolist()
            expected = [link for end in ends for link in wanted if link[side] == end]
            assert [link[side] for link in given] == [link[side] for link in expected]
            assert sorted(given) == sorted(expected)
            found += len(given)
    assert found > 500
