"""The Markdown that people write: no HTML, pictures or headings, and with ||spoilers|| and [[Titles]]."""

import re
from collections.abc import Mapping
from typing import Any

import nh3
from django.urls import reverse
from django.utils.html import format_html
from django.utils.http import urlencode
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _
from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline

MAX_TITLES = 20

_TITLE = re.compile(r"\[\[([^\[\]\n]{1,200})\]\]")
_TAGS = {
    "a", "blockquote", "br", "cite", "code", "em", "h2", "h3", "input", "label", "li", "ol", "p", "pre", "s",
    "span", "strong", "ul",
}  # fmt: skip
_CLEANER = nh3.Cleaner(
    tags=_TAGS,
    attributes={"a": {"href"}, "ol": {"start"}},
    allowed_classes={"label": {"spoiler"}},
    set_tag_attribute_values={"input": {"type": "checkbox"}},
    url_schemes={"http", "https"},
    link_rel="nofollow ugc noreferrer",
)


def _title(state: StateInline, silent: bool) -> bool:
    found = _TITLE.match(state.src, state.pos, state.posMax)
    if not found or state.linkLevel:
        return False
    if not silent:
        state.push("work", "", 0).content = found[1].strip()
    state.pos = found.end()
    return True


def _spoiler(state: StateInline, silent: bool) -> bool:
    if not state.src.startswith("||", state.pos):
        return False
    # One that is not closed runs to the end of its paragraph: better to hide too much.
    end = state.src.find("||", state.pos + 2, state.posMax)
    end, limit = end if end >= 0 else state.posMax, state.posMax
    if end <= state.pos + 2:
        return False
    if not silent:
        state.pos, state.posMax = state.pos + 2, end
        state.push("spoiler_open", "", 1)
        state.md.inline.tokenize(state)
        state.push("spoiler_close", "", -1)
    state.pos, state.posMax = min(end + 2, limit), limit
    return True


def _work_html(renderer: Any, tokens: Any, at: int, options: Any, links: Mapping[str, str]) -> str:
    text = tokens[at].content
    if text in links:
        url = reverse("works:short", args=[links[text]])
    else:
        url = f"{reverse('search')}?{urlencode({'q': text})}"
    return format_html('<a href="{}"><cite>{}</cite></a>', url, split_title(text)[0])


def _parser(*more: str) -> MarkdownIt:
    parser = MarkdownIt("zero", {"breaks": True, "maxNesting": 10})
    parser.enable(["blockquote", "fence", "list", *more])
    parser.enable(["autolink", "backticks", "emphasis", "escape", "link", "newline", "strikethrough"])
    parser.inline.add_terminator_char("|")
    parser.inline.ruler.before("link", "work", _title)
    parser.inline.ruler.before("link", "spoiler", _spoiler)
    parser.add_render_rule("work", _work_html)
    # A checkbox opens it without a script, and until then a screen reader does not read it either.
    opening = '<label class="spoiler"><input type="checkbox"><span>{}</span><span>'
    parser.add_render_rule("spoiler_open", lambda *given: format_html(opening, _("Spoiler")))
    parser.add_render_rule("spoiler_close", lambda *given: "</span></label>")
    return parser


_READERS, _ARTICLES = _parser(), _parser("heading")


def split_title(text: str) -> tuple[str, str]:
    """[[Title / Author]] tells apart works of the same name."""
    title, _slash, author = text.partition(" / ")
    return title, author


def html(text: str, links: Mapping[str, str], *, headings: bool = False) -> SafeString:
    parser = _ARTICLES if headings else _READERS
    tokens = parser.parse(text)
    for token in tokens:
        if token.type.startswith("heading_"):
            token.tag = "h2" if token.tag <= "h2" else "h3"
    return mark_safe(_CLEANER.clean(parser.renderer.render(tokens, parser.options, dict(links))))


def plain(text: str) -> str:
    """For excerpts and feeds, where a spoiler could not be kept shut."""
    parts, depth = [], 0
    for block in _ARTICLES.parse(text):
        for token in block.children or ():
            if token.type.startswith("spoiler_"):
                depth += token.nesting
                parts.append(f"[{_('Spoiler')}]" if token.nesting > 0 else "")
            elif not depth:
                content = split_title(token.content)[0] if token.type == "work" else token.content
                parts.append(" " if token.type.endswith("break") else content)
        parts.append(" ")
    return " ".join("".join(parts).split())


def titles(text: str) -> list[str]:
    tokens = (token for block in _READERS.parse(text) for token in block.children or ())
    return list(dict.fromkeys(token.content for token in tokens if token.type == "work"))[:MAX_TITLES]
