"""Keeps librarians' edits, as rules that lie over what the sources say.

A rule adds a statement or bars one. `database` stores the rules, and `history` the changes that made them.
`apply` makes the triple store agree with the rules; it reads `things` under all their IRIs, and asks
`removals` whether a value is one that was removed. `import_hook` does this again after each import, with the
help of `survivors` and `reused_numbers`, and `recovery` does it after a crash.
"""
