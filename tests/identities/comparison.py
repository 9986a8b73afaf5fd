"""Compares what the portal shows with what the model says that it should."""

from graph.kinds import Kind
from tests.identities.library import labels, record_numbers
from tests.identities.model import heading_of


class Comparison:
    """A library and its model. `works` has the JSON of each page of a work, as of the last check."""

    def __init__(self, library, model):
        self.library = library
        self.model = model
        self.works = {}

    def check(self):
        """Fail if anyone's work is lost or on the wrong page, or if an address leads astray."""
        self.works = {self.model.joined(id): self.library.json(id) for id in self.library.ids()}
        self.check_records()
        self.check_addresses_of_works()
        shelved = self.library.shelved()
        for page, work in self.works.items():
            self.check_edits(page, work)
            self.check_covers(page, work)
            self.check_comments(page, work["id"])
            assert shelved.get(work["id"]) == self.model.shelving(page)
        self.check_headings()

    def check_records(self):
        shown = {page: record_numbers(work) for page, work in self.works.items()}
        assert shown == {page: {book.number for book in self.model.books(page)} for page in self.model.pages}
        assert len(self.library.ids()) == len(shown)

    def check_addresses_of_works(self):
        for address in self.model.homes.values():
            work = self.works.get(self.model.joined(address))
            assert self.library.leads_to(address) == (work and work["id"])
            assert work or self.library.last_name(address)

    def check_comments(self, page, id):
        # A comment shows on one page at most, so the pages that should have none need no look.
        if written := self.model.comments_on(page):
            assert self.library.comments(id) == written

    def check_edits(self, page, work):
        books, removed = self.model.books(page), self.model.removed(page)
        chosen = self.model.chosen_name(page)
        assert work["label"] in ([chosen] if chosen else [book.title for book in books])
        shown = {work["description"], *(other["text"] for other in work["other_descriptions"])}
        if written := self.model.descriptions(page):
            assert shown == written
        else:
            assert shown <= {book.description for book in books}
        themes = {heading_of(book.theme) for book in books if book.theme}
        assert set(map(heading_of, labels(work["themes"]))) == themes - removed
        assert removed.isdisjoint(map(heading_of, labels(work["authors"])))

    def check_covers(self, page, work):
        covers = self.model.covers(page)
        shown = {(edition["isbns"][0], edition["cover"]) for edition in work["editions"]}
        assert {each for each in covers.items() if each[0] in dict(shown)} <= shown
        assert work["cover"] or not covers
        uploaded = {edit.value for edit in self.model.edits if self.model.homes.get(edit.on) in page}
        assert {cover for _, cover in shown if cover} <= uploaded

    def check_headings(self):
        addresses = {}
        for id, heading in self.model.heading_at.items():
            if id in self.model.undone and not self.library.leads_to(id):
                # An undo takes back a new spelling, whose address then says that it was withdrawn.
                assert self.library.last_name(id)
            else:
                addresses.setdefault(self.model.joined(heading), []).append(id)
        for page, ids in addresses.items():
            targets = {id: self.library.leads_to(id) for id in ids}
            assert len(set(targets.values())) == 1, f"the addresses of {set(page)} have parted: {targets}"
            id = targets[ids[0]]
            if page.isdisjoint(self.model.source.forms_in_use):
                assert id is None
                assert all(map(self.library.last_name, ids))
                continue
            assert id in ids
            self.check_comments(page, id)
            chosen, label = self.model.chosen_name(page), self.library.label(id)
            assert label == chosen if chosen else heading_of(label) in page
        assert set(self.library.ids(Kind.AUTHOR)) <= self.model.heading_at.keys()
