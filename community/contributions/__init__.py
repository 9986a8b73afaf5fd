"""What comments, forum topics and posts, tags, book lists and blog posts have in common."""
