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
    kind: str
    text: str


class Outline(NamedTuple):
    # SELECT, ASK, CONSTRUCT, DESCRIBE, UPDATE, or empty if it is none of them.
    form: str
    calls_service: bool
    names_graphs: bool


def tokens(query: str) -> Iterator[Token]:
    """Without spaces and comments. Words come in capitals."""
    # For each open bracket, whether a `(` in it starts an expression, and whether it is one itself.
    nesting = [(True, False)]
    last, at, is_constraint = Token("sign", ""), 0, False
    while found := _TOKEN.match(query, at):
        token = Token(found.lastgroup or "", found[0].upper() if found.lastgroup == "word" else found[0])
        follows_value = last.text in (")", "}") or (
            last.kind != "sign" and not last.text.endswith("DISTINCT")
        )
        if token.kind == "iri" and nesting[-1][1] and follows_value:
            token = Token("sign", "<")
        if token.text in ("'", '"'):
            return  # A string with no end. Looking for more of them would take quadratic time.
        at += len(token.text)
        if token.kind == "space":
            continue
        if token.text == "(":
            nesting.append((nesting[-1][0] or is_constraint,) * 2)
            is_constraint = False
        elif token.text == "{":
            nesting.append((False, False))
            is_constraint = False
        elif token.text in (")", "}") and len(nesting) > 1:
            nesting.pop()
        elif token.kind == "word":
            is_constraint |= "FILTER" in token.text or "BIND" in token.text
            if token.text.startswith("SELECT"):
                nesting[-1] = (True, False)
        yield (last := token)


@lru_cache(maxsize=8)
def outline(query: str) -> Outline:
    found = list(tokens(query))
    prefixes = {name.text.partition(":")[0] for keyword, name in pairwise(found) if keyword.text == "PREFIX"}
    words = []
    for at, (kind, text) in enumerate(found):
        prefix = text.partition(":")[0]
        opens_group = found[at + 1 : at + 2] == [("sign", "{")] and not found[at - 1].text.endswith(
            _BEFORE_GRAPH
        )
        if kind == "name" and prefix.upper().startswith("PREFIX") and prefix not in prefixes:
            prefixes.add(prefix[len("PREFIX") :])
        # What looks like one name may be a keyword run together with another: `SERVICE:there {`.
        elif kind == "word" or (kind == "name" and (opens_group or prefix not in prefixes)):
            words.append(prefix.upper())
    form = next(filter(None, map(_FORM.match, words)), None)
    return Outline(
        "" if not form else "UPDATE" if form["update"] else form[0],
        any("SERVICE" in word for word in words),
        any("FROM" in word for word in words),
    )
