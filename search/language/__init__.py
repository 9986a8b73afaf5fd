"""Language handling for search: splitting text into words, parsing queries, inflection and spelling."""
