"""The template filters that `{% load search %}` gives."""
