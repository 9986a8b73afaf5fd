"""The commands that import, harvest and link, and what they share."""
