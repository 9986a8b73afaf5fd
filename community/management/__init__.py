"""The community's management commands."""
