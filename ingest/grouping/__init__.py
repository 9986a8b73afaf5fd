"""Grouping records into works. docs/marc.md has the rules."""
