"""What a person did for a book, from relator terms or the statement of responsibility."""

import re
from collections.abc import Iterable
from itertools import pairwise

from graph.vocabulary import CONTRIBUTOR, CREATOR, ILLUSTRATOR, TRANSLATOR
from ingest.marc.fields import Field
from ingest.marc.forms import Medium
from ingest.marc.text import fold, unqualified, words
from ingest.marc.word_lists import any_of


def _terms(role: str, terms: str) -> dict[str, str]:
    return dict.fromkeys(map(fold, terms.split(",")), role)


# Whole terms only: "esipuheen kirjoittaja" and "author of afterword" are contributors.
_RELATORS = {
    **_terms(
        CREATOR,
        "aut, cre, aus, kirjoittaja, kirj, tekijä, sarjakuvantekijä, käsikirjoittaja, käsikirjoitus, teksti,"
        "runoilija, författare, förf, upphov, upphovsman, serieskapare, manusförfattare, author, auth,"
        "joint author, co-author, creator, writer, screenwriter, comics creator, autor, forfatter, verfasser",
    ),
    **_terms(
        TRANSLATOR,
        "trl, kääntäjä, käänt, suomentaja, suom, översättare, övers, översättning, translator, tr, trans,"
        "transl, traductor, trad, traducteur, oversetter, overs, übersetzer",
    ),
    **_terms(
        ILLUSTRATOR,
        "ill, art, pht, kuvittaja, kuv, kuvitus, taiteilija, piirtäjä, valokuvaaja, valok, illustratör,"
        "konstnär, tecknare, fotograf, illustrator, illus, artist, photographer, ilustrador",
    ),
}
_MAKERS = {
    Medium.FILM: _terms(CREATOR, "drt, fmd, fmk, tld, ohjaaja, ohj, regissör, director, film director"),
    Medium.GAME: _terms(CREATOR, "dsr, suunnittelija, pelisuunnittelija, designer, game developer"),
    Medium.MUSIC: _terms(CREATOR, "cmp, säveltäjä, säv, kompositör, tonsättare, composer"),
    Medium.OBJECT: _terms(CREATOR, "ctg, srv, kartantekijä, kartograf, cartographer, surveyor"),
}
_PHRASES = {
    TRANSLATOR: r"suom(?:ent\w+|ennos|ennokset)?|kään(?:t\w*|nös)|ruotsinta\w+|[öo]vers(?:[äae]t\w+)?"
    r"|svenska|transl\w*|trad(?:u\w+)?|ubers\w*|vertaa?l\w+|perevod|tolki(?:nud|s|ja|jad|tud)|omset\w+|deutsch|dt|prze[lł]\w+|prelo\w+",
    ILLUSTRATOR: r"kuv(?:it\w+|at)?|piir(?:ro|tä)\w+|valokuv\w+|ill?ustr\w*|ill|bild(?:er)?|teckning\w+"
    r"|foto\w*|photo\w*|pictures|drawings|art|artwork",
    CONTRIBUTOR: r"toim(?:it\w+)?|esipu\w+|jälkisan\w+|johdan\w+|lukija|red|redig\w+|redakt\w+"
    r"|förord|efterord|uppläs\w+|inläs\w+|urval|ed|edit\w+|introd\w+"
    r"|foreword|preface|afterword|read|narrat\w+|selected|compil\w+|established|analysis",
    CREATOR: r"kirjoitta\w+|teksti|tarina|käsikirjoitus|text|manus|written|story",
}
_PHRASE = re.compile("|".join(f"({pattern})" for pattern in _PHRASES.values()))
_TRANSLATED = re.compile(_PHRASES[TRANSLATOR])
_PUBLISHING = re.compile(any_of("publisher_roles"))
_JOINERS = frozenset({"ja", "och", "og", "and"})
_ADAPTED_FROM = frozenset({"based", "perustuu", "mukaan", "pohjalta", "baserad", "efter"})


def roles(field: Field, responsibility: str, medium: Medium) -> list[str]:
    """Return the predicates that link the person in a 1XX or 7XX field to the work or edition."""
    is_main = field.tag < "700"
    found = _stated(field, medium)
    if not found and not is_main:
        found = _implied(field.get("a"), responsibility) if medium is Medium.TEXT else []
        return found or [CONTRIBUTOR]
    # A book is entered under its creator, be that an artist or an interviewee. Editors are the exception.
    if is_main and TRANSLATOR not in found and not _is_editor(field):
        found.append(CREATOR)
    return [role for role in dict.fromkeys(found) if role != CONTRIBUTOR or CREATOR not in found] or [CREATOR]


def names_translator(responsibility: str, names: Iterable[str]) -> bool:
    """Return whether a statement of responsibility, 245 $c, speaks of a translation.

    The words of `names` do not count, since an author may be called Deutsch.
    """
    found = set(filter(_TRANSLATED.fullmatch, words(responsibility)))
    return bool(found and found.difference(*map(words, names))) or "aus dem " in responsibility.lower()


def only_publishes(field: Field) -> bool:
    """Return whether the only roles that a 1XX or 7XX field states are those of a publisher or a printer."""
    terms = _relators(field)
    # Of a person, the word for a publisher means an editor in several languages.
    if field.tag.endswith("00"):
        return terms == ["pbl"]
    return bool(terms) and all(map(_PUBLISHING.fullmatch, terms))


def _relators(field: Field) -> list[str]:
    texts = field.all("j" if field.tag.endswith("11") else "e")
    texts += [code.rpartition("/")[2] for code in field.all("4") if "/" not in code or "/relators/" in code]
    terms = (term for text in texts for term in re.split(r"[,;/&]| (?:ja|och|and) ", unqualified(text)))
    return [key for term in terms if (key := fold(re.sub(r"\.\(?\d+.*", "", term)))]


def _stated(field: Field, medium: Medium) -> list[str]:
    makers = _MAKERS.get(medium, {})
    return [makers.get(term) or _RELATORS.get(term, CONTRIBUTOR) for term in _relators(field)]


def _is_editor(field: Field) -> bool:
    editors = {"edt", "ed", "editor", "toim", "toimittaja", "red", "redaktör", "nrt", "lukija", "narrator"}
    return bool(terms := _relators(field)) and editors.issuperset(terms)


def _implied(name: str, responsibility: str) -> list[str]:
    """The roles that 245 $c gives next to the name, as in "A. Author ; suomentanut B. Translator"."""
    surname, _, forename = name.partition(",")
    wanted, forenames = words(surname)[-1:], words(forename)[:1]
    clauses = [words(clause) for clause in responsibility.split(";")]
    mentions = [
        (number, at)
        for number, clause in enumerate(clauses)
        for at, word in enumerate(clause)
        if [word] == wanted
    ]
    # Two of one family may share the work: the forename tells which mention is whose.
    exact = [
        (number, at) for number, at in mentions if forenames and forenames[0] in clauses[number][:at][-3:]
    ]
    found = []
    for number, at in exact or mentions[:1]:
        clause = clauses[number]
        named = _nearest(clause[:at][::-1]) or (_nearest(clause[at + 1 :][-1:]) if number else [])
        if not _ADAPTED_FROM.isdisjoint(clause):
            named = [CONTRIBUTOR]
        found += named or [CONTRIBUTOR if number else CREATOR]
    return found


def _nearest(clause: list[str]) -> list[str]:
    """The first word for a role, and any joined to it as in "teksti ja kuvat"."""
    found: list[str] = []
    for previous, word in pairwise(["", *clause]):
        if found and word not in _JOINERS and previous not in _JOINERS:
            break
        if match := _PHRASE.fullmatch(word):
            found.append(list(_PHRASES)[(match.lastindex or 1) - 1])
    return found
