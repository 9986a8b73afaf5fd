import csv
from collections import Counter
from math import comb

import pytest

from ingest.grouping.mentions import Role
from ingest.grouping.works import group
from tests.ingest.marc.records import convert_shared_file
from tests.shared import shared_file


def works_of(name):
    conversions = convert_shared_file(name)
    works = group(mention for one in conversions for mention in one.mentions).works
    placed = {member.id: work for work, members in works.items() for member in members}
    return [(one, placed[one.edition]) for one in conversions if one.edition in placed]


@pytest.mark.parametrize(("name", "count"), [("sjubroder", 16), ("kotona", 4), ("fanrik-manninen", 32)])
def test_editions_and_translations_are_one_work(name, count):
    assert list(Counter(work for _, work in works_of(f"fennica/{name}.alephseq")).values()) == [count]


def test_a_brief_and_a_briefer_history_stay_two():
    works = {one.mentions[0].original: work for one, work in works_of("fennica/hawking.alephseq")}
    assert works["briefhistoryoftime"] != works["brieferhistoryoftime"]


def test_pairwise_precision_and_recall():
    with shared_file("fossum/works.csv").open(encoding="utf-8") as stream:
        gold = dict(list(csv.reader(stream))[1:])
    conversions = [
        one
        for library in ("bne", "lc", "libris")
        for one in convert_shared_file(f"fossum/fossum-{library}.xml")
    ]
    works = group(mention for one in conversions for mention in one.mentions).works
    placed = {member.id: work for work, members in works.items() for member in members}
    found = {one.record_id: placed[one.edition] for one in conversions if one.record_id in gold}

    def pairs(keys):
        return sum(comb(size, 2) for size in Counter(keys).values())

    right = pairs((found[id], gold[id]) for id in gold)
    assert right / pairs(found.values()) >= 0.99
    assert right / pairs(gold.values()) >= 0.99


def books_of(name):
    """The books in each work of a shared file."""
    works = group(mention for one in convert_shared_file(name) for mention in one.mentions).works
    return [[member for member in members if member.role == Role.BOOK] for members in works.values()]


def test_galsworthys_novels_are_not_one_work():
    novels = {"manofproperty", "whitemonkey", "countryhouse", "patrician", "swansong", "forsytesaga"}
    works = books_of("more-marc/galsworthy.mrc.gz")
    assert max(len(novels & {book.own for book in books}) for books in works) == 1


def test_tolkiens_volumes_are_three_works():
    works = books_of("more-marc/tolkien-bibsys.xml.gz")
    numbers = [{book.number for book in books if book.part and "tolkien" in book.author} for books in works]
    assert sorted(sorted(found - {""}) for found in numbers if found) == [["1"], ["2"], ["3"]]
