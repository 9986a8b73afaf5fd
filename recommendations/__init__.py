"""What to read next: similar works and authors, a work's shelves, and its place in literature."""
