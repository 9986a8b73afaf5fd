"""Brings files and harvested records into the catalogue.

`readers` turns files into MARC records or RDF. `marc` converts a record, `record_store` keeps it, and
`grouping` makes works of many. `statements` works out what changes in the graph. `importer` and `pipeline`
run these steps in order, and `linking` proposes links to outside datasets.
"""
