"""Each kind of people's work, through each thing that can happen to the records under it."""

import pytest

from graph.kinds import Kind
from tests.identities.library import Book, isbn, labels, record_numbers

ID = "$0http://example.org/authority/"
BOOK = Book(
    1,
    "Yö",
    author="Aho, A.",
    isbn=isbn(1),
    coauthor="Berg, Bo",
    theme="kalastajat",
    character="Usva, Ulla",
    series="Saariston tarinat",
    description="The old text",
)
REPRINT = BOOK.but(number=2, isbn=isbn(2), year=2021)
NAMESAKE = Book(3, "Yö", author="Aho, A.", isbn=isbn(3), year=2022)
TRANSLATION = Book(4, "Natten", author="Ahonen, Anni", isbn=isbn(4))
ALL = BOOK, REPRINT, NAMESAKE, TRANSLATION


def changed(books, **forms):
    """Return the records, with new forms in place of those that BOOK has."""
    return [
        book.but(**{name: form for name, form in forms.items() if getattr(book, name) == getattr(BOOK, name)})
        for book in books
    ]


def renumbered(books):
    return [book.but(number=book.number + 10) for book in books]


RESPELT = changed(
    ALL,
    author="Aho, Anna",
    coauthor="Berg, Bo E.",
    theme="kalastajat (ammatit)",
    character="Usva, Ulla K.",
    series="Saariston tarinoita",
    description="The old text.",
)
WITH_IDS = changed(
    ALL,
    author=f"Aho, A.{ID}1",
    coauthor=f"Berg, Bo{ID}2",
    theme=f"kalastajat{ID}3",
    character=f"Usva, Ulla{ID}4",
)


def imports(*steps):
    """Return an upheaval. A step is a method's name, or the records to send and those to delete."""

    def run(library):
        for step in steps:
            if isinstance(step, str):
                getattr(library, step)()
            else:
                library.send(*step[0], deleted=step[1])

    return run


UPHEAVALS = {
    "new spellings": imports((RESPELT, ())),
    "new IDs": imports((WITH_IDS, ())),
    "a new title": imports((changed(ALL, title="Pimeä aika"), ())),
    "withdrawn, and back respelt": imports(((), ALL), (RESPELT, ())),
    "new numbers before the deletion": imports((renumbered(ALL), ()), ((), ALL)),
    "new numbers with the deletion": imports((renumbered(WITH_IDS), ALL)),
    "new numbers after the deletion": imports(((), ALL), (renumbered(RESPELT), ())),
    "the first edition weeded": imports(((), [BOOK])),
    "undone": imports((renumbered(RESPELT), ALL), ((), renumbered(ALL)), "undo", "undo"),
    "reconverted": imports((WITH_IDS, ()), "reconvert"),
}


@pytest.mark.parametrize("upheaval", UPHEAVALS)
def test_peoples_work_outlasts(library, upheaval):
    library.send(*ALL)
    work, translation = library.work_of(BOOK), library.work_of(TRANSLATION)
    author, other_name = library.named("Aho, A.", Kind.AUTHOR), library.named("Ahonen, Anni", Kind.AUTHOR)
    character, series = *library.ids(Kind.CHARACTER), *library.ids(Kind.SERIES)
    library.split(NAMESAKE)
    namesake = library.work_of(NAMESAKE)
    commented = work, namesake, author, character, series
    for id in commented:
        library.comment(id, f"On {id}")
    library.shelve(translation, "read", 5)
    library.merge(work, translation)
    library.merge(author, other_name)
    library.remove(work, "authors", "Berg, Bo")
    library.remove(work, "themes", "kalastajat")
    library.rewrite(work, "description", "The new text")
    library.rewrite(author, "name", "Aho, Annie")
    library.upload_cover(BOOK)
    cover = library.json(work)["cover"]

    UPHEAVALS[upheaval](library)

    shown = library.json(work)
    assert set(library.ids()) == {work, namesake}
    assert {number % 10 for number in record_numbers(library.json(namesake))} == {NAMESAKE.number}
    assert library.leads_to(translation) == work
    assert library.leads_to(other_name) == library.leads_to(author)
    assert shown["label"] == "Yö"
    assert labels(shown["authors"]) == ["Aho, Annie"]
    assert shown["themes"] == []
    assert shown["description"] == "The new text"
    assert shown["cover"] == cover
    assert library.json(namesake)["cover"] is None
    assert [library.comments(id) for id in commented] == [[f"On {id}"] for id in commented]
    assert library.shelved() == {work: ("read", 5)}
