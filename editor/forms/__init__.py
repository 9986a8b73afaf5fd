"""The cataloguing form, which edits a thing together with the things that are opened inside it.

It is not a Django form, because its shape changes as it is used: a librarian adds rows, opens an edition,
or creates an author on the spot. The server stores nothing until the save. The form's whole state travels
in a signed hidden input, and every button posts all of it back.

The state has three levels:

    Sheet       the whole form                          a novel, its edition and its new author
      Node      one thing, with its form spec's fields  the edition
        FormRow one value of one field                  an ISBN

A node holds each field's rows twice: as they were read from the catalogue, and as they are now. Their
difference is what a save writes. A row that links to another node's IRI shows that node nested under it.

A request (`editor.views.forms`) passes through the modules in this order:

1. `sheet` builds the state. On GET, `rows` reads a thing's statements as rows. On POST, the signed state is
   loaded, and the typed values are applied to it. `meanwhile` follows the things that have been merged
   since the form was opened.
2. The pressed button is handled by one of two modules:
   - `buttons` adds, removes, opens or picks a row. It changes the sheet, and not the catalogue.
   - `submit` saves. It looks for withdrawn things and conflicting edits, runs `validation`, asks before
     renaming a shared thing, and records the change. `validation` has `rows` turn the added rows into
     statements, and `shapes` check those with SHACL.
3. Unless the save went through, `layout` turns the sheet into the objects that `editor/form.html` shows,
   and the sheet is signed into the page again.

Three smaller modules serve those: `dates` parses typed dates, `choices` fills drop-down lists, and
`value_labels` names linked values. `editor.form_specs` declares which fields each type of thing has.

An input's name gives its place: `n1-isbns-0-text` is the text of row 0 of the field `isbns` in node 1. A
button's value is a command with the same parts, such as `remove 1 isbns 0`.

A helper node is a resource without a page of its own, such as an edition, a picture or a place in a series.
"""
