"""The terms and namespaces of subject vocabularies, such as YSO, KAUNO and SLM."""

from graph import vocabulary as v

_FINTO = "http://www.yso.fi/onto/"
_SLM = "http://urn.fi/URN:NBN:fi:au:slm:"
KAUNO = _FINTO + "kauno/"

# The IRIs that the portal makes from the wording of subject headings begin with these.
HEADINGS = (v.OWN + "concept:", v.OWN + "place:")
# In these vocabularies "satire" is what a book is about, and in the next ones it is the book's genre.
TOPICAL_NAMESPACES = (_FINTO + "yso/", _FINTO + "koko/")
GENRE_NAMESPACES = (_SLM, "http://id.loc.gov/authorities/genreForms/", "https://id.kb.se/term/saogf/")
NAMESPACES = (*TOPICAL_NAMESPACES, *GENRE_NAMESPACES, KAUNO)

CONCEPT_CLASSES = (v.CONCEPT, _FINTO + "kauno-meta/Concept")
# These say that two IRIs are one concept.
EQUIVALENT = (v.SKOS + "exactMatch", v.OWL + "equivalentClass")
# These lead from a retired concept to its successor.
REPLACED_BY = (
    "http://purl.org/dc/terms/isReplacedBy",
    _FINTO + "yso-meta/2007-03-02/deprecatedReplacedBy",
    _FINTO + "yso-meta/deprecatedReplacedBy",
)
