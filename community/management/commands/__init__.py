"""The `tarinasto librarian` command."""
