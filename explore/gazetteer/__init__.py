"""A small gazetteer of well-known places, which puts a catalogue on the map with no set-up."""
