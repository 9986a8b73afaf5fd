"""What readers and librarians write: accounts, comments, tags, shelves, forums, the blog and moderation.

Each subject is a subpackage. In it, `models` has the tables, `queries` reads them, `actions` changes them,
and `views` makes the pages. `visibility` decides who sees what, `permissions` what they are offered, and
`action_guards` wraps the changes.
"""
