"""Readers' shelves, ratings and book lists, with import and export in Goodreads' CSV format."""
