"""The pages and the JSON of authors and other people, and the pages of publishers."""
