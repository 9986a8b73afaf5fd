"""The public SPARQL endpoint, and the page on which people try queries."""
