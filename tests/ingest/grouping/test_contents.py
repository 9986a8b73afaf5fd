"""Which of the pieces that records list a work is taken to hold."""

import pytest

from graph import vocabulary as v
from ingest.grouping.mentions import Role
from tests.ingest.grouping.books import FROM_ENGLISH, IN_ENGLISH, by_author, convert_books, group_conversions
from tests.ingest.marc.records import book

NIGHT = "245 10 $aNight"
PARTS = ("740 02 $aDusk", "740 02 $aDawn")


def pieces(*records):
    works = group_conversions(convert_books(*by_author(*records))).works
    return sorted({each.title for members in works.values() for each in members if each.role == Role.PIECE})


@pytest.mark.parametrize(
    ("others", "form", "titles"), [(4, "f", []), (2, "f", ["Dawn", "Dusk"]), (4, "j", ["Dawn", "Dusk"])]
)
def test_one_edition_among_many_makes_no_collection_of_a_novel(others, form, titles):
    assert pieces((NIGHT, *PARTS, {"form": form}), *[(NIGHT, {"form": form})] * others) == titles


def test_a_translation_does_not_repeat_the_parts_of_a_cycle():
    translation = ("245 10 $aYö", "240 10 $aNight", FROM_ENGLISH, "740 02 $aIlta", "740 02 $aAamu")
    assert pieces((NIGHT, *PARTS, IN_ENGLISH), translation) == ["Dawn", "Dusk"]


@pytest.mark.parametrize(("code", "form"), [("e", v.WORK), (" ", v.WORK), ("1", v.SHORT_STORY)])
def test_pieces_are_short_stories_only_in_fiction(code, form):
    conversion = book(*(f"700 12 $aEk, Bo$tPiece {letter}" for letter in "abcdefgh"), form=code)
    assert {piece.form for piece in conversion.mentions[1:]} == {form}
