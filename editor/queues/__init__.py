"""The cataloguers' work queues: unchecked imports, likely duplicates and thinly described works."""
