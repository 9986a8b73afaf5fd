import csv
import io
from random import Random

import pytest

from graph import vocabulary as v
from graph.rdf.terms import to_line
from ingest.grouping.work_statements import describe
from ingest.readers import gutenberg
from ingest.readers.base import ReadOptions
from tests.ingest.grouping.books import by_author, group_conversions, numbers_by_work
from tests.ingest.marc.records import convert_record

SEA = "Sailors -- Fiction; Whaling -- Fiction"
SAILORS = "Sailors -- Fiction"
DRAMA = "Kings -- Drama"


def row(title, language="en", subjects="Sea stories", author="Berg, Eva"):
    return title, language, subjects, author


def converted(rows):
    text = io.StringIO()
    header = ["Text#", "Title", "Language", "Subjects", "Authors"]
    csv.writer(text).writerows([header, *([number, *each] for number, each in enumerate(rows))])
    events = gutenberg.read(io.BytesIO(text.getvalue().encode()), ReadOptions())
    return [convert_record(event.record) for event in events]


def count_works(*rows):
    return len(group_conversions(converted(rows)).works)


ONE_WORK = {
    "volumes": [row("Night, Vol. 1 (of 2)"), row("Night: A Novel. Volume II"), row("Night — Complete")],
    "bare numerals": [row("Yö I", "fi"), row("Yö II", "fi")],
    "counted volumes with names": [row("Night, Vol. 1 (of 2): Eva"), row("Night, Vol. 2 (of 2): Ruth")],
    "volumes with no author": [row(f"Old Tales, Volume {number}", author="Various") for number in (1, 2)],
    "a volume that is another book": [row("The Saga, Volume 1: The Glass Road"), row("The Glass Road")],
    "the original in the title": [row("The Soil (La terre)"), row("La terre", "fr")],
    "alike titles": [row("Captain Fracasse"), row("Le capitaine Fracasse", "fr")],
    "a name and a subject": [row("The Fortunes of Nigel", "en", SEA), row("Nigelin vaiheet", "fi", SAILORS)],
    "two names": [row("The Story of Gösta Berling"), row("Gösta Berlingin taru", "fi")],
    "the same headings": [
        row("Night", "en", SEA),
        row("Yö, 1. osa", "fi", f"{SEA}; English fiction -- Translations into Finnish"),
    ],
}
ALL_APART = {
    "named volumes": [row("The Saga, Volume 1: Night"), row("The Saga, Volume 2: Day")],
    "the parts of a play": [row(f"King Olaf, Part {number}", subjects=DRAMA) for number in (1, 2)],
    "kings": [row("King Olaf II"), row("King Olaf III")],
    "stories of one collection": [row("Night\nSea Yarns, Part 1."), row("Day\nSea Yarns, Part 2.")],
    "a name alone": [row("The Sheik"), row("Sheikin pojat", "fi")],
    "the hero of a series": [
        row("Nigel at Sea", "en", SAILORS),
        row("Nigel at Home", "en", SAILORS),
        row("Nigelin vaiheet", "fi", SAILORS),
    ],
    "headings of two books": [row("Night", "en", SEA), row("Day", "en", SEA), row("Yö", "fi", SEA)],
    "one heading": [row("Night", "en", SAILORS), row("Päivä", "fi", SAILORS)],
    "a selection": [row("Night, and Other Stories", "en", SEA), row("Yö", "fi", SEA)],
    "other authors": [row("Night", "en", SEA), row("Yö", "fi", SEA, "Aho, Anna")],
}


@pytest.mark.parametrize("case", ONE_WORK)
def test_one_work(case):
    assert count_works(*ONE_WORK[case]) == 1


@pytest.mark.parametrize("case", ALL_APART)
def test_separate_works(case):
    assert count_works(*ALL_APART[case]) == len(ALL_APART[case])


def names_of_works(*rows):
    conversions = {one.edition: one for one in converted(rows)}
    lines = (
        (work, line)
        for work, members in group_conversions(conversions.values()).works.items()
        for line in describe(
            work, members, ["".join(map(to_line, conversions[each.id].owned)) for each in members]
        )
    )
    return sorted(line.split('"')[1] for work, line in lines if line.startswith(f"<{work}> <{v.NAME}>"))


def test_the_work_of_volumes_is_titled_without_them():
    assert names_of_works(row("Night, Vol. 1 (of 2)"), row("Night, Vol. 2 (of 2)")) == ["Night"]


def test_a_named_volume_has_its_name_in_its_title():
    assert names_of_works(*ALL_APART["named volumes"]) == [
        "The Saga. Volume 1, Night",
        "The Saga. Volume 2, Day",
    ]


def test_the_order_of_the_records_does_not_matter():
    conversions = converted([each for rows in (*ONE_WORK.values(), *ALL_APART.values()) for each in rows])
    expected = group_conversions(conversions).works
    Random(15).shuffle(conversions)
    assert group_conversions(conversions).works == expected


def test_printed_books_are_not_joined_by_their_headings():
    subjects = ["650 _0 $aSailors", "650 _0 $aWhaling"]
    records = by_author(["245 10 $aYö", *subjects], ["245 10 $aDay", *subjects, {"language": "eng"}])
    assert numbers_by_work(*records) == [[0], [1]]
