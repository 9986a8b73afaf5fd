"""The directory: a compact index of the catalogue's things, their links and their order. See `layout`."""
