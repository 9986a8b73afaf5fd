"""Full-text and faceted search of the catalogue, through Haystack.

`indexer` writes the `documents` into each snapshot. A request becomes a `selection`, whose query is read
into an `understanding`. Its `answer` comes in steps: the `ranker` makes one of the `expressions` for the
`searcher` to run, and the `best_matches` follow if that finds too little. `explanations` says why each hit
was found.
"""
