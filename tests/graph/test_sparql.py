import pyoxigraph
import pytest
from hypothesis import given
from hypothesis import strategies as st

from graph.rdf.sparql import query
from graph.rdf.terms import Text, from_node, to_node
from graph.stores.base import STAGING

PIECES = ['"', "'''", "\\", "\\u0022", "\n", "\r", "\0", "} ", "#", "$staging", "\\1", "> ", "UNION {", "ä😀"]
NODE = pyoxigraph.NamedNode("urn:a")


@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=3)).map("".join), st.sampled_from(["", "fi"]))
def test_any_text_finds_itself_and_nothing_else(text, language):
    store, value = pyoxigraph.Store(), Text(text, language)
    store.extend(pyoxigraph.Quad(NODE, NODE, to_node(term)) for term in (value, Text(text + "x")))
    filled_query = query(
        "graph/referrers",
        objects=[value],
        predicates=["urn:a", "urn:$objects"],
        staging=[STAGING],
        stages=[Text("x")],
    )
    assert [from_node(row["o"]) for row in store.query(filled_query)] == [value]


@pytest.mark.parametrize(
    "term",
    ["urn:a> } #", "urn:a b", "", "?s", "_:b", "urn:\\u003E", Text("a", "fi }"), Text("a", "", "x> <y")],
)
def test_a_malformed_term_never_enters_a_query(term):
    with pytest.raises(ValueError, match=r"(?i)iri|tag|language"):
        query("graph/describe", subjects=[term], staging=[STAGING], stages=[Text("x")])
