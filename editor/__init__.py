"""The librarians' editor: forms, work queues, the history of changes, and staff notes.

A change goes from a view (`views`) to one action (`forms.submit`, `actions` or `links`), which runs in
`transaction.edit_catalogue`. It is stored as rules in `overrides`, so that it outlives later imports.
"""
