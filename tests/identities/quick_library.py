"""A library whose librarian saves forms without drawing them, which takes a third of the time."""

from django.core.files import File

from editor import form_specs
from editor.forms import buttons, submit
from editor.forms.rows import FormRow
from editor.forms.sheet import Sheet
from graph import fields
from tests.identities.library import Library
from web.views import localized_catalogue


class QuickLibrary(Library):
    """Its edits go through the same sheet and the same save as those of the form's view."""

    def sheet(self, id):
        sheet, localized = Sheet(), localized_catalogue()
        entry = localized.find(id)
        sheet.open_node(localized, entry.iri, form_specs.of_kind(entry.kind))
        return sheet

    def save_sheet(self, sheet):
        outcome = submit.save(self.librarian.user, sheet)
        if outcome.renames:
            outcome = submit.save(self.librarian.user, sheet, consent=outcome.consent)
        assert outcome.is_saved
        return self.last_change()

    def rewrite(self, id, field, text):
        sheet = self.sheet(id)
        rows = sheet.root.rows[sheet.root.spec.field(field)]
        rows[:] = [FormRow(text=text, language=rows[0].language)]
        return self.save_sheet(sheet)

    def remove(self, id, field, label):
        sheet, localized = self.sheet(id), localized_catalogue()
        rows = sheet.root.rows[sheet.root.spec.field(field)]
        rows[:] = [row for row in rows if localized.ref(row.link).label != label]
        return self.save_sheet(sheet)

    def upload_cover(self, book):
        sheet = self.sheet(self.work_of(book))
        edition = sheet.open_node(localized_catalogue(), self.edition_of(book)["iri"], form_specs.EDITION)
        edition.rows[fields.COVER].clear()
        buttons.attach_uploads(sheet, {"n1-cover-file": File(self.new_picture())})
        return self.save_sheet(sheet)
