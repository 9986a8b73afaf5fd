"""The template tags of the explore app."""
