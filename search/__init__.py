"""Full-text and faceted search of the catalogue, through Haystack.

`indexer` writes the `documents` into each snapshot. A request becomes a `selection`, which the `ranker`
turns into one of the `expressions`, and the `searcher` runs that. `explanations` says why each hit matched.
"""
