"""Harvest MARC records from OAI-PMH servers. `client` speaks the protocol, and `harvester` imports."""
