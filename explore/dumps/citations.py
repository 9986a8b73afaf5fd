"""A work for reference managers: one entry for each edition, in RIS and in BibTeX."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from graph import fields
from graph.access.localized import Ref, slug
from graph.rdf.terms import digest
from works.work import Work

_TEX_ESCAPES = {char: "\\" + char for char in "&%$#_"} | {
    "\\": r"\textbackslash{}",
    # BibTeX counts even escaped braces.
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
}


@dataclass(frozen=True)
class Citation:
    """The part of a reference that differs from one edition of a work to another."""

    iri: str
    title: str
    year: int | None
    isbns: tuple[str, ...]
    publishers: tuple[Ref, ...] = ()
    translators: tuple[Ref, ...] = ()
    language: str | None = None
    pages: int | None = None


def _citations(work: Work) -> Iterator[Citation]:
    """Yield a citation for each edition, or one for the work itself if it has no editions."""
    for edition in work.editions:
        title = f"{edition.title}: {edition.subtitle}" if edition.subtitle else edition.title.text
        # An ISBN that is given on the work could be that of any of its editions.
        isbns = edition.isbns or (work.isbns if len(work.editions) == 1 else ())
        yield Citation(
            edition.iri,
            title,
            edition.year,
            isbns,
            edition.publishers,
            edition.translators,
            edition.language,
            edition.pages,
        )
    if not work.editions:
        ref = work.profile.ref
        yield Citation(ref.thing.iri, ref.label, ref.thing.year, work.isbns)


def _single_line(value: object) -> str:
    return re.sub(r"[\s\x00-\x1f\x7f]+", " ", str(value or "")).strip()


def _labels(refs: Iterable[Ref]) -> list[str]:
    return [ref.label for ref in refs]


def _keywords(work: Work) -> list[str]:
    keyword_fields = (fields.GENRES, fields.THEMES, fields.KEYWORDS)
    return _labels(ref for field in keyword_fields for ref in work.subjects[field.name])


def ris(work: Work, url: str) -> str:
    """Return the text of a RIS file that cites each edition. `url` is the address of the work's page."""
    lines = []
    for citation in _citations(work):
        tags: dict[str, Iterable[object]] = {
            "TY": ["CHAP" if work.contained_in else "BOOK"],
            "AU": _labels(work.authors),
            "TI": [citation.title],
            "T2": _labels(work.contained_in[:1]),
            "T3": _labels(place.ref for place in work.series[:1]),
            "A4": _labels(citation.translators),
            "PY": [citation.year],
            "PB": ["; ".join(_labels(citation.publishers))],
            "SN": citation.isbns[:1],
            "SP": [None if work.contained_in else citation.pages],
            "LA": [citation.language],
            "AB": work.profile.description[:1],
            "KW": _keywords(work),
            "UR": [url],
        }
        for tag, values in tags.items():
            lines += [f"{tag}  - {text}" for text in map(_single_line, values) if text]
        lines += ["ER  - ", ""]
    return "\r\n".join(lines)


def _escape_tex(value: object) -> str:
    return "".join(_TEX_ESCAPES.get(char, char) for char in _single_line(value))


def _bibtex_names(refs: Iterable[Ref]) -> str:
    """Join names with "and". Braces keep BibTeX from splitting any that is not "Surname, Forename"."""
    names = []
    for name in map(_escape_tex, _labels(refs)):
        needs_braces = name.count(",") != 1 or " and " in name.lower()
        names.append("{" + name + "}" if needs_braces else name)
    return " and ".join(names)


def bibtex(work: Work, url: str) -> str:
    """Return the text of a BibTeX file that cites each edition. `url` is the work's page."""
    entries = []
    surname = slug(work.authors[0].label.partition(",")[0]) if work.authors else ""
    for citation in _citations(work):
        values = {
            "author": _bibtex_names(work.authors),
            # The inner braces keep a style from changing its capitals.
            "title": "{" + _escape_tex(citation.title) + "}",
            "booktitle": _escape_tex(work.contained_in and work.contained_in[0].label),
            "series": _escape_tex(work.series and work.series[0].ref.label),
            "number": _escape_tex(work.series and work.series[0].number_text),
            "translator": _bibtex_names(citation.translators),
            "publisher": _escape_tex("; ".join(_labels(citation.publishers))),
            "year": _escape_tex(citation.year),
            "isbn": _escape_tex(", ".join(citation.isbns)),
            "pagetotal": _escape_tex(citation.pages),
            "language": _escape_tex(citation.language),
            "keywords": _escape_tex(", ".join(_keywords(work))),
            "url": url,
        }
        body = "".join(f"  {name} = {{{value}}},\n" for name, value in values.items() if value)
        key = f"{surname or 'anon'}{citation.year or ''}-{digest(citation.iri)[:6]}"
        entry_type = "incollection" if work.contained_in else "book"
        entries.append(f"@{entry_type}{{{key},\n{body}}}\n")
    return "\n".join(entries)
