"""The catalogue as files to download, and single works as BIBFRAME, RIS and BibTeX."""
