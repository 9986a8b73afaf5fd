"""Text in the catalogue: choosing and sorting labels, naming languages, and parsing typed-in values."""
