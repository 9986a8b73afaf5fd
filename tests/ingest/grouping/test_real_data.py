import csv
from collections import Counter
from math import comb

import pytest

from ingest.grouping.works import group
from tests.ingest.marc.records import shared_records
from tests.shared import shared_file


def works_of(name):
    made = shared_records(name)
    works = group(mention for one in made for mention in one.mentions).works
    placed = {member.id: work for work, members in works.items() for member in members}
    return [(one, placed[one.edition]) for one in made]


@pytest.mark.parametrize(("name", "count"), [("sjubroder", 16), ("kotona", 4), ("fanrik-manninen", 32)])
def test_editions_and_translations_are_one_work(name, count):
    assert list(Counter(work for _, work in works_of(f"fennica/{name}.alephseq")).values()) == [count]


def test_a_brief_and_a_briefer_history_stay_two():
    works = {one.mentions[0].original: work for one, work in works_of("fennica/hawking.alephseq")}
    assert works["briefhistoryoftime"] != works["brieferhistoryoftime"]


def test_pairwise_precision_and_recall():
    with shared_file("fossum/works.csv").open(encoding="utf-8") as stream:
        gold = dict(list(csv.reader(stream))[1:])
    made = [
        one for library in ("bne", "lc", "libris") for one in shared_records(f"fossum/fossum-{library}.xml")
    ]
    works = group(mention for one in made for mention in one.mentions).works
    placed = {member.id: work for work, members in works.items() for member in members}
    found = {one.record_id: placed[one.edition] for one in made if one.record_id in gold}

    def pairs(keys):
        return sum(comb(size, 2) for size in Counter(keys).values())

    right = pairs((found[id], gold[id]) for id in gold)
    assert right / pairs(found.values()) >= 0.99
    assert right / pairs(gold.values()) >= 0.97
