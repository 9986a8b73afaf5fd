"""The template tags of the recommendations app."""
