"""Positions in national grids, against points whose degrees are published."""

import pytest
from django.core.management import CommandError, call_command
from hypothesis import given, settings
from hypothesis import strategies as st

from graph.errors import BadInput
from ingest.linking import grids, proposals
from ingest.linking.datasets import read_file
from tests.conftest import EXAMPLE, PREFIXES
from tests.ingest.linking.samples import DUMP

MORE = """@prefix os: <http://data.ordnancesurvey.co.uk/ontology/spatialrelations/> .
@prefix gs: <http://www.opengis.net/ont/geosparql#> . @prefix ngeo: <http://geovocab.org/geometry#> .
@prefix wdt: <http://www.wikidata.org/prop/direct/> ."""
# The Spire of Dublin, and the worked example of the Finnish recommendation JHS 197.
SPIRE = (53.3498, -6.2603)
JHS_197 = (60.38511, 19.84814)
JHS_197_AS_WKT = 'gs:asWKT "<http://www.opengis.net/def/crs/EPSG/0/3067> POINT(106256.360 6715706.377)"'


@pytest.fixture
def write(tmp_path):
    def run(position):
        path = tmp_path / "places.ttl"
        path.write_text(f'{PREFIXES}{MORE} :theirs a k:Place ; skos:prefLabel "Spire" ; {position} .')
        return path

    return run


@pytest.mark.parametrize(
    ("position", "grid", "expected"),
    [
        ("os:easting 315904 ; os:northing 234671", "irish", SPIRE),
        ("ngeo:geometry [ geo:long 315904 ; geo:lat 234671 ]", "irish", SPIRE),
        ("ngeo:geometry [ geo:long -6.2603 ; geo:lat 53.3498 ]", "irish", SPIRE),
        ('wdt:P4091 "O1590434671"', None, SPIRE),
        ('gs:asWKT "<http://www.opengis.net/def/crs/EPSG/0/29902> POINT(315904 234671)"', None, SPIRE),
        ("os:easting 715830 ; os:northing 734697", "itm", SPIRE),
        ('os:easting "106256,360" ; os:northing "6715706,377"', "tm35fin", JHS_197),
        (f"gs:hasGeometry [ {JHS_197_AS_WKT} ]", None, JHS_197),
    ],
)
def test_a_grid_position_becomes_degrees(write, position, grid, expected):
    (point,) = read_file(write(position), [], grid)[EXAMPLE + "theirs"].points
    assert point == pytest.approx(expected, abs=0.0001)


@pytest.mark.parametrize(
    ("position", "grid", "cause"),
    [
        ("os:easting 315904 ; os:northing 234671", None, "Use --grid"),
        ("os:easting 315904 ; os:northing 234671", "tm35fin", "within the area of EPSG:3067"),
        ('os:easting "nan" ; os:northing "east"', "irish", "not an easting"),
        ('wdt:P4091 "I 123 45"', None, "not Irish Grid references"),
        ('gs:asWKT "<http://www.opengis.net/def/crs/EPSG/0/27700> POINT(1 2)"', None, "EPSG:27700"),
    ],
)
def test_a_position_that_is_left_out_is_reported(write, position, grid, cause):
    problems = []
    assert read_file(write(position), problems, grid)[EXAMPLE + "theirs"].points == ()
    assert cause in problems[0]


def test_naming_a_grid_without_pyproj_says_what_to_install(write, monkeypatch):
    monkeypatch.setattr(grids, "has_pyproj", lambda: False)
    with pytest.raises(BadInput, match=r"tarinasto\[grids\]"):
        read_file(write(JHS_197_AS_WKT), [], "tm35fin")


def test_a_file_that_names_its_grid_is_still_read_without_pyproj(write, monkeypatch):
    monkeypatch.setattr(grids, "has_pyproj", lambda: False)
    problems = []
    read_file(write(JHS_197_AS_WKT), problems)
    assert "tarinasto[grids]" in problems[0]


def test_a_dump_has_no_grid(tmp_path):
    (tmp_path / "FI.txt").write_text(DUMP, "utf-8")
    with pytest.raises(BadInput, match="Leave out --grid"):
        read_file(tmp_path / "FI.txt", [], "irish")


def test_a_grid_position_makes_a_link_certain(turtle, write):
    turtle(':ours a k:Place ; skos:prefLabel "Spire" ; geo:lat 53.35 ; geo:long -6.26 .')
    call_command("link", write("os:easting 315904 ; os:northing 234671"), grid="irish", accept_certain=True)
    assert len(list(proposals.in_state(proposals.State.ACCEPTED, None))) == 1


def test_a_grid_needs_a_file():
    with pytest.raises(CommandError, match="--grid goes with a FILE"):
        call_command("link", grid="irish")


@settings(derandomize=True, max_examples=100, deadline=None)
@given(st.integers(0, 99999), st.integers(0, 99999))
def test_a_short_reference_is_near_the_full_one(east, north):
    reader = grids.GridReader(None, [])
    short = reader.reference(f"N {east // 100:03} {north // 100:03}")
    assert short == pytest.approx(reader.reference(f"N{east:05}{north:05}"), abs=0.001)
