"""The commands that describe the catalogue's sources and export its data."""
