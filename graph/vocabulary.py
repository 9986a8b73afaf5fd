"""Every RDF term that the portal reads or writes. Correct a term here, and nowhere else.

Most terms are those of BookSampo (Kirjasampo) and its Kaunokki ontology, and so have Finnish names. Those
under `T` are the portal's own.
"""

# Namespaces
K = "http://www.yso.fi/onto/kaunokki#"
KS = "http://seco.tkk.fi/saha3/kirjasampo/"
AN = "http://kulttuurisampo.fi/annotaatio#"
TIME = "http://www.yso.fi/onto/time-schema#"
SAHA = "http://www.seco.tkk.fi/applications/saha#"
DCE = "http://purl.org/dc/elements/1.1/"
SCH = "http://schema.org/"
GEO = "http://www.w3.org/2003/01/geo/wgs84_pos#"
SKOS = "http://www.w3.org/2004/02/skos/core#"
FOAF = "http://xmlns.com/foaf/0.1/"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
OWL = "http://www.w3.org/2002/07/owl#"
XSD = "http://www.w3.org/2001/XMLSchema#"
LEXVO = "http://lexvo.org/id/iso639-3/"
LEXVO_FAMILIES = "http://lexvo.org/id/iso639-5/"

# The portal's own namespaces are URNs, because a minted IRI must be the same on every installation.
OWN = "urn:tarinasto:"
T = OWN + "term:"
# Followed by a number, this is the IRI of a year.
YEARS = OWN + "year:"
BLANKS = OWN + "blank:"
MADE = OWN + "made:"
GRAPHS = OWN + "graph:"
# The graph in the embedded store that holds named copies of an outside store's blank nodes.
COPIED_BLANKS_GRAPH = GRAPHS + "blanks"
# One graph holds the records of all sources, because a work is made from those of several.
RECORDS_GRAPH = GRAPHS + "records"
EDITS_GRAPH = GRAPHS + "edits"
# These two only link things that others describe.
MATCHES_GRAPH = GRAPHS + "matches"
REGISTER_GRAPH = GRAPHS + "register"

PREFIXES = {
    "k": K, "ks": KS, "an": AN, "time": TIME, "saha": SAHA, "dce": DCE, "sch": SCH, "geo": GEO,
    "skos": SKOS, "foaf": FOAF, "rdfs": RDFS, "owl": OWL, "xsd": XSD, "lang": LEXVO, "t": T,
}  # fmt: skip

# Classes
WORK = K + "teos"
EDITION = K + "fyysinen_teos"
PART = K + "fyysisen_teoksen_osa"
PERSON = FOAF + "Person"
ORGANISATION = FOAF + "Organization"
PUBLISHER_CLASS = K + "kustantaja"
CHARACTER_CLASS = K + "henkiloHahmo"
SERIES = K + "sarja"
NUMBERED_PART = K + "sarjaOsa"
COVER_CLASS = K + "kansi"
COMBINED_KEYWORD_CLASS = K + "asiasanaYhdiste"
KEYWORD_CLASS = K + "keyword"
CONCEPT = SKOS + "Concept"
PLACE_CLASS = K + "Place"
DATE = TIME + "Time"
AWARD_CLASS = T + "Award"
SCHOOL_CLASS = T + "School"
ADAPTATION_CLASS = T + "Adaptation"

# Literary forms
NOVEL = K + "romaani"
STORY_COLLECTION = K + "novellikokoelma"
SHORT_STORY = SAHA + "Instance_ID1237530959951"
POETRY_COLLECTION = SAHA + "Instance_ID1238070215614"
POEM = K + "runo"
PLAY = K + "naytelma"
PLAYS = "http://seco.tkk.fi/saha3/u0a6a963d-2b8c-40ee-b213-560653d9806b"
RADIO_PLAY = K + "kuunnelma"
ESSAYS = K + "essee"
CAUSERIES = K + "pakina"
FAIRY_TALES = K + "satu"
FOLK_POETRY = K + "kansanruno"
PICTURE_BOOK = K + "kuvakirjat"
COMICS = K + "sarjakuva"
ANTHOLOGY = K + "kokoomateos"
APHORISMS = KS + "Aforismikokoelmat"
NON_FICTION = SAHA + "Instance_ID1237984819752"
FAIRY_TALE = KS + "Sadut"
CAUSERIE = KS + "Pakinat"
COMIC = KS + "Sarjakuvat"
SINGLE_RADIO_PLAY = KS + "Kuunnelmat"
FOLK_POEM = KS + "Kansanrunot"
JOKES = "http://seco.tkk.fi/saha3/u578baac2-f84b-4906-af9e-99f85ce645a4"

# Individuals
TRUE = K + "true"
MALE = K + "male"
FEMALE = K + "female"

# Properties of any thing
TYPE = RDF + "type"
NAME = SKOS + "prefLabel"
LABEL = RDFS + "label"
OTHER_NAME = SKOS + "altLabel"
DESCRIPTION = DCE + "description"
COMMENT = RDFS + "comment"
KEYWORD = K + "asiasana"
DATA_SOURCE = K + "tietolahde"
CATALOGUER = K + "luetteloija"
IDENTICAL = OWL + "sameAs"
# From an IRI that has given way to the one that stands for the thing now.
MERGED_INTO = T + "mergedInto"
DIFFERENT = OWL + "differentFrom"
WEB_LINK = AN + "sivuUrl"
# Marks a thing that an import made from library records, and that no librarian has checked yet.
UNVERIFIED = T + "unverified"

# Properties of works
CREATOR = K + "tekija"
# Which of the creators is named first: RDF keeps no order.
MAIN_CREATOR = T + "mainCreator"
GENRE = K + "genre"
THEME = K + "teema"
CHARACTER_TYPE = K + "toimija"
CHARACTER = K + "paahenkilo"
SETTING = K + "paikka"
PLACE = K + "worldPlace"
ERA = K + "tapahtumaaika"
EXACT_TIME = K + "hasTimeOfStory"
COMBINED_KEYWORD = K + "ketjutettu_asiasana"
COMBINED_KEYWORD_TEXT = K + "ketjutettu_asiasana_l"
TEXT_SAMPLE = T + "textSample"
HAS_EDITION = K + "manifests_in"
HAS_PART = K + "manifests_in_part"
ORIGINAL_LANGUAGE = K + "alkukieli"
LIBRARY_CLASS = K + "hasClass"
WORK_AWARD = K + "onPalkinto"
FILM = K + "hasFilmVersion"
ADAPTATION = K + "sovitukset"
RECOMMENDS = K + "suosittelu"
REVIEW = K + "hasReview"
FULL_TEXT = T + "fullText"
E_SAMPO = K + "eSampo"
ISBN = SCH + "isbn"
OLD_ISBN = K + "ISBN"

# Properties of editions
SUBTITLE = KS + "alanimeke"
LANGUAGE = K + "kieli"
PUBLISHER = K + "hasPublisher"
YEAR = K + "ilmestymisvuosi"
PAGES = K + "sivuLkm"
FIRST_PUBLICATION = K + "onEnsimmainenVersio"
ORIGINAL = K + "alkuteos"
TRANSLATOR = K + "kaantaja"
ILLUSTRATOR = K + "kuvittaja"
CONTRIBUTOR = K + "toimittaja"
COVER = K + "kansikuva"
IN_SERIES = K + "sarjassa"
PART_OF = K + "partOfCollectiveWorks"
PUBLICATION_HISTORY = K + "analyticLabel"
RECORD_ID = T + "recordId"

# Properties of people
PERSON_OTHER_NAME = KS + "kirjailijanMuuNimi"
# From a pen name to the real person. Unlike IDENTICAL, it leaves each with a page of its own.
SAME_PERSON = K + "sameAs"
PICTURE = KS + "kirjailijanKuva"
OCCUPATION = K + "occupation"
GENDER = FOAF + "gender"
MOTHER_TONGUE = K + "aidinkieli"
NATIONALITY = K + "kansallisuus"
BIOGRAPHY = K + "hasBiographicalInformation"
OWN_WORDS = T + "ownWords"
FURTHER_NOTES = T + "furtherNotes"
BORN = K + "timeOfBirth"
BIRTHPLACE = K + "placeOfBirth"
DIED = K + "timeOfDeath"
DEATHPLACE = K + "placeOfDeath"
LIVED_IN = K + "hasLivedIn"
EDUCATION = K + "hasEducation"
PLACE_OF_EDUCATION = K + "hasPlaceOfEducation"
PERSON_AWARD = K + "hasAward"
SCHOOL = K + "koulukunta"
POSITION_OF_TRUST = K + "hasPositionOftrust"
ACTIVE_YEARS = K + "hasWritten"
HOBBY = T + "hobby"
REGIONAL_LIBRARY = T + "regionalLibrary"
INFLUENCED_BY = T + "influencedBy"

# Properties of characters, helper nodes, subjects, places and times
PORTRAYS = T + "portrays"
PART_NUMBER = K + "osanumero"
PART_SERIES = K + "sarjaInstanssi"
AWARD_SERIES = K + "palkintosarja"
AWARD_YEAR = T + "awardYear"
FILE_URL = AN + "tiedostoUrl"
REVIEW_TEXT = K + "arvio"
PUBLISHED_IN = K + "publishedInIssue"
BROADER = SKOS + "broader"
NARROWER = SKOS + "narrower"
SUBCLASS_OF = RDFS + "subClassOf"
DEFINITION = SKOS + "definition"
# From a subject heading to the concept that a loaded vocabulary has under the same label.
MATCHES = T + "matches"
LATITUDE = GEO + "lat"
LONGITUDE = GEO + "long"
EARLIEST_START = TIME + "earliestStart"
LATEST_END = TIME + "latestEnd"
LATEST_START = T + "latestStart"
EARLIEST_END = T + "earliestEnd"

# Choosing: what the import works out about a work or an edition, from its records
# Of a work: the year of its first publication, as a date, where a record tells it.
ORIGINAL_YEAR = T + "originalYear"
# Of a work: whom it is meant for.
AUDIENCE = T + "audience"
CHILDREN = T + "children"
YOUNG_ADULTS = T + "youngAdults"
ADULTS = T + "adults"
# Of a work: a heading that tells its language, form, period, format or audience, and not what it is about.
OTHER_HEADING = T + "otherHeading"
# Of an edition.
FORMAT = T + "format"
PRINT = T + "print"
LARGE_PRINT = T + "largePrint"
AUDIOBOOK = T + "audiobook"
E_BOOK = T + "eBook"
EASY_TO_READ = T + "easyToRead"
BRAILLE = T + "braille"
# Of a series: whose it is, where a librarian or a source says so. `works.series_types` works out the rest.
SERIES_TYPE = T + "seriesType"
STORY_SERIES = T + "storySeries"
PUBLISHER_SERIES = T + "publisherSeries"
# A record files the series under its author's name. That suggests a story's series, but does not settle it.
AUTHOR_SERIES = T + "authorSeries"
# Of a work that is no book. A book has none.
MEDIUM = T + "medium"
FILM_MEDIUM = T + "film"
GAME_MEDIUM = T + "game"
MUSIC_MEDIUM = T + "music"
OTHER_MEDIUM = T + "otherMedium"
# Of a work that stands below the works themselves.
DERIVATION = T + "derivation"
OMNIBUS = T + "omnibus"
VOLUME = T + "volume"
RETELLING = T + "retelling"
STUDY = T + "study"
# A librarian's word that a work is none of those, whatever it looks like.
WORK_ITSELF = T + "workItself"
