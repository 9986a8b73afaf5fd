"""A library as its people use it: records are imported, a librarian edits, and a reader writes and looks."""

import itertools
from typing import NamedTuple

from django.test import Client

from community.comments.actions import comment
from community.comments.queries import comments_on
from community.shelves.actions import shelve
from editor import actions
from editor.forms.sheet import Sheet
from graph.fields import WORK_EDITIONS
from graph.kinds import Kind
from graph.models import Resource
from ingest import actions as import_actions
from ingest.importer import import_files
from ingest.report import Report
from tests.editor.driving import Form, changes, picture, signed_in
from tests.ingest.marc.records import record
from web.views import localized_catalogue
from web.withdrawn import find_withdrawn


class Book(NamedTuple):
    """One MARC record. A heading may go on with more subfields, as in "Aho, Anna$d1950-"."""

    number: int
    title: str
    author: str = "Aho, Anna"
    isbn: str = ""
    coauthor: str = ""
    theme: str = ""
    character: str = ""
    series: str = ""
    description: str = ""
    year: int = 2020

    def but(self, **changed):
        """Return the record with some fields changed."""
        return self._replace(**changed)

    def marc(self, status="n"):
        """Return the record as ISO 2709."""
        name, dollar, rest = self.character.partition("$")
        optional = {
            "020 __ $a{}": self.isbn,
            "100 1_ $a{}": self.author,
            "490 0_ $a{}": self.series,
            "520 __ $a{}": self.description,
            "600 14 $a{}": name and f"{name}$c(fiktiivinen hahmo){dollar}{rest}",
            "650 _4 $a{}": self.theme,
            "700 1_ $a{}$ekirjoittaja": self.coauthor,
        }
        lines = [f"001 {self.number}", f"245 10 $a{self.title}", f"264 _1 $bOtava$c{self.year}"]
        lines += (line.format(value) for line, value in optional.items() if value)
        made = record(*sorted(lines), form="f")
        made.leader.record_status = status
        return made.as_marc()


def isbn(number):
    """Return a valid ISBN that is different for each number."""
    digits = f"978951{number:06}"
    return digits + str(-sum(int(digit) * (3 if place % 2 else 1) for place, digit in enumerate(digits)) % 10)


def labels(refs):
    """Return the sorted labels of a list in the JSON."""
    return sorted(ref["label"] for ref in refs)


def record_numbers(work):
    """Return the numbers of the records in a work's JSON, or in an edition's."""
    return {int(id) for edition in work.get("editions", [work]) for id in edition["record_ids"]}


class Library:
    """The portal in the data folder that is in use. Things are named by the IDs in their addresses.

    Each of the librarian's methods returns the number of the change that it made.
    """

    def __init__(self, folder):
        self._file = folder / "records.mrc"
        self._picture_widths = itertools.count(60)
        self._answers = {}
        self.librarian = signed_in("anna", ["catalogue"])
        self.reader = signed_in("reader", None)
        self.visitor = Client()

    def send(self, *books, deleted=()):
        """Import some records and the deletions of others, all at once."""
        self._file.write_bytes(b"".join([*(book.marc("d") for book in deleted), *map(Book.marc, books)]))
        report = Report()
        import_files([self._file], report, "library")
        return report

    def withdraw(self, *books):
        return self.send(deleted=books)

    def undo(self):
        import_actions.undo(Report())

    def reconvert(self):
        import_actions.reconvert(Report())

    def ids(self, kind=Kind.WORK):
        """Return the IDs of all things of a kind."""
        directory = localized_catalogue().directory
        return [entry.id for entry in directory.entries(directory.all(kind))]

    def leads_to(self, id):
        """Return the ID of the page that an address leads to, or None."""
        entry = localized_catalogue().find(id)
        return entry and entry.id

    def aliases(self, id):
        """Return the other addresses that lead to a page."""
        return list(Resource.objects.filter(merged_into=id).values_list("id", flat=True))

    def last_name(self, id):
        """Return the name under which an address is known as withdrawn."""
        return find_withdrawn(localized_catalogue(), id).label

    def json(self, id):
        """Return the JSON that an address leads to. It is asked for once in each snapshot."""
        localized = localized_catalogue()
        key = localized.catalogue.folder, id
        if key not in self._answers:
            path = f"/api/v1/{localized.find(id).kind.path}/{id}/?lang=fi"
            self._answers[key] = self.visitor.get(path, follow=True).json()
        return self._answers[key]

    def page(self, id):
        """Return the reader's answer from an address, after any redirects."""
        kind = next(kind for kind in Kind if kind.key == Resource.objects.get(id=id).kind)
        return self.reader.get(f"/en/{kind.path}/{id}/", follow=True)

    def label(self, id):
        localized = localized_catalogue()
        return localized.ref(localized.find(id).iri).label

    def named(self, label, kind=Kind.WORK):
        """Return the ID of the one thing that has a label."""
        (id,) = (id for id in self.ids(kind) if self.label(id) == label)
        return id

    def work_of(self, book):
        """Return the ID of the work that a record is in."""
        (id,) = (id for id in self.ids() if book.number in record_numbers(self.json(id)))
        return id

    def edition_of(self, book):
        """Return the JSON of the edition that a record is in."""
        editions = self.json(self.work_of(book))["editions"]
        return next(edition for edition in editions if book.number in record_numbers(edition))

    def comments(self, id):
        """Return the sorted comments on the page that an address leads to."""
        return sorted(each.body for each in comments_on(self.leads_to(id), None))

    def shelved(self):
        """Return the shelf and the rating of each book that the reader's shelves show, by its ID."""
        rows = self.reader.user.shelvings.order_by("updated")
        return {self.leads_to(row.resource_id): (row.shelf, row.rating) for row in rows}

    def comment(self, id, text):
        comment(self.reader.user, localized_catalogue().find(id), text)

    def shelve(self, id, shelf="read", rating=4):
        shelve(self.reader.user, localized_catalogue().find(id), shelf=shelf, rating=rating)

    def last_change(self):
        return changes()[0].number

    def new_picture(self):
        return picture(size=(next(self._picture_widths), 90))

    def form(self, id):
        return Form(self.librarian, f"edit/{id}")

    def save(self, form):
        """Save a form, and agree to rename a thing that many others link to."""
        form.press("save")
        if form.status != 302:
            form.fill(**{name: value for name, value in form.checkboxes.items() if name == "consent"}).save()
        return self.last_change()

    def rewrite(self, id, field, text):
        """Type a text over the first one in a field, and empty the others."""
        form = self.form(id)
        inputs = [name for name in form.values if name.startswith(f"n0-{field}-") and name.endswith("-text")]
        first = next((name for name in inputs if form.values[name].strip()), inputs[0])
        return self.save(form.fill(**dict.fromkeys(inputs, "") | {first: text}))

    def remove(self, id, field, label):
        """Remove the link with a label from one of a work's fields."""
        row = labels(self.json(id)[field]).index(label)
        return self.save(self.form(id).press(f"remove 0 {field} {row}"))

    def upload_cover(self, book):
        """Upload a cover, unlike any other, for a record's edition."""
        form, iri = self.form(self.work_of(book)), self.edition_of(book)["iri"]
        rows = [row.link for row in Sheet.load(form.values["sheet"]).root.rows[WORK_EDITIONS]]
        form.press(f"open 0 editions {rows.index(iri)}")
        if "remove 1 cover 0" in form.buttons:
            form.press("remove 1 cover 0")
        return self.save(form.fill(n1__cover__file=self.new_picture()))

    def merge(self, kept, other):
        actions.merge(self.librarian.user, kept, other)
        return self.last_change()

    def split(self, *books):
        """Move the editions of some records to a work of their own."""
        editions = sorted({self.edition_of(book)["iri"] for book in books})
        actions.split_editions(self.librarian.user, self.work_of(books[0]), editions)
        return self.last_change()

    def part(self, id):
        """Split an address off the person, or other thing, that it has been joined to."""
        actions.split_alias(self.librarian.user, self.leads_to(id), Resource.objects.get(id=id).iri)
        return self.last_change()

    def revert(self, number, *, confirmed=True):
        actions.revert(self.librarian.user, number, confirmed=confirmed)
        return self.last_change()
