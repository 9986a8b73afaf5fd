"""The register of identities, which lets a thing keep its IRI whatever happens to its records.

A work gets its IRI at first sight, and keeps it. `members` remembers the identity of every record, withdrawn
ones too, and `works` hands the identities out again after each grouping. An identity that has given way to
another is not deleted: `pointers` leads from it to the other, and the graph then reads the two as one thing.
So edits and readers' rows stay on the IRI that they were written on, and part again when the identities do.

`decisions` are librarians' merges and splits of identities. `headings` does for people, characters, series
and subjects what `works` does for works. All of it is kept in `records.sqlite3`.
"""
