"""Helpers for what the portal runs on: the data folder, the disk, the database and other processes."""
