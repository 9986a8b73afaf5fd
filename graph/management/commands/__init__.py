"""The management commands of the graph app."""
