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
_ALLOWED_TAGS = {
    "a", "blockquote", "br", "cite", "code", "em", "h2", "h3", "input", "label", "li", "ol", "p", "pre", "s",
    "span", "strong", "ul",
}  # fmt: skip
_CLEANER = nh3.Cleaner(
    tags=_ALLOWED_TAGS,
    attributes={"a": {"href"}, "ol": {"start"}},
    allowed_classes={"label": {"spoiler"}},
    set_tag_attribute_values={"input": {"type": "checkbox"}},
    url_schemes={"http", "https"},
    link_rel="nofollow ugc noreferrer",
)


def _parse_title(state: StateInline, silent: bool) -> bool:
    """Read a [[Title]] at the current position. This is an inline rule of markdown-it."""
    found = _TITLE.match(state.src, state.pos, state.posMax)
    if not found or state.linkLevel:
        return False
    if not silent:
        state.push("work", "", 0).content = found[1].strip()
    state.pos = found.end()
    return True


def _parse_spoiler(state: StateInline, silent: bool) -> bool:
    """Read a ||spoiler|| at the current position. This is an inline rule of markdown-it."""
    if not state.src.startswith("||", state.pos):
        return False
    limit = state.posMax
    end = state.src.find("||", state.pos + 2, limit)
    if end < 0:
        # One that is not closed runs to the end of its paragraph: better to hide too much.
        end = limit
    if end <= state.pos + 2:
        return False
    if not silent:
        state.pos += 2
        state.posMax = end
        state.push("spoiler_open", "", 1)
        state.md.inline.tokenize(state)
        state.push("spoiler_close", "", -1)
    state.pos = min(end + 2, limit)
    state.posMax = limit
    return True


def _render_title(renderer: Any, tokens: Any, index: int, options: Any, links: Mapping[str, str]) -> str:
    text = tokens[index].content
    if text in links:
        url = reverse("works:short", args=[links[text]])
    else:
        url = f"{reverse('search')}?{urlencode({'q': text})}"
    return format_html('<a href="{}"><cite>{}</cite></a>', url, split_title(text)[0])


def _make_parser(*extra_rules: str) -> MarkdownIt:
    parser = MarkdownIt("zero", {"breaks": True, "maxNesting": 10})
    parser.enable(["blockquote", "fence", "list", *extra_rules])
    parser.enable(["autolink", "backticks", "emphasis", "escape", "link", "newline", "strikethrough"])
    parser.inline.add_terminator_char("|")
    parser.inline.ruler.before("link", "work", _parse_title)
    parser.inline.ruler.before("link", "spoiler", _parse_spoiler)
    parser.add_render_rule("work", _render_title)
    # A checkbox opens a spoiler without a script, and until then a screen reader does not read it either.
    opening = '<label class="spoiler"><input type="checkbox"><span>{}</span><span>'
    parser.add_render_rule("spoiler_open", lambda *args: format_html(opening, _("Spoiler")))
    parser.add_render_rule("spoiler_close", lambda *args: "</span></label>")
    return parser


_PARSER = _make_parser()
_PARSER_WITH_HEADINGS = _make_parser("heading")


def split_title(text: str) -> tuple[str, str]:
    """Split "Title / Author" into its parts. The author is optional, and tells apart works of one name."""
    title, _slash, author = text.partition(" / ")
    return title, author


def to_html(text: str, links: Mapping[str, str], *, headings: bool = False) -> SafeString:
    """Return the Markdown as sanitised HTML.

    `links` maps [[Titles]] to the IDs of works; any other title links to a search. With `headings`,
    headings work too, as h2 and h3.
    """
    parser = _PARSER_WITH_HEADINGS if headings else _PARSER
    tokens = parser.parse(text)
    for token in tokens:
        if token.type.startswith("heading_"):
            token.tag = "h2" if token.tag <= "h2" else "h3"
    return mark_safe(_CLEANER.clean(parser.renderer.render(tokens, parser.options, dict(links))))


def to_plain_text(text: str) -> str:
    """Return the Markdown as one line of plain text, for excerpts and feeds.

    A spoiler could not be kept shut there, so a placeholder takes its place.
    """
    parts = []
    spoiler_depth = 0
    for block in _PARSER_WITH_HEADINGS.parse(text):
        for token in block.children or ():
            if token.type.startswith("spoiler_"):
                spoiler_depth += token.nesting
                parts.append(f"[{_('Spoiler')}]" if token.nesting > 0 else "")
            elif not spoiler_depth:
                content = split_title(token.content)[0] if token.type == "work" else token.content
                parts.append(" " if token.type.endswith("break") else content)
        parts.append(" ")
    return " ".join("".join(parts).split())


def linked_titles(text: str) -> list[str]:
    """Return the distinct [[Titles]] in the Markdown, in order, and at most MAX_TITLES of them."""
    tokens = (token for block in _PARSER.parse(text) for token in block.children or ())
    return list(dict.fromkeys(token.content for token in tokens if token.type == "work"))[:MAX_TITLES]
