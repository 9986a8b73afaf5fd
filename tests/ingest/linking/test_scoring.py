import pytest
from hypothesis import given
from hypothesis import strategies as st

from graph.kinds import Kind
from graph.rdf.terms import Text
from ingest.linking import candidate_pairs
from ingest.linking.matcher import make_profiles, match, score_candidates
from ingest.linking.scorer import THRESHOLD, score
from ingest.linking.things import Thing

KILOMETRE = 1 / 111.195


def thing(iri, *names, kind=Kind.PLACE, north=None, **rest):
    points = () if north is None else ((53 + north * KILOMETRE, -7.0),)
    return Thing(iri, kind, tuple(Text(*name.split("@")) for name in names), points=points, **rest)


PARENTS = {name: thing(name, name) for name in ("Cork", "Corke", "Mayo")} | {
    "Ireland": thing("Ireland", "Ireland"),
    "Kerry": thing("Kerry", "Co. Kerry", parents=("Ireland",)),
    "Sligo": thing("Sligo", "Sligo", parents=("Ireland",)),
}


def profiles_of(*things):
    return make_profiles(PARENTS, things[0].kind, things)


def matches(ours, theirs):
    """Map the IRIs of each matched pair to whether the match is certain."""
    return {(m.ours.iri, m.theirs.iri): m.certain for m in match(profiles_of(*ours), profiles_of(*theirs))}


def test_the_logainm_rule():
    one = thing("a", "Ballyvaghan", north=0, parents=("Cork",))
    other = thing("b", "Baile", "Ballyvaughan", north=2, parents=("Corke",))
    name, parent = (1 + 11 / 12 + 1) / 3, (1 + 4 / 5 + 1) / 3
    found = score(*profiles_of(one, other))
    assert found.total == pytest.approx(name / 2 + 3 / 8 * parent + 0.95 / 8, abs=1e-4)
    orphan = score(*profiles_of(one, other._replace(parents=())))
    assert orphan.total == pytest.approx(0.8 * name + 0.2 * 0.95, abs=1e-4)


@pytest.mark.parametrize(
    ("one", "other", "is_match"),
    [
        (thing("a", "Newport", parents=("Cork",)), thing("b", "Newport", parents=("Mayo",)), False),
        (thing("a", "Newport", parents=("Kerry",)), thing("b", "Newport", parents=("Ireland",)), True),
        (
            thing("a", "Newport", parents=("Kerry",)),
            thing("b", "Newport", parents=("Sligo", "Ireland")),
            False,
        ),
        (thing("a", "Newport", north=0), thing("b", "Newport", north=30), False),
        (thing("a", "Suomi", north=0), thing("b", "Suomi", north=300, type="country"), True),
        (thing("a", "County Cork"), thing("b", "Cork", type="settlement"), False),
        (thing("a", "County Cork"), thing("b", "Cork", type="area"), True),
        (thing("a", "Kansas City"), thing("b", "Kansas"), False),
        (thing("a", "Balrothery East", north=0), thing("b", "Balrothery West", north=0), False),
        (thing("a", "St. Mullin's"), thing("b", "Saint Mullins"), True),
        (thing("a", "Jyväskylä"), thing("b", "Jyvaskyla"), True),
    ],
)
def test_places(one, other, is_match):
    assert bool(score(*profiles_of(one, other))) is is_match


def person(iri, name, born=None, died=None):
    return thing(iri, name, kind=Kind.AUTHOR, born=born, died=died)


@pytest.mark.parametrize(
    ("one", "other", "certain"),
    [
        (("Waltari, Mika", 1908), ("Mika Waltari", 1908, 1979), True),
        (("Waltari, Mika",), ("Mika Waltari", 1908), False),
        (("Waltari, Mika", 1909), ("Mika Waltari", 1908), False),
        (("Waltari, Mika", 1950), ("Mika Waltari", 1908), None),
        (("Waltari, Mika", 1990), ("Mika Waltari", None, 1979), None),
        (("Tolkien, J. R. R.", 1892, 1973), ("John Ronald Reuel Tolkien", 1892, 1973), True),
        (("Tolkien, J. R. R.",), ("John Ronald Reuel Tolkien", 1892, 1973), None),
        (("Virtanen, Kristina", 1950), ("Kristiina Virtanen", 1950), False),
    ],
)
def test_people(one, other, certain):
    assert matches([person("a", *one)], [person("b", *other)]).get(("a", "b")) is certain


def test_concepts_are_compared_within_a_language():
    def concept(iri, *names):
        return [thing(iri, *names, kind=Kind.CONCEPT)]

    assert matches(concept("a", "gift@sv"), concept("b", "gift@en")) == {}
    assert matches(concept("a", "gift@sv"), concept("b", "gift@sv")) == {("a", "b"): False}
    assert matches(concept("a", "gift@sv", "myrkyt@fi"), concept("b", "gift@sv", "myrkyt@fi")) == {
        ("a", "b"): True
    }


def test_a_name_alone_does_not_choose_between_namesakes():
    towns = [thing("near", "Newport", north=1), thing("far", "Newport", north=90), thing("bare", "Newport")]
    assert matches([thing("a", "Newport")], towns) == {("a", town.iri): False for town in towns}
    assert matches([thing("a", "Newport", north=0)], towns) == {("a", "near"): True}
    twins = [thing("a", "Newport", north=0), thing("b", "Newport", north=2)]
    assert matches(twins, towns) == {("a", "near"): False, ("b", "near"): False}


NAMES = st.builds(
    "{}{}".format, st.sampled_from(["Bally", "Kil", "Upper Kil", "Ä"]), st.text("abn ", max_size=6)
)
PLACES = st.builds(
    thing,
    st.uuids().map(str),
    NAMES,
    NAMES | st.text(max_size=10).map(lambda text: text.replace("@", "")),
    north=st.none() | st.floats(0, 15),
    parents=st.lists(st.sampled_from(sorted(PARENTS)), max_size=1).map(tuple),
    type=st.sampled_from(["", "area", "county", "settlement"]),
)


@given(PLACES, PLACES)
def test_a_score_is_symmetric_and_bounded(one, other):
    a, b = profiles_of(one, other._replace(other_names=one.names[:1]))
    there, back = score(a, b), score(b, a)
    assert (there and there.total) == pytest.approx(back and back.total)
    assert there is None or THRESHOLD < there.total <= 1
    assert score(a, a).total == 1


@given(PLACES, st.floats(0, 20), st.floats(0, 20))
def test_moving_away_never_helps(place, near, more):
    here, close, far = profiles_of(
        *(place._replace(points=thing("", north=n).points) for n in (0, near, near + more))
    )
    assert (score(here, far) or [0])[0] <= (score(here, close) or [0])[0] + 1e-9


@given(st.lists(PLACES, min_size=1, max_size=8), st.lists(PLACES, min_size=1, max_size=8))
def test_certain_links_are_one_to_one_whatever_the_order(ours, theirs):
    found = matches(ours, theirs)
    assert found == matches(ours[::-1], theirs[::-1])
    for pair in (pair for pair, certain in found.items() if certain):
        assert [other for other in found if other[0] == pair[0] or other[1] == pair[1]] == [pair]


@given(st.permutations("abcdeklnor").map("".join), st.data())
def test_blocking_finds_a_slip_anywhere_in_a_name(name, data):
    at = data.draw(st.integers(0, len(name)))
    slipped = name[:at] + "z" + name[at:]
    assert candidate_pairs.near_spellings([name], [slipped]) == {name: [slipped]}


def test_a_crowd_of_namesakes_is_not_scored_pair_by_pair():
    crowd = [
        Thing(str(n), Kind.PLACE, (Text("San José"),), points=((n // 20 * 3, n % 20 * 3 + 1),))
        for n in range(400)
    ]
    assert (
        sum(len(found) for _, found in candidate_pairs.candidates(profiles_of(*crowd), profiles_of(*crowd)))
        == 400
    )
    assert all(
        [other.thing for other, _ in found] == [one.thing]
        for one, found in score_candidates(profiles_of(*crowd), profiles_of(*crowd))
    )
