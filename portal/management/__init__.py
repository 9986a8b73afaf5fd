"""The management commands for operating a portal."""
