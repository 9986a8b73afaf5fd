"""The editor's pages. Every view requires the cataloguing permission, through `base.for_cataloguers`."""
