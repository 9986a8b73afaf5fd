"""Immutable snapshots of the catalogue, and how a new one is drafted, indexed, checked and published.

A snapshot is a folder. Its *original* files, such as the store and the librarians' edits, cannot be rebuilt.
Its *derived* files, the indexes, can. `writer` is the way in.
"""
