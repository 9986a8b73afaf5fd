"""Librarians' edits, as rules that lie over what the sources say."""
