"""A small model-written dump in GeoNames' columns. Its IDs are made up."""

ROWS = [
    (1, "Republic of Finland", "Suomi", 64, 26, "A", "PCLI", "FI", "00"),
    (2, "Uusimaa", "Nyland", 60.3, 24.9, "A", "ADM1", "FI", "01"),
    (3, "Porvoo", "Borgå,PRV,Порвоо", 60.393, 25.665, "P", "PPL", "FI", "01"),
    (4, "Loviisa", "Lovisa", 60.457, 26.225, "P", "PPL", "FI", "01"),
    (5, "Luxor", "", 25.699, 32.642, "P", "PPL", "EG", "28"),
    (6, "Luxor", "", 40.335, -79.478, "P", "PPL", "US", "PA"),
]
DUMP = "".join(
    f"{id}\t{name}\t{name}\t{others}\t{north}\t{east}\t{group}\t{code}\t{land}\t\t{admin}\t\t\t\t0\t\t0\tUTC\t2020-01-01\n"
    for id, name, others, north, east, group, code, land, admin in ROWS
)


def geoname(id):
    """Return the IRI of a place in the dump."""
    return f"https://sws.geonames.org/{id}/"
