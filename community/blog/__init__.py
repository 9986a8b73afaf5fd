"""The librarians' blog."""
