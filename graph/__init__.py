"""The catalogue as an RDF graph: its vocabulary, its stores and snapshots, and how it is read.

This is the lowest app. Readers start at `graph.catalogue.current`, and writers at
`graph.snapshots.writer.drafting`.
"""
