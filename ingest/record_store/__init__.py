"""The record store: two SQLite files in each snapshot.

`records.sqlite3` holds what cannot be made again: the original records, the journal and librarians'
decisions. Its layout is fixed. `conversions.sqlite3` is made from it, and may be thrown away.
"""
