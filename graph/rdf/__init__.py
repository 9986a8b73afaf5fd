"""RDF without a store: terms as Python values, names for blank nodes, and SPARQL query files."""
