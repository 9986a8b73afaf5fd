"""Holds the search app's management commands."""
