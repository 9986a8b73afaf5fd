"""Commands that replace Haystack's own."""
