"""Template filters and tags that every template has without `{% load %}`: see `builtins` in the settings."""
