"""The API routes for comments, tags, ratings and shelves.

Docstrings of view classes, their HTTP methods and serializers are published in the OpenAPI document. Notes
for developers are therefore comments here.
"""
