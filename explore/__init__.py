"""Maps, statistics and open data: the SPARQL endpoint, dumps, and a work in other formats."""
