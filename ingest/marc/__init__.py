"""Converts one MARC 21 record into statements, and into the keys that grouping compares.

`convert` is the way in, and each other module reads one group of fields. docs/marc.md has the mapping.
"""
