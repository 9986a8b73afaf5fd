"""What the open-data features need from the store: whole graphs for dumps, and sandboxed SPARQL queries."""
