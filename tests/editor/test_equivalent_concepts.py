"""A librarian can part concepts that a vocabulary calls equivalent."""

import pytest

from editor import actions
from graph import catalogue
from graph.rdf.terms import digest
from tests.editor.driving import signed_in

SEA, OCEAN = "http://example.org/sea", "http://example.org/ocean"


@pytest.mark.parametrize("term", ["skos:exactMatch", "owl:equivalentClass"])
def test_parted_concepts_stay_apart_when_their_vocabulary_comes_again(turtle, term):
    vocabulary = f"""
        :sea a skos:Concept ; skos:prefLabel "sea"@en ; {term} :ocean .
        :ocean a skos:Concept ; skos:prefLabel "ocean"@en .
    """
    turtle(vocabulary)
    actions.split_alias(signed_in("anna", ["catalogue"]).user, digest(SEA), OCEAN)
    turtle(vocabulary + ':lake a skos:Concept ; skos:prefLabel "lake"@en .')
    directory = catalogue.current().directory
    assert directory.by_id(digest(SEA)).number != directory.by_id(digest(OCEAN)).number
