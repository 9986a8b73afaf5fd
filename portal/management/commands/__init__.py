"""The commands that serve, check, back up and restore a portal."""
