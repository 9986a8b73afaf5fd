"""What the portal should show, worked out from the steps alone. Nothing here reads the portal.

A *story* is a book as readers know it, and a *printing* of it is known by its ISBN. Each printing has a home,
which is an address. People's work hangs on addresses, and a page is a set of addresses that have been joined.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

_ID = "$0http://example.org/authority/"

# For each field of a record, its headings, each as a list of the forms that the library may give it.
HEADINGS = {
    "author": [
        ["Aho, A.", "Aho, Anna", f"Aho, Anna{_ID}1", "Aho, Anna Maria$d1950-"],
        ["Grön, Gun", "Groen, Gunn", "Groen, Gunn Maria", f"Grön, Gun{_ID}2"],
        ["Valmont, Odile", "Valmont, Odile$d1951-", f"Valmont, Odile K.{_ID}3"],
    ],
    "coauthor": [["Berg, Bo", "Berg, Bo E.", f"Berg, Bo{_ID}4"]],
    "theme": [
        ["kalastajat", f"kalastajat{_ID}5", "kalastajat (ammatit)"],
        ["majakanvartijat", "majakanvartiat", f"majakanvartijat{_ID}6"],
    ],
    "character": [["Usva, Ulla", "Usva, Ulla K.", f"Usva, Ulla{_ID}7"]],
    "series": [["Saariston tarinat", "Saariston tarinoita", "Saariston tarinat (Otava)"]],
}


def heading_of(form):
    """Return the first form of the heading that has this form or this label."""
    headings = (forms for in_field in HEADINGS.values() for forms in in_field)
    return next((forms[0] for forms in headings if form in (*forms, *(f.split("$")[0] for f in forms))), None)


class Source:
    """The library system: the records that it has sent, and what it has had before."""

    def __init__(self):
        self.records = {}
        self.story_of = {}
        self.last_record = {}
        self._last_form = {}
        self._before_imports = []

    def send(self, books, deleted):
        self._before_imports.append((self.records, dict(self._last_form)))
        self._set(
            {n: book for n, book in self.records.items() if book not in deleted}
            | {b.number: b for b in books}
        )

    def undo(self):
        records, forms = self._before_imports.pop()
        self._last_form |= forms
        self._set(records)

    def _set(self, records):
        self.records = records
        for book in records.values():
            self.last_record[book.isbn] = book
            self._last_form |= {heading_of(getattr(book, name)): getattr(book, name) for name in HEADINGS}

    @property
    def stories(self):
        """The stories that have records."""
        return sorted({self.story_of[book.isbn] for book in self.records.values()})

    @property
    def withdrawn(self):
        """The last record of each printing that has none now."""
        present = {book.isbn for book in self.records.values()}
        return [book for isbn, book in self.last_record.items() if isbn not in present]

    @property
    def forms_in_use(self):
        """The form that the records give each of their headings."""
        forms = {getattr(book, name) for book in self.records.values() for name in HEADINGS} - {""}
        return {heading_of(form): form for form in sorted(forms)}

    def of_story(self, story):
        return [book for book in self.records.values() if self.story_of[book.isbn] == story]

    def current_form(self, form):
        """Return the form that a heading had when it was last sent."""
        return form and self._last_form.get(heading_of(form), form)


class Edit(NamedTuple):
    """One thing that a librarian said. `what` is name, description, removal or cover.

    It is `on` an address, a heading or, for a cover, a printing. `replaces` are the texts that it wrote over.
    """

    change: int
    what: str
    on: str
    value: str
    replaces: frozenset = frozenset()


class Join(NamedTuple):
    """Two addresses, or two headings, that a change has made one."""

    change: int
    one: str
    other: str


@dataclass
class Model:
    """People's work, and the addresses that it hangs on."""

    source: Source = field(default_factory=Source)
    homes: dict = field(default_factory=dict)
    # The heading that each address of a person, a character or a series was made from.
    heading_at: dict = field(default_factory=dict)
    # The addresses that only an undone import has given.
    undone: set = field(default_factory=set)
    joins: set = field(default_factory=set)
    edits: list = field(default_factory=list)
    comments: list = field(default_factory=list)
    shelvings: list = field(default_factory=list)

    def joined(self, name):
        """Return an address or a heading together with all that are joined to it."""
        found = {name}
        for _ in self.joins:
            found |= {end for join in self.joins if found & set(join[1:]) for end in join[1:]}
        return frozenset(found)

    @property
    def pages(self):
        """The pages of works that have records."""
        return {self.joined(self.homes[book.isbn]) for book in self.source.records.values()}

    def books(self, addresses):
        return [book for book in self.source.records.values() if self.homes[book.isbn] in addresses]

    def homes_of_story(self, story):
        return {home for isbn, home in self.homes.items() if self.source.story_of[isbn] == story}

    def said(self, what, names):
        """Return the standing edits of one kind on some addresses, headings or printings, the oldest first."""
        return [edit for edit in self.edits if edit.what == what and edit.on in names]

    def chosen_name(self, page):
        return next((edit.value for edit in reversed(self.said("name", page))), None)

    def descriptions(self, page):
        """Return librarians' descriptions. Those of merged works stand side by side, until written over."""
        edits = self.said("description", page)
        return {edit.value for edit in edits} - {text for edit in edits for text in edit.replaces}

    def removed(self, page):
        return {edit.value for edit in self.said("removal", page)}

    def covers(self, page):
        """Map the page's printings, withdrawn ones too, to the covers that were last uploaded for them."""
        printings = {isbn for isbn, home in self.homes.items() if home in page}
        return {edit.on: edit.value for edit in self.said("cover", printings)}

    def comments_on(self, page):
        return sorted(text for on, text in self.comments if on in page)

    def shelving(self, page):
        return next((value for on, value in reversed(self.shelvings) if on in page), None)

    def part(self, change, name):
        """Take one address or heading off its page, and leave the others joined."""
        page = self.joined(name)
        first, *others = sorted(page - {name})
        self.joins = {join for join in self.joins if join.one not in page}
        self.joins |= {Join(change, first, other) for other in others}

    def revert(self, change):
        self.edits = [edit for edit in self.edits if edit.change != change]
        self.joins = {join for join in self.joins if join.change != change}
