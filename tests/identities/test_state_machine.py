"""Random imports, edits and comments, compared with `model` after every step.

IDENTITY_STEPS asks for a longer run, and IDENTITY_SEED for another. `pytest -s` shows the count of each kind of
step. A failure lists the steps that led to it.
"""

import functools
import itertools
import os
import random
import shutil
import tempfile
from collections import Counter
from contextlib import ExitStack
from pathlib import Path

import pymarc
from django.db import transaction
from django.test import override_settings
from hypothesis import HealthCheck, Phase, assume, note, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    precondition,
    rule,
    run_state_machine_as_test,
)

from community import action_guards
from editor.errors import EditRefused
from graph import vocabulary as v
from graph.rdf.terms import digest
from ingest.record_store.journal import DEPTH
from tests.conftest import folder_settings
from tests.identities.comparison import Comparison
from tests.identities.library import Book, isbn, labels
from tests.identities.model import HEADINGS, Edit, Join, Model, heading_of
from tests.identities.quick_library import QuickLibrary
from tests.ingest.marc.records import convert_record

STEPS = int(os.environ.get("IDENTITY_STEPS", 90))
SEED = int(os.environ.get("IDENTITY_SEED", 1))
STEPS_PER_LIBRARY = 50
MAX_STORIES = 4
MAX_RECORDS = 8

# The headings that have pages which readers can comment on.
_CLASSES = {"author": v.PERSON, "coauthor": v.PERSON, "character": v.CHARACTER_CLASS, "series": v.SERIES}
_AUTHORS = [forms[0] for forms in HEADINGS["author"]]
_REMOVABLE = {forms[0] for name in ("coauthor", "theme") for forms in HEADINGS[name]}

steps_taken = Counter()


@functools.cache
def address_of(name, form):
    """Return the address that a heading gets in a catalogue that has nothing else."""
    book = Book(1, "Kirja", author="").but(**{name: form})
    shared = convert_record(pymarc.Record(book.marc())).shared
    (iri,) = {subject for subject, term, value in shared if (term, value) == (v.TYPE, _CLASSES[name])}
    return digest(iri)


def unlike_words():
    """Yield words that no rule takes for slips of each other."""
    letters = random.Random(0)
    while True:
        yield "".join(letters.choice("hjklmnprstv") + letters.choice("aeiouy") for _ in range(4)).title()


def step(is_possible):
    """Make a rule of a method, which draws what it needs with `pick`. It may return a name to be counted by."""

    def decorate(method):
        def run(self, data):
            self.data = data
            steps_taken[method(self) or method.__name__] += 1

        run.__name__ = method.__name__
        return precondition(is_possible)(rule(data=st.data())(run))

    return decorate


def has_records(self):
    return bool(self.source.records)


def has_room(self):
    return 0 < len(self.source.records) < MAX_RECORDS


class Identities(RuleBasedStateMachine):
    """Each step is taken both in a real library and in the model."""

    def __init__(self):
        super().__init__()
        self.cleanup = ExitStack()
        folder = Path(tempfile.mkdtemp())
        self.cleanup.callback(shutil.rmtree, folder)
        self.cleanup.enter_context(override_settings(**folder_settings(folder)))
        self.cleanup.enter_context(transaction.atomic())
        self.library = QuickLibrary(folder)
        self.model = Model()
        self.source = self.model.source
        self.comparison = Comparison(self.library, self.model)
        self.words, self.numbers = unlike_words(), itertools.count(1)
        self.undoable = 0
        # The addresses of headings that each import gave first.
        self.new_addresses = []
        # The changes that stand, with the kind of each. For a split, also the joins that its revert leaves.
        self.changes = {}
        self.joins_without = {}

    def teardown(self):
        transaction.set_rollback(True)
        self.cleanup.close()

    def pick(self, options):
        return self.data.draw(st.sampled_from(list(options)))

    def pick_book(self):
        return self.pick(self.source.records.values())

    def pick_work(self):
        return self.address(self.pick_book())

    def address(self, book):
        return self.library.leads_to(self.model.homes[book.isbn])

    def heading_address(self, heading):
        return self.library.leads_to(
            next(id for id, each in self.model.heading_at.items() if each == heading)
        )

    # What the library system does.

    def send(self, *books, deleted=()):
        note(f"sent {books}, deleted {[book.number for book in deleted]}")
        self.library.send(*books, deleted=deleted)
        self.source.send(books, deleted)
        self.undoable = min(self.undoable + 1, DEPTH)
        known = self.model.heading_at.keys() - self.model.undone
        for book, name in itertools.product(books, _CLASSES):
            if form := getattr(book, name):
                self.model.heading_at[address_of(name, form)] = heading_of(form)
                self.model.undone.discard(address_of(name, form))
        self.new_addresses.append(self.model.heading_at.keys() - self.model.undone - known)
        for book in books:
            if book.isbn not in self.model.homes:
                homes = self.model.homes_of_story(self.source.story_of[book.isbn])
                self.model.homes[book.isbn] = homes.pop() if homes else self.new_address(book)

    def new_address(self, book):
        address = self.library.work_of(book)
        assert address not in self.model.homes.values(), "another book has taken an address"
        return address

    def new_printing(self, book, story):
        number = next(self.numbers)
        self.source.story_of[isbn(number)] = story
        return book.but(number=number, isbn=isbn(number), year=1900 + number)

    def new_story(self, title):
        forms = {
            name: self.pick([each[0] for each in headings] + [""] * (name != "author"))
            for name, headings in HEADINGS.items()
        }
        fields = {name: self.source.current_form(form) for name, form in forms.items()}
        book = Book(0, title, description=f"About {title}", **fields)
        return self.new_printing(book, story=next(self.numbers))

    @initialize(data=st.data(), is_random=st.booleans())
    def first_import(self, data, is_random):
        # Hypothesis begins with the simplest run, which takes one step again and again.
        assume(is_random)
        self.data = data
        one, other = self.new_story(next(self.words)), self.new_story(next(self.words))
        self.send(one, other, *(self.new_printing(one, self.source.story_of[one.isbn]) for _ in range(2)))

    @step(lambda self: len(self.source.stories) < MAX_STORIES)
    def import_new_story(self):
        self.send(self.new_story(next(self.words)))

    def unsplit_stories(self):
        return [story for story in self.source.stories if len(self.model.homes_of_story(story)) == 1]

    @step(lambda self: has_room(self) and self.unsplit_stories())
    def import_new_printing(self):
        story = self.pick(self.unsplit_stories())
        self.send(self.new_printing(self.source.of_story(story)[0], story))

    @step(has_records)
    def correct_titles(self):
        """One story gets a new title, and another may get the title that it had."""
        first, second = (self.source.of_story(self.pick(self.source.stories)) for _ in range(2))
        title = next(self.words)
        heirs = [book.but(title=first[0].title) for book in second if first != second]
        self.send(*(book.but(title=title) for book in first), *heirs)

    @step(has_records)
    def correct_description(self):
        book = self.pick_book()
        self.send(book.but(description=book.description + "."))

    def respelt(self, books, form):
        """Return those of the records that have a heading, with another form of it."""
        name, forms = next((name, forms) for name in HEADINGS for forms in HEADINGS[name] if form in forms)
        new_form = self.pick(each for each in forms if each != form)
        return [book.but(**{name: new_form}) for book in books if getattr(book, name) == form]

    @step(has_records)
    def correct_heading(self):
        self.send(*self.respelt(self.source.records.values(), self.pick(self.source.forms_in_use.values())))

    @step(has_records)
    def withdraw_record(self):
        self.send(deleted=[self.pick_book()])

    @step(has_records)
    def withdraw_story(self):
        self.send(deleted=self.source.of_story(self.pick(self.source.stories)))

    @step(lambda self: self.source.withdrawn)
    def return_record(self):
        """It may have a corrected heading, and a new number unless it has a new title."""
        old = self.pick(self.source.withdrawn)
        book = old.but(**{name: self.source.current_form(getattr(old, name)) for name in HEADINGS})
        if siblings := self.source.of_story(self.source.story_of[old.isbn]):
            book = book.but(title=siblings[0].title)
        elif old.title in (each.title for each in self.source.records.values()):
            book = book.but(title=next(self.words))
        unused = {getattr(book, name) for name in HEADINGS} - {"", *self.source.forms_in_use.values()}
        if form := self.pick(["", *sorted(unused)]):
            (book,) = self.respelt([book], form)
        if book.title == old.title and self.pick([False, True]):
            book = book.but(number=next(self.numbers))
        self.send(book)

    @step(has_records)
    def renumber_record(self):
        book = self.pick_book()
        self.send(book.but(number=next(self.numbers)), deleted=[book])

    @step(has_room)
    def repeat_record_under_new_number(self):
        self.send(self.pick_book().but(number=next(self.numbers)))

    @step(lambda self: self.undoable)
    def undo(self):
        self.library.undo()
        self.source.undo()
        self.undoable -= 1
        self.model.undone |= self.new_addresses.pop()

    @step(has_records)
    def reconvert(self):
        self.library.reconvert()

    # What the librarian does.

    def edited(self, change, *edit):
        self.changes[change] = "edit"
        self.model.edits.append(Edit(change, *edit))
        note(self.model.edits[-1])

    @step(has_records)
    def rewrite_description(self):
        work, text = self.pick_work(), f"Ours: {next(self.words)}"
        replaced = frozenset(self.model.descriptions(self.model.joined(work)))
        self.edited(self.library.rewrite(work, "description", text), "description", work, text, replaced)

    @step(has_records)
    def choose_title(self):
        work, title = self.pick_work(), next(self.words)
        self.edited(self.library.rewrite(work, "name", title), "name", work, title)

    def authors(self):
        return [heading for heading in _AUTHORS if heading in self.source.forms_in_use]

    @step(has_records)
    def choose_name(self):
        person, name = self.heading_address(self.pick(self.authors())), f"{next(self.words)}, Oma"
        self.edited(self.library.rewrite(person, "name", name), "name", self.model.heading_at[person], name)

    def removable(self):
        return [
            (work["id"], field, label)
            for work in self.comparison.works.values()
            for field in ("authors", "themes")
            for label in labels(work[field])
            if heading_of(label) in _REMOVABLE
        ]

    @step(removable)
    def remove_heading(self):
        work, field, label = self.pick(sorted(self.removable()))
        self.edited(self.library.remove(work, field, label), "removal", work, heading_of(label))

    def single_records(self):
        counts = Counter(book.isbn for book in self.source.records.values())
        return [book for book in self.source.records.values() if counts[book.isbn] == 1]

    @step(single_records)
    def upload_cover(self):
        book = self.pick(self.single_records())
        change = self.library.upload_cover(book)
        self.edited(change, "cover", book.isbn, self.library.edition_of(book)["cover"])

    def merge(self, kept, other, name_of):
        label, other_label = self.library.label(kept), self.library.label(other)
        change = self.library.merge(kept, other)
        note(f"change {change} merged {other} into {kept}")
        assert self.library.leads_to(other) == kept
        if label != other_label:
            self.edited(change, "name", name_of(kept), label)
        self.model.joins.add(Join(change, name_of(kept), name_of(other)))
        self.changes[change] = "merge"

    @step(lambda self: len(self.model.pages) > 1)
    def merge_works(self):
        kept = self.pick_work()
        other = self.pick(id for id in map(self.address, self.source.records.values()) if id != kept)
        self.merge(kept, other, name_of=str)

    @step(lambda self: len(set(map(self.model.joined, self.authors()))) > 1)
    def merge_people(self):
        people = list(map(self.heading_address, self.authors()))
        kept = self.pick(people)
        self.merge(kept, self.pick(id for id in people if id != kept), name_of=self.model.heading_at.get)

    def splittable(self):
        def others(book):
            return {
                each.isbn for each in self.model.books(self.model.joined(self.model.homes[book.isbn]))
            } - {book.isbn}

        return [book for book in self.source.records.values() if others(book)]

    @step(splittable)
    def split_work(self):
        """Split off one printing, or all that one of several merged works had."""
        book = self.pick(self.splittable())
        home = self.model.homes[book.isbn]
        printing = [each for each in self.model.books({home}) if each.isbn == book.isbn]
        is_whole_page = self.model.books({home}) == self.model.books(self.model.joined(home))
        books = printing if is_whole_page else self.pick([printing, self.model.books({home})])
        change = self.library.split(*books)
        note(f"change {change} split off {[each.number for each in books]}")
        self.changes[change] = "split"
        self.joins_without[change] = set(self.model.joins)
        if books == self.model.books({home}):
            self.model.part(change, home)
        else:
            self.model.homes[book.isbn] = self.new_address(book)
            self.joins_without[change].add(Join(0, home, self.model.homes[book.isbn]))

    def merged_authors(self):
        """The authors in use who have been merged into another, whose page it is."""
        return [each for each in self.authors() if self.model.heading_at[self.heading_address(each)] != each]

    @step(merged_authors)
    def split_person(self):
        heading = self.pick(self.merged_authors())
        change = self.library.part(address_of("author", self.source.forms_in_use[heading]))
        note(f"change {change} split off {heading}")
        self.changes[change] = "split"
        self.joins_without[change] = set(self.model.joins)
        self.model.part(change, heading)

    def revertible(self):
        """Any edit; any merge while no split stands; and else the last merge or split."""
        structural = [change for change, kind in self.changes.items() if kind != "edit"]
        waiting = structural[:-1] if "split" in self.changes.values() else []
        return [change for change in self.changes if change not in waiting]

    def revert(self, change):
        note(f"revert {change}")
        try:
            self.library.revert(change)
        except EditRefused:
            assert change != max(self.changes), "nothing later can depend on the last change"
            return "refused_revert"
        self.model.revert(change)
        if (kind := self.changes.pop(change)) == "split":
            self.model.joins = self.joins_without[change] | {j for j in self.model.joins if not j.change}
        return f"revert_{kind}"

    @step(lambda self: "edit" in self.changes.values())
    def revert_edit(self):
        return self.revert(
            self.pick(change for change in self.revertible() if self.changes[change] == "edit")
        )

    @step(lambda self: set(self.changes.values()) - {"edit"})
    def revert_merge_or_split(self):
        return self.revert(
            self.pick(change for change in self.revertible() if self.changes[change] != "edit")
        )

    # What the reader does.

    @step(has_records)
    def comment_on_work(self):
        work, text = self.pick_work(), f"I read {next(self.words)}"
        self.library.comment(work, text)
        self.model.comments.append((work, text))

    def headings_with_pages(self):
        return [heading for heading in self.source.forms_in_use if heading in self.model.heading_at.values()]

    @step(has_records)
    def comment_on_heading(self):
        id, text = self.heading_address(self.pick(self.headings_with_pages())), f"I like {next(self.words)}"
        self.library.comment(id, text)
        self.model.comments.append((self.model.heading_at[id], text))

    @step(has_records)
    def rate_and_shelve(self):
        work, shelving = self.pick_work(), (self.pick(["read", "want"]), self.pick([1, 3, 5]))
        self.library.shelve(work, *shelving)
        self.model.shelvings.append((work, shelving))

    @invariant()
    def portal_agrees_with_model(self):
        self.comparison.check()


def test_no_work_is_lost_and_every_address_lasts(db, without_indexes, monkeypatch):
    monkeypatch.setitem(action_guards.RATE_LIMITS, "write", [])
    options = settings(
        max_examples=1,
        stateful_step_count=STEPS_PER_LIBRARY,
        # Shrinking would replay thousands of imports.
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    seeds = itertools.count(SEED * 1_000_000)
    while steps_taken.total() < STEPS:
        run_state_machine_as_test(seed(next(seeds))(lambda: Identities()), settings=options)
        print(".", end="", flush=True)
    print(f"{steps_taken.total()} steps: {dict(steps_taken.most_common())}")
