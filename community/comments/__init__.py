"""Readers' comments on works, authors, characters and series."""
