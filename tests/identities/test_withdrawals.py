"""What becomes of covers and comments when records are withdrawn, and when they return."""

from tests.identities.library import Book, isbn

FIRST, SECOND = (Book(n, "Yö", isbn=isbn(n), year=2000 + n) for n in (1, 2))
OTHER = Book(3, "Aamu", isbn=isbn(3))


def test_the_cover_of_a_weeded_edition_is_only_lent(library):
    library.send(FIRST, SECOND)
    library.upload_cover(FIRST)
    library.withdraw(FIRST)
    assert library.edition_of(SECOND)["cover"]
    library.send(FIRST)
    assert library.edition_of(SECOND)["cover"] is None


def test_a_lent_cover_leaves_with_a_reverted_merge(library):
    library.send(FIRST, OTHER)
    library.upload_cover(FIRST)
    merge = library.merge(library.work_of(FIRST), library.work_of(OTHER))
    library.withdraw(FIRST)
    library.revert(merge)
    assert library.edition_of(OTHER)["cover"] is None


def test_reverting_a_weeded_editions_cover_lends_its_earlier_one(library):
    library.send(FIRST, SECOND)
    library.upload_cover(FIRST)
    earlier = library.edition_of(FIRST)["cover"]
    change = library.upload_cover(FIRST)
    library.withdraw(FIRST)
    library.revert(change)
    assert library.edition_of(SECOND)["cover"] == earlier


def test_a_new_printing_does_not_bring_along_a_withdrawn_namesake_of_its_work(library):
    library.send(FIRST, OTHER)
    library.comment(library.work_of(FIRST), "On the withdrawn one")
    library.withdraw(FIRST)
    library.send(OTHER.but(title=FIRST.title))
    library.send(SECOND)
    assert library.comments(library.work_of(OTHER)) == []


def test_works_that_are_parted_while_withdrawn_each_have_a_last_name(library):
    library.send(FIRST, OTHER)
    works = library.work_of(FIRST), library.work_of(OTHER)
    merge = library.merge(*works)
    library.withdraw(FIRST, OTHER)
    library.revert(merge)
    assert list(map(library.last_name, works)) == ["Yö", "Aamu"]
