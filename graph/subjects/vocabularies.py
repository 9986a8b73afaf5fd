"""The terms and namespaces of subject vocabularies, such as YSO, KAUNO and SLM."""

from graph import vocabulary as v

_FINTO = "http://www.yso.fi/onto/"
_SLM = "http://urn.fi/URN:NBN:fi:au:slm:"

# The IRIs that the portal makes from the wording of subject headings begin with these.
HEADINGS = (v.OWN + "concept:", v.OWN + "place:")
NAMESPACES = (_FINTO + "yso/", _FINTO + "kauno/", _FINTO + "koko/", _SLM)
# The vocabularies whose "satire" is a book's genre, and not what a book is about.
GENRE_NAMESPACES = (_SLM, "http://id.loc.gov/authorities/genreForms/", "https://id.kb.se/term/saogf/")

CONCEPT_CLASSES = (v.CONCEPT, _FINTO + "kauno-meta/Concept")
# These say that two IRIs are one concept.
EQUIVALENT = (v.SKOS + "exactMatch", v.OWL + "equivalentClass")
# These lead from a retired concept to its successor.
REPLACED_BY = (
    "http://purl.org/dc/terms/isReplacedBy",
    _FINTO + "yso-meta/2007-03-02/deprecatedReplacedBy",
    _FINTO + "yso-meta/deprecatedReplacedBy",
)
