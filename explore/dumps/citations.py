"""A work for reference managers: one entry for each edition, in RIS and in BibTeX."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from graph import fields
from graph.access.localized import Ref, slug
from graph.rdf.terms import digest
from works.work import Work

_TEX = {char: "\\" + char for char in "&%$#_"} | {
    "\\": r"\textbackslash{}",
    # BibTeX counts even escaped braces.
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
}


@dataclass(frozen=True)
class Citation:
    iri: str
    title: str
    year: int | None
    isbns: tuple[str, ...]
    publishers: tuple[Ref, ...] = ()
    translators: tuple[Ref, ...] = ()
    language: str | None = None
    pages: int | None = None


def _citations(work: Work) -> Iterator[Citation]:
    """A work with no editions is cited as itself."""
    for each in work.editions:
        title = f"{each.title}: {each.subtitle}" if each.subtitle else each.title.text
        # An ISBN that is given on the work could be that of any of its editions.
        isbns = each.isbns or (work.isbns if len(work.editions) == 1 else ())
        yield Citation(
            each.iri, title, each.year, isbns, each.publishers, each.translators, each.language, each.pages
        )
    if not work.editions:
        ref = work.profile.ref
        yield Citation(ref.thing.iri, ref.label, ref.thing.year, work.isbns)


def _line(value: object) -> str:
    return re.sub(r"[\s\x00-\x1f\x7f]+", " ", str(value or "")).strip()


def _labels(refs: Iterable[Ref]) -> list[str]:
    return [ref.label for ref in refs]


def _keywords(work: Work) -> list[str]:
    return _labels(
        ref for f in (fields.GENRES, fields.THEMES, fields.KEYWORDS) for ref in work.subjects[f.name]
    )


def ris(work: Work, url: str) -> str:
    lines = []
    for each in _citations(work):
        tags: dict[str, Iterable[object]] = {
            "TY": ["CHAP" if work.contained_in else "BOOK"],
            "AU": _labels(work.authors),
            "TI": [each.title],
            "T2": _labels(work.contained_in[:1]),
            "T3": _labels(place.ref for place in work.series[:1]),
            "A4": _labels(each.translators),
            "PY": [each.year],
            "PB": ["; ".join(_labels(each.publishers))],
            "SN": each.isbns[:1],
            "SP": [None if work.contained_in else each.pages],
            "LA": [each.language],
            "AB": work.profile.description[:1],
            "KW": _keywords(work),
            "UR": [url],
        }
        lines += [f"{tag}  - {text}" for tag, values in tags.items() for text in map(_line, values) if text]
        lines += ["ER  - ", ""]
    return "\r\n".join(lines)


def _tex(value: object) -> str:
    return "".join(_TEX.get(char, char) for char in _line(value))


def _names(refs: Iterable[Ref]) -> str:
    """Braces keep whole a name that BibTeX would part at "and", or could not part at its commas."""
    names = map(_tex, _labels(refs))
    return " and ".join(f"{{{n}}}" if n.count(",") != 1 or " and " in n.lower() else n for n in names)


def bibtex(work: Work, url: str) -> str:
    entries = []
    surname = slug(work.authors[0].label.partition(",")[0]) if work.authors else ""
    for each in _citations(work):
        values = {
            "author": _names(work.authors),
            # The inner braces keep a style from changing its capitals.
            "title": f"{{{_tex(each.title)}}}",
            "booktitle": _tex(work.contained_in and work.contained_in[0].label),
            "series": _tex(work.series and work.series[0].ref.label),
            "number": _tex(work.series and work.series[0].number_text),
            "translator": _names(each.translators),
            "publisher": _tex("; ".join(_labels(each.publishers))),
            "year": _tex(each.year),
            "isbn": _tex(", ".join(each.isbns)),
            "pagetotal": _tex(each.pages),
            "language": _tex(each.language),
            "keywords": _tex(", ".join(_keywords(work))),
            "url": url,
        }
        body = "".join(f"  {name} = {{{value}}},\n" for name, value in values.items() if value)
        key = f"{surname or 'anon'}{each.year or ''}-{digest(each.iri)[:6]}"
        entries.append(f"@{'incollection' if work.contained_in else 'book'}{{{key},\n{body}}}\n")
    return "\n".join(entries)
