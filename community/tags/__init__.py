"""The free-form tags that readers give to works."""
