"""Groups records into works. docs/marc.md has the rules.

Each record gives `mentions` of works. `authors` decides which names are one author, and `titles` which of one
author's books are one work. `works` runs both, and `work_statements` describes the result.
"""
