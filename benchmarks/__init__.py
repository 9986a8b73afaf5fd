"""Programs that measure the portal, and a generator of large catalogues to measure it on."""
