"""Reading the catalogue's statements in batches, and turning them into names and links for a page."""
