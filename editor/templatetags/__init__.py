"""The editor's template tags and filters."""
