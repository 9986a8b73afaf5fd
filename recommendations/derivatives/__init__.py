"""Finds the books that draw on another: its retellings, companions, studies and omnibuses."""
