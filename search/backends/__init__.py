"""Haystack backends for the two embedded search engines, Tantivy and Whoosh."""
