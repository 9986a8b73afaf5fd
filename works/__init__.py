"""The pages and the JSON of works, and of what describes them: characters, series, subjects and places."""
