"""The gazetteer places what is well known, and never chooses between namesakes."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from explore.gazetteer.lookup import locate
from explore.gazetteer.sites import DATA, read_rows, sites_by_name


@pytest.mark.parametrize(
    ("label", "latitude", "longitude"),
    [
        ("London", 51.5, -0.1),
        ("Lontoo", 51.5, -0.1),
        ("London (England)", 51.5, -0.1),
        ("London (Ont.)", 43.0, -81.2),
        ("Åbo", 60.5, 22.3),
        ("Salo", 60.4, 23.1),
        ("St. Petersburg (Russia)", 59.9, 30.3),
        ("Cambridge (Mass.)", 42.4, -71.1),
        ("Cambridge, England", 52.2, 0.1),
        ("Perth (Scotland)", 56.4, -3.4),
        ("Washington (D.C.)", 38.9, -77.0),
        ("New York (N.Y.)", 40.7, -74.0),
        ("Helsinki -- Kallio", 60.2, 24.9),
        ("Wall Street (New York, N.Y.)", 40.7, -74.0),
        ("Paris (Helsinki)", 60.2, 24.9),
    ],
)
def test_a_town_is_placed(label, latitude, longitude):
    site = locate([label])
    assert (site.latitude, site.longitude) == pytest.approx((latitude, longitude), abs=0.11)


@pytest.mark.parametrize(
    ("label", "type", "area"),
    [
        ("Yhdysvallat", "country", "US"),
        ("Förenta staterna", "country", "US"),
        ("Mexico", "country", "MX"),
        ("Georgia (Republic)", "country", "GE"),
        ("Georgia (osavaltio)", "state", "US.GA"),
        ("Washington (State)", "state", "US.WA"),
        ("Mississippi", "state", "US.MS"),
        ("Mississippi River", "river", "US"),
        ("Cornwall (England : County)", "county", "GB.ENG.C6"),
    ],
)
def test_a_larger_place_is_placed(label, type, area):
    assert locate([label])[:2] == (type, area)


@pytest.mark.parametrize(
    "label",
    [
        *("Cambridge", "Georgia", "Washington", "Perth", "Congo", "Springfield (U.S.)", "Memphis"),
        *("Paris (Tex.)", "London (Imaginary place)", "Atlantis", "Mo", "Sleepy Hollow (New York)", ""),
    ],
)
def test_a_doubtful_name_is_left_off(label):
    assert locate([label]) is None


def test_names_in_other_languages_tell_namesakes_apart():
    assert locate(["Viborg", "Viipuri"]).area.startswith("RU")


def test_a_larger_place_tells_namesakes_apart():
    assert locate(["Perth"], [["Australia"]]).area.startswith("AU")


def test_a_town_within_an_unknown_place_is_left_off():
    assert locate(["Paris"], [["Lamar County"]]) is None


def test_every_added_name_belongs_to_a_division():
    known = {site[:2] for sites in sites_by_name().values() for site in sites}
    assert [row for row in read_rows(DATA / "more_names.tsv") if tuple(row[:2]) not in known] == []


@settings(derandomize=True, max_examples=200, deadline=None)
@given(st.lists(st.sampled_from(["Perth", "London", "State", "(", ")", ",", " -- ", ":", " ", "."])))
def test_no_label_is_placed_in_an_imaginary_land(parts):
    assert locate(["Narnia -- " + "".join(parts)]) is None
