"""Joins the works that are made from records to the curated works that they are.

A curated work comes from an RDF source or an outside store, or a librarian has made it. The records' work
keeps its identity and its editions, and is linked to the curated one by `owl:sameAs`, so that they can part.

`graph` reads what curators have said, and `works` makes typed objects of it. `index` finds the works that may
fit, `fit` judges one pair, and `joins` chooses among the pairs and remembers the choice. `names` joins the
people, characters and series of joined works, and `lead` lets the curated values come first.
docs/sources.md has the rules.
"""
