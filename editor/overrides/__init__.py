"""Keeps librarians' edits, as rules that lie over what the sources say.

A rule adds a statement or bars one. `database` stores the rules and `history` the changes that made them.
`apply` makes the triple store agree with the rules, `import_hook` does so again after each import, and
`recovery` after a crash.
"""
