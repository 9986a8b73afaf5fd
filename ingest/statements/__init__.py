"""Collects the statements that an import brings, and compares them with those in the store."""
