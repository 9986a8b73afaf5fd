"""The triple stores that can hold the catalogue: embedded Oxigraph, or any outside SPARQL endpoint."""
