"""Enough of SPARQL's grammar to tell keywords from strings, IRIs, comments and names.

Oxigraph's parser has no separate lexer: keywords need no space around them, so `trueSERVICE` is two of them,
and `<` is an operator after a value in an expression. Escapes count only inside strings and IRIs.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

_LETTER = (
    "A-Za-z\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c\u200d\u2070-\u218f"
    "\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\U00010000-\U000effff"
)
_IN_VARIABLE = f"{_LETTER}_0-9\u00b7\u0300-\u036f\u203f\u2040"
_IN_NAME = f"[{_IN_VARIABLE}-]"
_ESCAPE = r"%[0-9A-Fa-f]{2}|\\[_~.!$&'()*+,;=/?#@%-]"
_IN_LOCAL = f"(?:{_IN_NAME}|:|{_ESCAPE})"
# Unlike the standard, Oxigraph ends a name at its second run of dots.
_LOCAL = rf"(?:[{_LETTER}_0-9:]|{_ESCAPE}){_IN_LOCAL}*+(?:\.++{_IN_LOCAL}++)?"
_KINDS = {
    "space": r"[ \t\r\n]+|#[^\r\n]*",
    "string": "|".join(
        [rf"{q * 3}(?:{q}{{0,2}}(?:[^{q}\\]|\\.))*+{q * 3}" for q in "'\""]
        + [rf"{q}(?!{q * 2})(?:[^{q}\\\r\n]|\\.)*+{q}" for q in "'\""]
    ),
    "iri": r"<(?:[^<>\"{}|^`\\\x00-\x20]|\\[uU])*+>",
    "variable": f"[?$][{_IN_VARIABLE}]+",
    "tag": "@[A-Za-z]+(?:--?[A-Za-z0-9]+)*",
    "name": f"(?:_|[{_LETTER}](?:\\.*+{_IN_NAME}){{0,40}}+)?:(?:{_LOCAL})?",
    "number": r"[0-9]*+\.?[0-9]++(?:[eE][+-]?[0-9]+)?|[0-9]+",
    "word": "[A-Za-z_]+",
    "sign": ".",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _KINDS.items()), re.DOTALL)
_BEFORE_GRAPH = ("GRAPH", "FROM", "NAMED")
_FORM = re.compile(
    "SELECT|ASK|CONSTRUCT|DESCRIBE|(?P<update>INSERT|DELETE|LOAD|CLEAR|CREATE|DROP|COPY|MOVE|ADD|WITH)"
)


class Token(NamedTuple):
    """A piece of a query. Its kind is a key of `_KINDS`."""

    kind: str
    text: str


class Outline(NamedTuple):
    """What the endpoint must know of a query before running it."""

    # SELECT, ASK, CONSTRUCT, DESCRIBE, UPDATE, or empty if it is none of them.
    form: str
    calls_service: bool
    # Whether it has a FROM clause.
    names_graphs: bool


class _Bracket(NamedTuple):
    """An open `(` or `{`, or the query itself."""

    # Whether a `(` in it starts an expression.
    holds_expressions: bool
    is_expression: bool


def tokens(query: str) -> Iterator[Token]:
    """Yield a query's tokens, without spaces and comments. Words are put in capitals."""
    nesting = [_Bracket(holds_expressions=True, is_expression=False)]
    last = Token("sign", "")
    position = 0
    # Whether a FILTER or a BIND is waiting for its bracket.
    is_constraint = False
    while found := _TOKEN.match(query, position):
        token = Token(found.lastgroup or "", found[0].upper() if found.lastgroup == "word" else found[0])
        follows_value = last.text in (")", "}") or (
            last.kind != "sign" and not last.text.endswith("DISTINCT")
        )
        if token.kind == "iri" and nesting[-1].is_expression and follows_value:
            token = Token("sign", "<")
        if token.text in ("'", '"'):
            return  # A string with no end. Looking for more of them would take quadratic time.
        position += len(token.text)
        if token.kind == "space":
            continue
        if token.text == "(":
            is_expression = nesting[-1].holds_expressions or is_constraint
            nesting.append(_Bracket(holds_expressions=is_expression, is_expression=is_expression))
            is_constraint = False
        elif token.text == "{":
            nesting.append(_Bracket(holds_expressions=False, is_expression=False))
            is_constraint = False
        elif token.text in (")", "}") and len(nesting) > 1:
            nesting.pop()
        elif token.kind == "word":
            is_constraint |= "FILTER" in token.text or "BIND" in token.text
            if token.text.startswith("SELECT"):
                nesting[-1] = _Bracket(holds_expressions=True, is_expression=False)
        last = token
        yield token


@lru_cache(maxsize=8)
def outline(query: str) -> Outline:
    """Find a query's form, and whether it has the keywords SERVICE and FROM."""
    found = list(tokens(query))
    prefixes = {name.text.partition(":")[0] for keyword, name in pairwise(found) if keyword.text == "PREFIX"}
    words = []
    for position, (kind, text) in enumerate(found):
        prefix = text.partition(":")[0]
        precedes_brace = found[position + 1 : position + 2] == [Token("sign", "{")]
        opens_group = precedes_brace and not found[position - 1].text.endswith(_BEFORE_GRAPH)
        if kind == "name" and prefix.upper().startswith("PREFIX") and prefix not in prefixes:
            prefixes.add(prefix[len("PREFIX") :])
        # What looks like one name may be a keyword run together with another: `SERVICE:there {`.
        elif kind == "word" or (kind == "name" and (opens_group or prefix not in prefixes)):
            words.append(prefix.upper())
    return Outline(
        form=_form(words),
        calls_service=any("SERVICE" in word for word in words),
        names_graphs=any("FROM" in word for word in words),
    )


def _form(words: list[str]) -> str:
    for word in words:
        if keyword := _FORM.match(word):
            return "UPDATE" if keyword["update"] else keyword[0]
    return ""
