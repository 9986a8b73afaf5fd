"""People and organisations: their names, dates and IRIs."""

import re
from functools import lru_cache
from typing import NamedTuple

from graph import vocabulary as v
from graph.rdf.terms import Text
from ingest.marc import identity
from ingest.marc.draft import Draft, mint
from ingest.marc.fields import FINAF, Field, Fields
from ingest.marc.forms import Medium
from ingest.marc.publishers import Publisher, publisher_named
from ingest.marc.roles import only_publishes, roles
from ingest.marc.text import bare, fold, unqualified, words
from ingest.marc.word_lists import any_of

MAX_LIFETIME = 150

_YEAR = re.compile(r"(?<!\d)\d{1,4}(?!\d)")
_NOT_A_LIFE = re.compile(r"\b(?:fl|active|toiminut|verksam|cent|century|luku|luvu\w+|talet)\b", re.IGNORECASE)
_DIED = re.compile(r"(?:d|k|död|died|kuollut)\b", re.IGNORECASE)
_BEFORE_OUR_ERA = re.compile(r"eaa|ekr|f\.? ?kr|f\.v\.t|b\.? ?c", re.IGNORECASE)
# "Aho, Anna (1951-....)", "Aho, Anna, 1951-" and "Aho, Anna, b. 1951".
_DATES_IN_NAME = re.compile(
    r"(?:,? ?[(\[]|, | (?=\d{4}\??\s?[-–]))((?:[a-zö]{1,4}\.? )?\d{3,4}\??(?: ?[-–].*|[)\].,]*))$"
)
# "Aho, Anna. [from old catalog]" and "Aho, Anna (ed.)". A lone forename needs what follows it.
_NOTE_IN_NAME = re.compile(r"^([^,]+, .*?\S|[^,]*[^,\s]) \[[^\[\]\d]*\][.,]?$")
_QUALIFIER_IN_NAME = re.compile(r"(, .*?\S) ?\((?![JS]r\b)[^()]*\)[.,]?$")
_WIFE = re.compile(rf"{any_of('wives_titles')},?", re.IGNORECASE)
_JUNIOR = re.compile(r"\(?[JS]r\b")


class Agent(NamedTuple):
    """A person or an organisation, as one heading names it. `key` is the folded name."""

    name: str
    key: str
    is_person: bool
    born: str
    died: str
    uri: str


class Credit(NamedTuple):
    """An agent's part in a book. `roles` are the predicates that link the two."""

    agent: Agent
    roles: list[str]
    is_main: bool
    # The name in its own script, from 880.
    vernacular: str = ""


def read_agent(field: Field) -> Agent | None:
    """Return the person in an X00 field, or the body in an X10 or X11."""
    name, dates = field.get("a"), field.get("d")
    is_person = field.tag.endswith("00")
    if is_person:
        name, dates_in_name = _without_additions(name)
        dates = dates_in_name or dates
    name = bare(name).replace(" ,", ",")
    if not fold(name):
        return None
    if is_person:
        name = " ".join([_without_capitals(name), *map(bare, field.all("b"))])
        # A lone forename needs its epithet. After a surname, titles come and go between records.
        epithets = [bare(text) for text in field.all("c") if "," not in name or _JUNIOR.match(text)]
        for epithet in filter(None, epithets):
            name += f" {epithet}" if epithet.startswith("(") else f", {epithet}"
        key = _person_key(name)
        # Without her title, a woman who wrote under her husband's name would be shown as him.
        if "," in name and (wife := next(filter(_WIFE.fullmatch, field.all("c")), None)):
            name += f", {wife.rstrip(',')}"
    else:
        name = ". ".join([name, *map(bare, field.all("b"))])
        key = fold(name)
    # Beside a title, $0 identifies the work, unless it is from a file of names.
    uri = field.uri if not field.get("t") or field.uri.startswith(FINAF) else ""
    born, died = _life(dates) if is_person else ("", "")
    return Agent(name, key, is_person, born, died, uri)


def person_named(text: str) -> Agent | None:
    """Return the person that a plain text names, in either order of the names, or None if it is empty."""
    name = bare(_without_additions(text)[0])
    return Agent(name, _person_key(name), True, "", "", "") if fold(name) else None


def _without_capitals(name: str) -> str:
    """Return "KALLIO, AUNE" or "KALLIO, Aune" as "Kallio, Aune". A lone "JP" may be a pen name."""
    surname, comma, forenames = name.partition(",")
    if not (comma and len(surname) > 2 and surname.isupper()):
        return name
    return name.title() if name.isupper() else f"{surname.title()},{forenames}"


def _person_key(name: str) -> str:
    surname, _, forenames = name.partition(",")
    return f"{fold(surname)},{' '.join(words(forenames))}"


@lru_cache(maxsize=1 << 14)
def _without_additions(name: str) -> tuple[str, str]:
    """Return a name without the notes and dates that a cataloguer has typed into it, and those dates."""
    dates = ""
    if note := _NOTE_IN_NAME.search(name):
        name = note[1]
    if found := _DATES_IN_NAME.search(name):
        name, dates = name[: found.start()], found[1]
    return _QUALIFIER_IN_NAME.sub(r"\1", name), dates


def _life(dates: str) -> tuple[str, str]:
    if not dates or _NOT_A_LIFE.search(dates):
        return "", ""
    born, _, died = dates.replace("–", "-").partition("-")
    if not died and _DIED.match(born):
        born, died = "", born
    died_early = bool(_BEFORE_OUR_ERA.search(died))
    born, died = _year(born, died_early or bool(_BEFORE_OUR_ERA.search(born))), _year(died, died_early)
    # In "182-1914" a digit has been lost.
    return "" if born and died and int(died) - int(born) > MAX_LIFETIME else born, died


def _year(text: str, before_our_era: bool) -> str:
    years = [int(digits) for digits in _YEAR.findall(text)]
    # The longest number is the year in "19.9.1908", and the first in "1775 or 1776".
    year = max(years, key=lambda number: len(str(number)), default=0)
    if not year or (year < 100 and not before_our_era):
        return ""
    return str(-year if before_our_era else year)


def read_credits(fields: Fields, medium: Medium, form: str, publishers: list[Publisher]) -> list[Credit]:
    """Return those who made this book.

    A field with $t names another work, and one with $5 concerns a single copy, so neither counts.
    Nor does the publisher.
    """
    responsibility = " ; ".join(fields.all("245", "c"))
    return [
        Credit(agent, roles(field, responsibility, medium), field.tag < "700", _vernacular(fields, field))
        for field in fields("100", "110", "111", "700", "710", "711")
        if (field.tag < "700" or not field.all("t", "5"))
        and (agent := read_agent(field))
        and not _is_publisher(field, form, publishers)
    ]


def _is_publisher(field: Field, form: str, publishers: list[Publisher]) -> bool:
    if field.all("e", "4"):
        return only_publishes(field)
    # A society may write the report that it publishes, but no publisher writes a novel.
    if field.tag != "710" and (field.tag != "110" or form in (v.WORK, v.NON_FICTION)):
        return False
    named = None if field.get("b") else publisher_named(unqualified(field.get("a")).partition(",")[0][:200])
    return bool(named and any(named.key == publisher.key for publisher in publishers))


def _vernacular(fields: Fields, field: Field) -> str:
    if link := field.get("6"):
        for other in fields("880"):
            if other.get("6")[:6] == f"{field.tag}-{link[4:6]}":
                return bare(other.get("a"))
    return ""


def author_key(agent: Agent) -> str:
    """Return the name without dates or qualifiers, the same in inverted and in direct order."""
    surname, _, forenames = unqualified(agent.name).partition(",")
    return fold(forenames + surname)


def name_words(agent: Agent) -> str:
    """Return the name as folded words with the surname last. An organisation's name is one word."""
    if not agent.is_person:
        return fold(agent.name)
    surname, forenames, *_ = *unqualified(agent.name).split(","), ""
    return " ".join(word for word in words(f"{forenames} {surname}") if word not in ("jr", "sr")) or agent.key


def disputed_uris(fields: Fields) -> set[str]:
    """Return the IDs that the record puts on two different people, as happens when a field is copied."""
    bearers: dict[str, str] = {}
    disputed = set()
    for field in fields("100", "110", "600", "610", "700", "710"):
        if (
            field.uri
            and (agent := read_agent(field))
            and bearers.setdefault(agent.uri, agent.key) != agent.key
        ):
            disputed.add(agent.uri)
    return disputed


def agent_name(agent: Agent, disputed: set[str]) -> identity.Name:
    """Return the agent's name with its IRI: the authority's, or else one made from the name and year."""
    kind = identity.PERSON if agent.is_person else identity.ORGANISATION
    iri = agent.uri
    if not iri or iri in disputed:
        iri = mint(kind, agent.key, agent.born or (agent.died and f"d{agent.died}"))
    return identity.Name(agent.key, kind, iri, agent.born, agent.died)


def add_agent(draft: Draft, agent: Agent, disputed: set[str]) -> str:
    """Describe the agent in the draft, and return its IRI."""
    name = agent_name(agent, disputed)
    iri = name.iri
    draft.describe(iri, v.PERSON if agent.is_person else v.ORGANISATION, Text(agent.name))
    for predicate, year in ((v.BORN, agent.born), (v.DIED, agent.died)):
        if year:
            date = draft.date(year)
            draft.shared.append((iri, predicate, date))
    draft.names.append(name)
    return iri


def add_credits(draft: Draft, credits: list[Credit], disputed: set[str]) -> None:
    """Describe the credited agents, and link them to the work or the edition by their roles."""
    for credit in credits:
        iri = add_agent(draft, credit.agent, disputed)
        if credit.vernacular:
            draft.shared.append((iri, v.PERSON_OTHER_NAME, Text(credit.vernacular)))
        for role in credit.roles:
            (draft.of_work if role == v.CREATOR else draft.of_edition)(role, iri)
        if credit.is_main and v.CREATOR in credit.roles and len(credits) > 1:
            draft.of_work(v.MAIN_CREATOR, iri)
