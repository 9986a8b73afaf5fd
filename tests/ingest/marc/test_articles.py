"""Which records are articles, and which books they name."""

import pytest

from ingest.grouping.mentions import Role
from tests.ingest.marc.records import book

IN_JOURNAL = "773 0_ $tSanomat$x1234-5679"
IN_BOOK = "773 0_ $tAntologia"


@pytest.mark.parametrize(
    ("lines", "options"),
    [
        ([IN_JOURNAL], {"level": "a"}),
        ([IN_BOOK, "600 14 $aAho, Anna"], {"level": "a", "form": "0"}),
        ([IN_BOOK, "655 _7 $aBokanmeldelser"], {"form": "e"}),
    ],
)
def test_an_article_that_names_no_book_gives_nothing(lines, options):
    conversion = book("100 1_ $aEk, Bo", *lines, **options)
    assert not conversion.mentions
    assert not conversion.owned
    assert not conversion.shared


@pytest.mark.parametrize(
    ("lines", "options"),
    [
        ([IN_JOURNAL], {"level": "a", "form": "1"}),
        ([IN_JOURNAL, "655 _7 $anovellit"], {"level": "b", "form": "0"}),
        ([IN_BOOK], {"level": "a", "form": "0"}),
        (["655 _7 $akirja-arvostelut", "600 14 $aAho, Anna.$tYö"], {"form": "0"}),
    ],
)
def test_stories_in_a_host_and_books_of_criticism_are_works(lines, options):
    assert book(*lines, **options).mentions[0].role == Role.BOOK


@pytest.mark.parametrize(
    "lines",
    [
        ["600 14 $aAho, Anna,$d1950-$tMeri."],
        ["787 08 $iReview of:$aAho, Anna.$tMeri"],
        ["787 08 $tMeri / Anna Aho"],
        ["787 08 $tMeri", "600 14 $aAho, Anna"],
        ["700 1_ $iReview of (work):$aAho, Anna.$tMeri"],
        ["500 __ $aBokanmeldelse av: Meri : roman / Anna Aho"],
    ],
)
def test_ways_to_name_the_reviewed_book(lines):
    mentions = book(IN_JOURNAL, *lines, level="b").mentions
    assert [(each.role, each.author, each.key) for each in mentions] == [(Role.REVIEW, "anna aho", "meri")]


def test_a_note_in_place_of_a_summary_is_not_the_review():
    article = book("245 10 $aOm natten", "520 8_ $aInneholder sammendrag", "787 0_ $iReview of$aEk, Bo$tNatt")
    assert [mention.title for mention in article.mentions] == ["Om natten"]
