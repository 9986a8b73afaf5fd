"""The record store: two SQLite files in each snapshot.

`records.sqlite3` holds what cannot be made again: the original records, the journal, librarians'
decisions and the register of identities. `conversions.sqlite3` is made from it, and may be thrown away.
"""
