"""Mentions of works in reviews and biographies, which are found at import and quoted on pages."""
